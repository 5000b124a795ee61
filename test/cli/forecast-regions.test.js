import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { csvParse } from 'd3-dsv';
import { Surface } from '#lib/demography/surface.js';
import { wholeOf } from '#lib/models/regions/index.js';
import { range, sum } from '#lib/numerics/vectors.js';
import { lexisLab, scratchFolder } from '../support/cli.js';
import { ratesAlone, regionsCsv, simulatedAreas } from '../support/regions.js';
import { madeUpSurface } from '../support/surfaces.js';

const country = madeUpSurface({ firstYear: 2008, lastYear: 2022, firstAge: 15, lastAge: 49 });
const areas = simulatedAreas(country, 3, { fewest: 200 });
const land = new Surface({ ...wholeOf(areas).toData(), population: 'Land', name: 'Land' });

/** Runs `forecast --regions` in a new folder that holds some files. */
async function forecast(t, files, flags) {
  const cwd = scratchFolder(t);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const quick = ['--draws', '100', '--horizon', '4', '--out', 'out'];
  const result = await lexisLab(['forecast', 'areas.csv', '--regions', ...quick, ...flags], {
    cwd,
  });
  const read = (name) => readFileSync(join(cwd, 'out', name), 'utf8');
  return { ...result, read, written: () => readdirSync(join(cwd, 'out')).sort() };
}

test('forecast --regions writes the whole and its regions, and scores held-out years', async (t) => {
  const flags = ['--jump-off', '2019', '--births', '--age-groups', '--given-tfr', '2021=1.7'];
  const run = await forecast(t, { 'areas.csv': regionsCsv(areas) }, flags);
  assert.equal(run.code, 0, run.stderr);
  assert.deepEqual(run.written(), [
    ...['age-groups.csv', 'births.csv', 'cohort.csv', 'period.csv', 'rates.csv'],
    ...['report.html', 'run.json'],
  ]);
  const [whole, ...parts] = csvParse(run.read('births.csv')).filter(({ year }) => year === '2022');
  assert.equal(whole.population, 'Total');
  assert.equal(parts.length, 3);
  assert.ok(Math.abs(sum(parts.map((row) => +row.mean)) / whole.mean - 1) < 1e-5);
  const given = csvParse(run.read('period.csv')).find(({ year }) => year === '2021');
  assert.deepEqual([given.population, +given.q10, +given.q90], ['Total', 1.7, 1.7]);
  assert.match(
    run.stdout,
    /In the held-out years, the regions' rates .* yearly births were out by/,
  );
  assert.match(run.stdout, /Total: Over 2 held-out years/);
  const record = JSON.parse(run.read('run.json'));
  assert.ok(record.command.includes('--regions') && record.assumptions.addsUp);
  assert.ok(record.populations.every(({ heldOutRateRmse }) => heldOutRateRmse > 0));
});

test('--total names the whole, and --women gives births from rates alone', async (t) => {
  const rows = areas.flatMap(({ name }) =>
    range(2022, 2026).flatMap((year) => country.ages.map((age) => [name, year, age, 1000])),
  );
  const files = {
    'areas.csv': regionsCsv([land, ...areas].map(ratesAlone)),
    'women.csv': `region,year,age,women\n${rows.join('\n')}\n`,
  };
  const run = await forecast(t, files, ['--total', 'Land', '--women', 'women.csv']);
  assert.equal(run.code, 0, run.stderr);
  const first = (name) => csvParse(run.read(name)).find((row) => row.population === 'Area 2');
  assert.ok(Math.abs(first('births.csv').q90 / first('period.csv').q90 - 1000) < 0.1);
  assert.equal(csvParse(run.read('rates.csv'))[0].population, 'Land');
});

test('impossible regions are refused in one line', async (t) => {
  for (const [regions, flags, message] of [
    [[land, ...areas], [], /overlap, since Land is made of .*--total Land/],
    [[land, ...areas.slice(1)], ['--total', 'Land'], /do not add up to Land: in 2022/],
    [areas.map(ratesAlone), ['--births'], /Births need each region's women.*--women/],
  ]) {
    const { code, stderr } = await forecast(t, { 'areas.csv': regionsCsv(regions) }, flags);
    assert.equal(code, 2);
    assert.match(stderr, message);
    assert.equal(stderr.trim().split('\n').length, 1);
  }
});
