import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { csvParse } from 'd3-dsv';
import { range } from 'lexis-lab';
import { lexisLab, scratchFolder } from '../support/cli.js';
import { bellRate } from '../support/surfaces.js';
import { projectionFiles } from '../support/un-files.js';

const QUICK = ['--model', 'freeze', '--horizon', '5', '--draws', '100'];

/** Made-up rates of each population, from its first year to 2023. */
function ratesCsv(firstYears) {
  const rows = Object.entries(firstYears).flatMap(([population, first], phase) =>
    range(first, 2023).flatMap((year) =>
      range(15, 49).map(
        (age) => `${population},${year},${age},${bellRate(year, age, phase).toFixed(6)}\n`,
      ),
    ),
  );
  return `population,year,age,rate\n${rows.join('')}`;
}

/** A folder with these files, whose `data` is the data folder, and the means to forecast in it. */
function workspace(t, files) {
  const cwd = scratchFolder(t);
  mkdirSync(join(cwd, 'data'));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
  const env = { LEXIS_LAB_DATA: join(cwd, 'data') };
  return {
    cwd,
    forecast: (...args) => lexisLab(['forecast', ...args], { cwd, env }),
    read: (path) => readFileSync(join(cwd, path), 'utf8'),
  };
}

test('faulty populations are listed everywhere, and the others are written', async (t) => {
  const rates = ratesCsv({ Italy: 2000, Negative: 2000, Short: 2023, Atlantis: 2000 });
  const { forecast, read } = workspace(t, { 'a.csv': rates.replace('Negative,2010,30,', '$&-') });
  const { code, stdout, stderr } = await forecast('a.csv', '--all', ...QUICK, '--out', 'a');
  assert.equal(code, 0, stderr);
  for (const text of [stdout, stderr, read('a/run.json'), read('a/report.html')]) {
    assert.match(text, /Negative has no forecast\. .*is negative/);
    assert.match(text, /Short has no forecast\. Too few years/);
  }
  const run = JSON.parse(read('a/run.json'));
  assert.deepEqual(
    run.populations.map(({ data }) => data.name),
    ['Italy', 'Atlantis'],
  );
  assert.deepEqual([run.failures.length, run.populations[0].assumptions], [2, {}]);
  assert.equal(csvParse(read('a/rates.csv')).length, 2 * 5 * 35);

  await forecast(...run.command.slice(2), '--out', 'b');
  assert.equal(read('b/period.csv'), read('a/period.csv'));
});

test('a fault in reading is listed with its population, however the source is given', async (t) => {
  const rates = ratesCsv({ ITA: 2000, NLD: 2000 }).replace(/(?<=NLD,2010,30,).*/, 'oops');
  const { forecast, read } = workspace(t, { 'data/a.csv': rates });
  for (const source of [['data/a.csv'], [], ['--file', 'a.csv'], ['--simulated']]) {
    const { code, stderr } = await forecast(...source, '--all', ...QUICK, '--out', 'a');
    assert.equal(code, 0, stderr);
    const [failure, ...more] = JSON.parse(read('a/run.json')).failures;
    assert.deepEqual([failure.population, more], ['NLD', []]);
    assert.match(failure.error, /line 1207: "oops"/);
  }
});

test('a population that another file gives is not said to have no forecast', async (t) => {
  const { forecast } = workspace(t, {
    'data/a.csv': ratesCsv({ ITA: 2000, NLD: 2000 }).replace(/(?<=NLD,2010,30,).*/, 'oops'),
    'data/b.csv': ratesCsv({ Netherlands: 2000 }),
  });
  const { stdout } = await forecast('--all', ...QUICK, '--out', 'a');
  assert.match(stdout, /Not read: .*"oops"/);
  assert.doesNotMatch(stdout, /has no forecast/);
});

test("a model that learns from the file's other populations gives one of them the same rows alone", async (t) => {
  const firstYears = Object.fromEntries(['ITA', 'SWE', 'NLD', 'CHE'].map((code) => [code, 1975]));
  const { forecast, read } = workspace(t, {
    'a.csv': ratesCsv(firstYears),
    'one.csv': ratesCsv({ ITA: 1975 }),
  });
  const flags = [
    '--model',
    'sevcikova',
    '--jump-off',
    '2015',
    '--horizon',
    '5',
    '--draws',
    '100',
    '--seed',
    '3',
  ];
  const runs = {
    all: ['a.csv', '--all', '--threads', '2'],
    chosen: ['a.csv', '--population', 'ITA'],
    only: ['one.csv'],
  };
  for (const [out, args] of Object.entries(runs)) {
    const { code, stderr } = await forecast(...args, ...flags, '--out', out);
    assert.equal(code, 0, stderr);
  }
  for (const name of ['rates.csv', 'period.csv', 'cohort.csv']) {
    assert.ok(read(`all/${name}`).startsWith(read(`chosen/${name}`)), name);
  }
  assert.notEqual(read('only/rates.csv'), read('chosen/rates.csv'));
  assert.match(read('all/report.html'), /Over 20 held-out years of all.*Held-out error/s);
});

test("the data folder is forecast whole, beside the UN's projection unless that knew much more", async (t) => {
  const { forecast, read } = workspace(t, {
    'data/rates.csv': ratesCsv({ Italy: 2000, Atlantis: 2000 }),
    ...projectionFiles('data/wpp/2024', range(2024, 2050)),
  });
  for (const subject of ['--all', 'Italy']) {
    await forecast(subject, ...QUICK, '--out', 'a');
    assert.match(
      read('a/report.html'),
      /projection of 2024 has a total fertility rate of 1\.46 \(80% interval 1\.26 to 1\.66\) in 2028/,
    );
    assert.equal(read('a/report.html').split('>UN 2024</text>').length, 2);
    assert.match(read('a/report.html'), /World Population Prospects 2024, CC BY/);
    const { code } = await forecast(subject, ...QUICK, '--jump-off', '2019', '--out', 'a');
    assert.equal(code, 0);
    assert.doesNotMatch(read('a/report.html'), /UN 2024|projection of 2024/);
  }
});

test('what cannot go with --all gets one line and exit code 2, and writes nothing', async (t) => {
  const { cwd, forecast } = workspace(t, { 'a.csv': ratesCsv({ Italy: 2000, Spain: 2000 }) });
  const cases = [
    [['a.csv', '--population', 'Italy'], /--all.*cannot be used with.*--population/],
    [['a.csv', '--save-fit', 'a.fit'], /--all.*cannot be used with.*--save-fit/],
    [['--fit', 'a.fit'], /--fit.*cannot be used with.*--all/],
    [['Italy'], /--all takes a file or a folder.*"Italy"/],
    [['a.csv', '--horizon', '0'], /--horizon is 0/],
  ];
  for (const [args, message] of cases) {
    const { code, stdout, stderr } = await forecast('--all', ...args);
    assert.match(stderr, /^lexis-lab: [^\n]+\n$/);
    assert.match(stderr, message);
    assert.deepEqual([code, stdout], [2, '']);
  }
  const { code, stderr } = await forecast('a.csv', '--all', ...QUICK, '--jump-off', '1990');
  assert.match(stderr, /lexis-lab: No population could be forecast.*1990, is outside/);
  assert.deepEqual([code, readdirSync(cwd).sort()], [2, ['a.csv', 'data']]);
});
