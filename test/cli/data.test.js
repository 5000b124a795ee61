import assert from 'node:assert/strict';
import { test } from 'node:test';
import { load } from 'lexis-lab';
import {
  births,
  fileWith,
  folderWith,
  GROUPS,
  joined,
  long,
  perThousand,
  PLAIN,
  rate,
  women,
  yearsAcross,
} from '../readers/tables.js';
import { lexisLab } from '../support/cli.js';

const noData = (t) => ({
  env: { LEXIS_LAB_DATA: '', LEXIS_LAB_CACHE: folderWith(t, {}), HFD_EMAIL: '', HFD_PASSWORD: '' },
});

test('show prints CSV, and one line of what was understood', async (t) => {
  const path = fileWith(t, joined([['Fertility rates'], ...yearsAcross({ value: perThousand })]));
  const { code, stdout, stderr } = await lexisLab(['data', 'show', path, '--population', 'ITA']);
  assert.equal(code, 0);
  assert.equal(
    stdout,
    long('population,year,age,rate,births,exposure', (y, a) => `ITA,${y},${a},${rate(y, a)},,`),
  );
  assert.match(stderr, /^ITA, Italy: 2001–2004, ages 15–49, RR .*per 1,000 women\.\n$/);
});

test('split data are marked, and stay so when they are read again', async (t) => {
  const [first, second] = [births, women].map((value) =>
    fileWith(t, joined(yearsAcross({ ages: GROUPS, label: (a) => `${a}-${a + 4}`, value }))),
  );
  const { stdout, stderr } = await lexisLab(['data', 'show', first, second]);
  assert.match(stderr, /split from age groups/);
  assert.match(stdout, /^population,year,age,rate,births,exposure,split\n.*,true\n/);
  assert.equal((await load(fileWith(t, stdout))).source.split, true);
});

test('other shapes have a cohort, and simulated data say so', async (t) => {
  const { stdout } = await lexisLab(
    ['data', 'show', 'NLD', '--shape', 'vv', '--simulated'],
    noData(t),
  );
  assert.match(
    stdout,
    /^population,year,age,rate,births,exposure,cohort,simulated\nNLD,1950,13,.*,1937,true\n/,
  );
  assert.equal((await load(fileWith(t, stdout), { shape: 'VV' })).label, 'Netherlands (simulated)');
});

test('a population stays text', async (t) => {
  const table = long('population,year,age,rate', (y, a) =>
    ['=1+1', '<script>', '../x', '\x1b[2Jx'].map((name) => `${name},${y},${a},${rate(y, a)}`),
  );
  const { stdout, stderr } = await lexisLab(['data', 'show', fileWith(t, table)]);
  for (const name of ["'=1+1", '<script>', '../x'])
    assert.ok(stdout.includes(`\n${name},2001,15,`), name);
  assert.ok(!(stdout + stderr).includes('\x1b'));
});

test('show refuses a file with one faulty population, and names the way to the others', async (t) => {
  const table = long('country,year,age,rate', (y, a) => [
    `ITA,${y},${a},${rate(y, a)}`,
    `ESP,${y},${a},${y === 2002 && a === 30 ? -1 : rate(y, a)}`,
  ]);
  const path = fileWith(t, table);
  const { code, stdout, stderr } = await lexisLab(['data', 'show', path]);
  assert.deepEqual([code, stdout], [2, '']);
  assert.match(stderr, /^lexis-lab: .*ESP 2002, age 30 is negative.*--population \(ITA\)\.\n$/);
  assert.equal((await lexisLab(['data', 'show', path, '--population', 'ITA'])).code, 0);
});

test('list shows the data folder, or the stand-ins when it is empty', async (t) => {
  const { stdout } = await lexisLab([
    'data',
    'list',
    '--data',
    folderWith(t, { 'ITA.csv': PLAIN }),
  ]);
  assert.match(stdout, /ITA +Italy +2001–2004 +15–49 +RR +rates +ITA\.csv/);
  const empty = await lexisLab(['data', 'list'], noData(t));
  assert.match(empty.stderr, /data fetch/);
  assert.match(empty.stdout, /Sweden \(simulated\)/);
});

test('bad input gets one line and exit code 2', async (t) => {
  for (const args of [
    ['show', 'nothing.csv'],
    ['show', 'ITA'],
    ['show', fileWith(t, `${PLAIN}2001,15,0.1\n`)],
    ['fetch', 'hfd'],
  ]) {
    const { code, stdout, stderr } = await lexisLab(['data', ...args], noData(t));
    assert.deepEqual([code, stdout], [2, '']);
    assert.match(stderr, /^lexis-lab: .+\n$/);
  }
});
