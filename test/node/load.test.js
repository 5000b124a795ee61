import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gunzipSync } from 'node:zlib';
import { host } from '#lib/core/host.js';
import { loadReference } from '#lib/node/data-folder/reference.js';
import { load, loadAll, range } from 'lexis-lab';
import { FOLDER, PARAMETERS, simulate } from '../../scripts/make-stand-ins.js';
import { inputError } from '../support/assert.js';
import { needsData, realFile } from '../support/real-data.js';
import {
  assertRead,
  births,
  countedRate,
  folderWith,
  long,
  rate,
  women,
  withEnvironment,
  YEARS,
} from '../readers/tables.js';

const LONGER = range(1999, 2004);
const RATES = long(
  'code,year,age,rate',
  (y, a) => ['ITA', 'FRATNP'].map((code) => `${code},${y},${a},${rate(y, a)}`),
  { years: LONGER },
);
const COUNTS = long(
  'code,year,age,births,exposure',
  (y, a) => `ITA,${y},${a},${births(y, a)},${women(y, a)}`,
);

function dataFolder(t, more = {}) {
  const folder = folderWith(t, {
    'rates.csv': RATES,
    'deeper/counts.csv': COUNTS,
    'notes.txt': 'Not a table.',
    ...more,
  });
  withEnvironment(t, { LEXIS_LAB_DATA: folder });
  return folder;
}

test('a code picks the best series that has what is needed, and says which', async (t) => {
  dataFolder(t);
  const longest = await load('ITA');
  assertRead(longest, rate, { years: LONGER });
  assert.deepEqual(
    [longest.source.name, longest.source.digest],
    ['rates.csv', createHash('sha256').update(RATES).digest('hex')],
  );
  assertRead(await load('ITA', { needs: 'counts' }), countedRate);
  assert.deepEqual((await load('ITA', { file: 'counts.csv' })).years, YEARS);
  assert.deepEqual(
    (await loadAll()).map(({ source }) => source.name),
    ['rates.csv', 'rates.csv'],
  );
  for (const name of ['FRATNP', 'fratnp', 'FRA', 'FR', 'France', 'Frankreich'])
    assert.equal((await load(name)).population, 'FRATNP');
});

test('what the data folder lacks is named', async (t) => {
  const folder = dataFolder(t);
  await assert.rejects(
    load('ITL'),
    inputError(/no population "ITL": the nearest are ITA \(Italy\)/),
  );
  await assert.rejects(load('FRATNP', { needs: 'counts' }), inputError(/has only rates/));
  await assert.rejects(
    load('ITA', { shape: 'VV' }),
    inputError(/only Lexis triangles can give VV/),
  );
  await assert.rejects(
    load('ITA', { file: '../rates.csv' }),
    inputError(/has no file "\.\.\/rates\.csv"/),
  );
  await assert.rejects(load('nothing.csv'), inputError(/nothing\.csv does not exist/));
  await assert.rejects(
    load(join(folder, 'deeper'), { population: '../rates' }),
    inputError(/no population/),
  );
});

test('a changed file is read again, and a faulty series is left out with a warning', async (t) => {
  const folder = dataFolder(t);
  const warn = t.mock.method(host, 'onWarning', () => {});
  await load('FRATNP');
  writeFileSync(join(folder, 'rates.csv'), RATES.replace('FRATNP,2000,30,', 'FRATNP,2000,30,-'));
  await assert.rejects(load('FRATNP', { standIn: true }), inputError(/negative/));
  assert.deepEqual(
    (await loadAll()).map(({ population }) => population),
    ['ITA'],
  );
  assert.match(warn.mock.calls[0].arguments[0], /FRATNP 2000, age 30 is negative/);
});

test("a forecast's output is not taken for data", async (t) => {
  dataFolder(t, {
    'out/run.json': '{}',
    'out/rates.csv': long('population,year,age,rate', (y, a) => `ITA,${y},${a},0.05`, {
      years: range(2005, 2030),
    }),
  });
  assert.equal((await load('ITA')).lastYear, 2004);
});

test('stand-ins are used only on request, and are marked', async (t) => {
  withEnvironment(t, { LEXIS_LAB_DATA: '', LEXIS_LAB_CACHE: folderWith(t, {}) });
  await assert.rejects(load('ITA'), inputError(/data fetch/));
  assert.deepEqual(await loadReference(), []);
  const all = await loadAll(undefined, { standIn: true });
  assert.deepEqual(
    all.map(({ population }) => population),
    ['CHE', 'FRATNP', 'GBRTENW', 'ITA', 'NLD', 'SWE', 'USA'],
  );
  for (const shape of ['RR', 'VH', 'VV']) {
    const surface = await load('Italy', {
      standIn: true,
      needs: 'counts',
      file: 'asfrRR.txt',
      shape,
    });
    assert.deepEqual(
      [surface.label, surface.shape, surface.missing()],
      ['Italy (simulated)', shape, []],
    );
  }
});

test('the stand-ins are what their script makes', () => {
  for (const [code, parameters] of Object.entries(
    JSON.parse(readFileSync(PARAMETERS, 'utf8')).populations,
  )) {
    const shipped = gunzipSync(
      readFileSync(new URL(`simulated-${code}.csv.gz`, FOLDER)),
    ).toString();
    assert.ok(simulate(code, parameters) === shipped, `${code}: run scripts/make-stand-ins.js`);
  }
});

test(
  "every line of the HFD's pooled files is read as it stands",
  needsData('asfrRR.txt', 'tidied_hfd.csv'),
  async () => {
    for (const [name, grids] of [
      ['asfrRR.txt', ['rates']],
      ['tidied_hfd.csv', ['births', 'exposure']],
    ]) {
      const surfaces = new Map(
        (await loadAll(realFile(name))).map((surface) => [surface.population, surface]),
      );
      for (const line of readFileSync(realFile(name), 'utf8').trim().split('\n').slice(1)) {
        const [code, year, age, ...values] = line.split(/ +|,/);
        const surface = surfaces.get(code);
        grids.forEach((grid, i) =>
          assert.equal(
            surface[grid][surface.index(Number(year), parseInt(age))],
            Number(values[i]),
            line,
          ),
        );
      }
    }
  },
);
