import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { csvFormatRows, csvParse } from 'd3-dsv';
import { runForecast } from '#lib/cli/forecast-run.js';
import { definitionNamed } from '#lib/models/registry.js';
import { lexisLab, root, scratchFolder } from '../support/cli.js';
import { madeUpSurface } from '../support/surfaces.js';

const surface = madeUpSurface({ firstYear: 1985, firstAge: 15, lastAge: 49, women: 20_000 });
const QUICK = ['--model', 'freeze', '--horizon', '3', '--draws', '50'];

/** A long CSV of the made-up rates, or of the counts. */
function longCsv(populations = ['Atlantis'], counts = false) {
  const { years, ages, births, exposure, rates } = surface;
  const rows = populations.flatMap((population) =>
    years.flatMap((year) =>
      ages.map((age) => {
        const cell = surface.index(year, age);
        return [
          population,
          year,
          age,
          ...(counts ? [births[cell], exposure[cell]] : [rates[cell]]),
        ];
      }),
    ),
  );
  return `${csvFormatRows([['population', 'year', 'age', ...(counts ? ['births', 'exposure'] : ['rate'])], ...rows])}\n`;
}

/** A folder with these files and an empty data folder, and the means to forecast in it. */
function workspace(t, files = { 'my rates.csv': longCsv() }) {
  const cwd = scratchFolder(t);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const empty = scratchFolder(t);
  const env = { LEXIS_LAB_DATA: empty, LEXIS_LAB_CACHE: empty, LEXIS_LAB_OFFLINE: '1' };
  return {
    cwd,
    forecast: (...args) => lexisLab(['forecast', ...args], { cwd, env }),
    read: (...path) => readFileSync(join(cwd, ...path), 'utf8'),
  };
}

async function assertRefused(result, message) {
  const { code, stdout, stderr } = await result;
  assert.match(stderr, /^lexis-lab: [^\n]+\n$/);
  assert.match(stderr, message);
  assert.deepEqual([code, stdout], [2, '']);
}

test('one file and no options give a pooled forecast in out/forecast', async (t) => {
  const { forecast, read } = workspace(t);
  const { code, stdout, stderr } = await forecast('my rates.csv');
  assert.equal(code, 0, stderr);
  assert.match(stderr, /^Atlantis: 1985–2009, ages 15–49/);
  assert.match(stdout, /^Total fertility rate by pooled: Atlantis\n.*\n2039 .*report\.html/s);
  const { data, options } = JSON.parse(read('out', 'forecast', 'run.json'));
  assert.equal(data.digest, createHash('sha256').update(read('my rates.csv')).digest('hex'));
  assert.deepEqual([options.model, options.horizon, options.draws], ['pooled', 30, 1000]);
  assert.match(
    read('out', 'forecast', 'report.html'),
    /lexis-lab forecast &quot;my rates\.csv&quot; --model pooled/,
  );
});

test('the recorded command and a saved fit each give the same tables again', async (t) => {
  const { forecast, read } = workspace(t);
  const cut = ['--from', '1990', '--jump-off', '2004', '--seed', '7'];
  const first = await forecast(
    'my rates.csv',
    ...QUICK,
    ...cut,
    '--out',
    'a',
    '--save-fit',
    'a.fit',
  );
  assert.match(first.stdout, /Over 3 held-out years.*WARNING: Too few surfaces/s);
  const run = JSON.parse(read('a', 'run.json'));
  assert.deepEqual([run.data.years, run.seed, run.drawnSurfaces], [[1990, 2004], 7, 50]);

  await forecast(...run.command.slice(2), '--out', 'b');
  await forecast('--fit', 'a.fit', ...QUICK.slice(2), '--out', 'c');
  for (const name of ['rates.csv', 'period.csv', 'cohort.csv']) {
    for (const again of ['b', 'c']) assert.equal(read(again, name), read('a', name));
  }
});

test('the bundled command writes what the modules write, from a workbook too', async (t) => {
  const cwd = scratchFolder(t);
  const source = join(root, 'test', 'readers', 'fixtures', 'rates.ods');
  const tables = [];
  for (const LEXIS_LAB_DEBUG of ['', '1']) {
    const env = { LEXIS_LAB_DATA: cwd, LEXIS_LAB_DEBUG };
    const { code, stderr } = await lexisLab(['forecast', source, ...QUICK], { cwd, env });
    assert.equal(code, 0, stderr);
    tables.push(readFileSync(join(cwd, 'out', 'forecast', 'rates.csv'), 'utf8'));
  }
  assert.equal(tables[0], tables[1]);
});

