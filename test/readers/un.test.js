import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { strToU8, zipSync } from 'fflate';
import { host } from '#lib/core/host.js';
import { mean, sum } from '#lib/numerics/vectors.js';
import { knownIdentity } from '#lib/readers/populations.js';
import { load, loadAll, range, readAll } from 'lexis-lab';
import { assertClose, inputError } from '../support/assert.js';
import { needsData, realFile } from '../support/real-data.js';
import { projectionFiles, SHARES, sharesTable, tfrAt, tfrTable } from '../support/un-files.js';
import { folderWith } from './tables.js';

const PAIR = { 'tfr.txt': tfrTable(), 'percentASFR5.txt': sharesTable() };
const COUNTRIES = ['NER', 'NGA', 'ITA', 'GBR', 'FSM'];
const codesOf = (surfaces) => surfaces.map(({ population }) => population);
const tfrsOf = (surface) => surface.years.map((year) => sum(surface.schedule(year)));

test("the UN's pair gives single ages that keep each TFR and each group's share", async (t) => {
  const niger = await load(folderWith(t, PAIR), { population: 'Niger' });
  assert.deepEqual(
    [niger.population, niger.name, niger.years],
    ['NER', 'Niger', range(2000, 2023)],
  );
  assertClose(
    tfrsOf(niger),
    range(0, 23).map((i) => tfrAt(7, i)),
    1e-12,
  );
  const groups = SHARES.map((_, i) => sum(niger.schedule(2000).slice(5 * i, 5 * i + 5)));
  assertClose(
    groups,
    SHARES.map((share) => 0.07 * share),
    1e-12,
  );
  assert.equal(niger.source.split, true);
  assert.match(niger.source.credit, /United Nations/);
});

test('the pair is read from a folder, a zip, either file and bytes', async (t) => {
  const bytes = Object.entries(PAIR).map(([name, text]) => [name, strToU8(text)]);
  const zip = zipSync(Object.fromEntries(bytes));
  const folder = folderWith(t, PAIR);
  const readings = [
    loadAll(folder),
    loadAll(join(folder, 'tfr.txt')),
    loadAll(join(folder, 'percentASFR5.txt')),
    loadAll(join(folderWith(t, { 'un.zip': zip }), 'un.zip')),
    readAll(zip),
    readAll(bytes.map(([name, content]) => new File([content], name))),
    readAll(bytes.map(([, content]) => content).reverse()),
  ];
  for (const surfaces of await Promise.all(readings)) {
    assert.deepEqual(codesOf(surfaces), COUNTRIES);
    assert.deepEqual(surfaces[0].rates, (await readings[0])[0].rates);
  }
});

test('a group of countries is read only when it is named', async (t) => {
  const folder = folderWith(t, PAIR);
  const named = async (population) => (await load(folder, { population })).population;
  assert.equal(await named('world'), 'World');
  assert.equal(await named('Micronesia'), 'FSM');
  assert.equal(await named('Micronesia (region)'), 'Micronesia (region)');
  assert.equal(await named('NG'), 'NGA');
  await assert.rejects(named('Nijer'), inputError(/nearest are NER \(Niger\)/));
});

test("the UN's other files and older revisions are passed over in silence", async (t) => {
  const warn = t.mock.method(host, 'onWarning', () => {});
  const periods = ['2005-2010', '2010-2015', '2015-2020'];
  const folder = folderWith(t, {
    'wpp/2024/tfr.txt': PAIR['tfr.txt'],
    'wpp/2024/percentASFR5.txt': PAIR['percentASFR5.txt'],
    'wpp/2024/births.txt': tfrTable(),
    'wpp/2024/mxF5.txt': sharesTable(),
    ...projectionFiles('wpp/2024', range(2024, 2030)),
    'wpp/2019/tfr.txt': tfrTable(periods),
    'wpp/2019/percentASFR.txt': sharesTable([...periods, '2020-2025']),
  });
  const all = await loadAll(folder);
  assert.deepEqual(codesOf(all), COUNTRIES);
  assert.ok(all.every(({ source }) => source.release === '2024'));
  assert.equal(warn.mock.callCount(), 0);

  const older = await load(folder, { population: 'ITA', file: '2019/tfr.txt' });
  assert.deepEqual([older.years, older.source.interpolated], [range(2005, 2019), true]);
  assertClose(mean(tfrsOf(older).slice(10)), 1.48, 1e-12);
});

test('a faulty pair is refused by place, and a faulty country stops no other', async (t) => {
  const warn = t.mock.method(host, 'onWarning', () => {});
  const withShares = (text) => folderWith(t, { ...PAIR, 'percentASFR5.txt': text });
  const slip = withShares(sharesTable().replace('Italy\t20-24\t25', 'Italy\t20-24\t52'));
  await assert.rejects(
    load(slip, { population: 'Italy' }),
    inputError(/line 29: the shares of Italy sum to 127\S* in 2000/),
  );
  assert.deepEqual(codesOf(await loadAll(slip)), ['NER', 'NGA', 'GBR', 'FSM']);
  assert.match(warn.mock.calls[0].arguments[0], /Left out ITA: .*Italy/);
  await assert.rejects(
    loadAll(withShares(sharesTable(['2000-2005', '2005-2010']))),
    inputError(/no column for 2000, as tfr\.txt has/),
  );
  await assert.rejects(loadAll(withShares('Not found')), inputError(/is not laid out as the UN's/));
  await assert.rejects(
    readAll(sharesTable(), { name: 'percentASFR5.txt' }),
    inputError(/together with the tfr\.txt/),
  );
});

test(
  "every real country keeps its TFR, and is known by the UN's name",
  needsData('wpp/2024'),
  async () => {
    const all = await loadAll(realFile('wpp/2024'));
    assert.equal(all.length, 236);
    for (const { population, name, firstYear, lastYear } of all) {
      assert.equal(knownIdentity(name), knownIdentity(population), name);
      assert.deepEqual([firstYear, lastYear], [1950, 2023], name);
    }
    assertClose(tfrsOf(all.find(({ name }) => name === 'Niger')).at(-1), 6.06, 0.005);
  },
);
