import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { host } from '#lib/core/host.js';
import { surfaceOfTfr } from '#lib/demography/tfr-only.js';
import { loadUnProjections } from '#lib/node/data-folder/un-projections.js';
import { mean } from '#lib/numerics/vectors.js';
import { range } from 'lexis-lab';
import { folderWith, withEnvironment } from '../readers/tables.js';
import { assertClose } from '../support/assert.js';
import { projectionFiles, tfrTable } from '../support/un-files.js';

const surfaceOf = (population, name, source) =>
  surfaceOfTfr({ population, name, firstYear: 2000, tfr: [1.5], source });

const FILES = {
  ...projectionFiles('wpp/2024', range(2024, 2026)),
  ...projectionFiles('wpp/2019', ['2020-2025', '2025-2030']),
  'wpp/2019/tfr.txt': tfrTable(),
};

test("the newest revision's projection is found by a population's identity", async (t) => {
  withEnvironment(t, { LEXIS_LAB_DATA: folderWith(t, FILES) });
  const projectionOf = await loadUnProjections('Italy');
  assert.deepEqual(projectionOf(surfaceOf('ITA')), {
    revision: 2024,
    years: [2024, 2025, 2026],
    median: [1.5, 1.49, 1.48],
    lower80: [1.3, 1.29, 1.28],
    upper80: [1.7, 1.69, 1.68],
    lower95: [1.1, 1.09, 1.08],
    upper95: [1.9, 1.89, 1.88],
  });
  assert.equal(projectionOf(surfaceOf('GBR_NP')).median[0], 1.8);
  assert.equal(projectionOf(surfaceOf('World')).median[0], 3);
  assert.equal(projectionOf(surfaceOf('NG', 'Niger')).median[0], 7);
  assert.equal(projectionOf(surfaceOf('GBRTENW', 'England and Wales')), undefined);
  assert.equal(projectionOf(surfaceOf('ITA', 'Italy', { simulated: true })), undefined);
});

test('the revision in or beside a source comes first, and periods keep their means', async (t) => {
  const folder = folderWith(t, FILES);
  withEnvironment(t, { LEXIS_LAB_DATA: folder });
  for (const source of ['wpp/2019', 'wpp/2019/tfr.txt']) {
    const projectionOf = await loadUnProjections(join(folder, source));
    const { revision, years, median } = projectionOf(surfaceOf('NER'));
    assert.deepEqual([revision, years], [2019, range(2020, 2029)]);
    assertClose(mean(median.slice(5)), 6.99, 1e-12);
  }
});

test('absent projections give nothing, and faulty ones a warning', async (t) => {
  const warn = t.mock.method(host, 'onWarning', () => {});
  withEnvironment(t, { LEXIS_LAB_DATA: '', LEXIS_LAB_CACHE: folderWith(t, {}) });
  assert.equal((await loadUnProjections())(surfaceOf('ITA')), undefined);
  assert.equal(warn.mock.callCount(), 0);
  const folder = folderWith(t, { ...FILES, 'wpp/2024/tfrproj80l.txt': 'Not found' });
  assert.equal((await loadUnProjections(folder))(surfaceOf('ITA')), undefined);
  assert.match(warn.mock.calls[0].arguments[0], /tfrproj80l\.txt is not laid out/);
});