test('a sampled model takes --draws per chain, and says loudly that it has not converged', async (t) => {
  const { forecast, read } = workspace(t, { 'counts.csv': longCsv(['Atlantis'], true) });
  const sampling = ['--chains', '2', '--draws', '20', '--warmup', '30', '--threads', '1'];
  const { code, stdout, stderr } = await forecast(
    'counts.csv',
    '--model',
    'skewed-process',
    '--from',
    '2000',
    '--horizon',
    '2',
    ...sampling,
    '--out',
    'a',
  );
  assert.equal(code, 0, stderr);
  const draws = csvParse(read('a', 'draws.csv'));
  assert.deepEqual([draws.length, draws[39]['.chain'], draws[39]['.iteration']], [40, '2', '20']);
  assert.deepEqual(
    csvParse(read('a', 'parameters.csv')).map(({ variable }) => variable),
    draws.columns.slice(3),
  );
  for (const text of [stdout, stderr, read('a', 'run.json'), read('a', 'report.html')])
    assert.match(text, /NOT CONVERGED/);
  assert.ok(JSON.parse(read('a', 'run.json')).samplingSeconds > 0);
});

test('bad input gets one line and exit code 2, and writes nothing', async (t) => {
  const rates = longCsv();
  const files = {
    'rates.csv': rates,
    'two.csv': longCsv(['ITA', 'SWE']),
    'negative.csv': rates.replace('1990,30,', '1990,30,-'),
    'twice.csv': `${rates}Atlantis,1990,30,0.05\n`,
  };
  const { cwd, forecast } = workspace(t, files);
  const cases = {
    'a missing file': [['absent.csv'], /absent\.csv/],
    'an unknown population': [['two.csv', '--population', 'ITX'], /ITX.*ITA/],
    'too few years': [['rates.csv', '--from', '2009'], /Too few years/],
    'a jump-off outside the data': [['rates.csv', '--jump-off', '2030'], /2030.*1985 to 2009/],
    'rates for a model of counts': [['rates.csv', '--model', 'mixture'], /births and exposure/],
    'a negative rate': [['negative.csv'], /negative/],
    'a duplicated cell': [['twice.csv'], /1990.*30/],
    'a saved fit with a model': [['--fit', 'a.fit', '--model', 'lee'], /cannot be used with/],
  };
  for (const [name, [args, message]] of Object.entries(cases)) {
    await t.test(name, () => assertRefused(forecast(...args), message));
  }
  assert.deepEqual(readdirSync(cwd).sort(), Object.keys(files).sort());
});

test('bad options, and places where a file would be lost, are refused before the fit', async (t) => {
  const rates = longCsv();
  const { cwd, read } = workspace(t, { 'rates.csv': rates });
  const source = join(cwd, 'rates.csv');
  const usual = { model: 'freeze', out: join(cwd, 'out') };
  const estimate = t.mock.method(definitionNamed('freeze'), 'estimate');
  const cases = [
    [{ model: 'poled' }, /use pooled/],
    [{ model: 'mixture', set: ['yung=gamma'] }, /use young/],
    [{ horizon: 999 }, /horizon is 999/],
    [{ draws: 100_000, horizon: 100 }, /fewer draws/],
    [{ seed: -1 }, /seed is -1/],
    [{ threads: 0 }, /threads is 0/],
    [{ from: 2005, jumpOff: 2000 }, /is after/],
    [{ out: join(source, 'results') }, /rates\.csv is a file/],
    [{ out: cwd }, /rates\.csv was not written by a forecast/],
    [{ saveFit: source }, /rates\.csv is not a saved fit/],
    [{ fit: 'a.fit' }, /not both/],
  ];
  for (const [flags, message] of cases) {
    await assert.rejects(runForecast(source, { ...usual, ...flags }), {
      name: 'InputError',
      message,
    });
  }
  await assert.rejects(runForecast(undefined, usual), /nothing to forecast/);
  assert.equal(estimate.mock.callCount(), 0);
  assert.deepEqual([readdirSync(cwd), read('rates.csv')], [['rates.csv'], rates]);
});

for (const name of ['<script>alert(1)</script>', '=1+1', '../x']) {
  test(`a population named ${name} stays text and picks no path`, async (t) => {
    const { cwd, forecast, read } = workspace(t, { 'rates.csv': longCsv([name, 'Other']) });
    mkdirSync(join(cwd, 'deep'));
    const { code, stderr } = await forecast(
      'rates.csv',
      '--population',
      name,
      ...QUICK,
      '--out',
      'deep/out',
    );
    assert.equal(code, 0, stderr);
    assert.deepEqual(
      [readdirSync(cwd).sort(), readdirSync(join(cwd, 'deep'))],
      [['deep', 'rates.csv'], ['out']],
    );
    assert.equal(csvParse(read('deep/out/period.csv'))[0].population, name.replace(/^=/, "'="));
    assert.equal(JSON.parse(read('deep/out/run.json')).data.population, name);
    assert.doesNotMatch(read('deep/out/report.html'), /<script>alert/);
  });
}

test("help has examples, and the models and a model's settings can be listed", async (t) => {
  const { forecast } = workspace(t, {});
  assert.match((await forecast('--help')).stdout, /Examples:\n {2}lexis-lab forecast /);
  assert.match((await forecast('--list-models')).stdout, /^mixture +counts /m);
  assert.match(
    (await forecast('--model', 'mixture', '--list-settings')).stdout,
    /--set young=gamma\n.*\n +Takes .*weibull/,
  );
});
