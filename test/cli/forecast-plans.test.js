import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { csvParse } from 'd3-dsv';
import { range, sum } from 'lexis-lab';
import { assertClose } from '../support/assert.js';
import { lexisLab, scratchFolder } from '../support/cli.js';
import { bellRate, csvOf, madeUpSurface } from '../support/surfaces.js';

const QUICK = ['--model', 'freeze', '--horizon', '6', '--draws', '200'];

/** A file with one row for each year and age. */
const longCsv = (heading, years, valueAt) =>
  `year,age,${heading}\n${years
    .flatMap((year) => range(15, 49).map((age) => `${year},${age},${valueAt(year, age)}\n`))
    .join('')}`;

const FILES = {
  'counts.csv': csvOf(madeUpSurface({ women: 50_000, firstYear: 1980 })),
  'rates.csv': longCsv('rate', range(1980, 2009), bellRate),
  'women.csv': longCsv('women', range(2009, 2015), () => 1000),
  'early.csv': longCsv('women', range(1980, 1990), () => 1000),
  'tfr.csv': `year,tfr\n${range(1990, 2009)
    .map((year) => `${year},${1.5 + (year % 3) / 50}\n`)
    .join('')}`,
};

function workspace(t) {
  const cwd = scratchFolder(t);
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(cwd, name), text);
  const run = (args) => lexisLab(args, { cwd, env: { LEXIS_LAB_DATA: '' } });
  const read = (name) => readFileSync(join(cwd, 'out/forecast', name), 'utf8');
  return { cwd, run, read, rows: (name) => csvParse(read(name)) };
}

test('a scenario, its births and its age groups agree, and its command reproduces them', async (t) => {
  const { run, read, rows } = workspace(t);
  const plans = ['--given-tfr', '2012=1.55', '--women', 'women.csv', '--age-groups'];
  const { code, stdout, stderr } = await run(['forecast', 'rates.csv', ...QUICK, ...plans]);
  assert.equal(code, 0, stderr);
  assert.match(stdout, /NOTE: This is a scenario\. The TFR is given as 1\.55 in 2012/);
  const in2012 = (name) => rows(name).filter(({ year }) => year === '2012');
  for (const column of ['mean', 'q025', 'q975']) {
    assertClose(+in2012('period.csv')[0][column], 1.55, 1e-9);
    assertClose(+in2012('births.csv')[0][column], 1550, 1e-6);
  }
  assertClose(5 * sum(in2012('age-groups.csv').map(({ mean }) => +mean)), 1.55, 1e-9);
  assert.match(read('births.csv'), /^population,year,mean,q025,/);
  assert.match(
    read('report.html'),
    /Fertility scenario.*With no TFR given.*by age group.*Why births change/s,
  );

  const [before, { command, assumptions, files }] = [
    read('births.csv'),
    JSON.parse(read('run.json')),
  ];
  assert.equal(assumptions.givenTfr2012, 1.55);
  assert.ok(files.includes('births.csv'));
  assert.equal((await run(command.slice(1))).code, 0);
  assert.equal(read('births.csv'), before);
});

test('a saved fit gives the births and the scenario of a fresh one', async (t) => {
  const { run, read } = workspace(t);
  const plans = ['--births', '--given-tfr', '2010=1.6'];
  await run(['forecast', 'counts.csv', ...QUICK, ...plans, '--save-fit', 'my.fit']);
  const fresh = read('births.csv');
  const { code, stderr } = await run(['forecast', '--fit', 'my.fit', ...QUICK.slice(2), ...plans]);
  assert.equal(code, 0, stderr);
  assert.equal(read('births.csv'), fresh);
});

test("an earlier run's births go, and someone's own births.csv stays", async (t) => {
  const { cwd, run, read } = workspace(t);
  const path = join(cwd, 'out/forecast/births.csv');
  mkdirSync(join(path, '..'), { recursive: true });
  writeFileSync(path, 'population,year,mean,q025,\n');
  await run(['forecast', 'counts.csv', ...QUICK]);
  assert.ok(!existsSync(path));

  writeFileSync(path, 'mine');
  assert.equal((await run(['forecast', 'counts.csv', ...QUICK])).code, 0);
  const { stderr } = await run(['forecast', 'counts.csv', ...QUICK, '--births']);
  assert.match(stderr, /births\.csv was not written by a forecast/);
  assert.equal(read('births.csv'), 'mine');
});

test('--all gives age groups too', async (t) => {
  const { run, rows } = workspace(t);
  await run(['forecast', 'rates.csv', '--all', '--age-groups', ...QUICK]);
  assert.equal(rows('age-groups.csv').length, 6 * 7);
});

test('impossible plans are refused with their cause, and nothing is written', async (t) => {
  const { cwd, run } = workspace(t);
  for (const [words, message] of [
    ['rates.csv --given-tfr 2005=1.5', /2005, which is past.*--jump-off/],
    ['rates.csv --given-tfr 2012=1,5', /is not a year and a TFR/],
    ['rates.csv --given-tfr 2012=1.5 --given-tfr 2012=1.6', /both 1\.5 and 1\.6 for 2012/],
    ['rates.csv --births', /only the rates.*--women FILE/],
    ['rates.csv --women early.csv', /for 1980–1990, and the forecast starts in 2010/],
    ['tfr.csv --age-groups', /only TFRs.*leave out --age-groups/],
    ['tfr.csv --births', /only the TFRs/],
  ]) {
    const { code, stderr } = await run(['forecast', ...words.split(' '), ...QUICK]);
    assert.equal(code, 2, words);
    assert.match(stderr, message);
  }
  assert.ok(!existsSync(join(cwd, 'out/forecast/period.csv')));
});
