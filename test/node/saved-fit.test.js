import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { fitFromBytes, fitToBytes, openFit } from 'lexis-lab';
import { seal } from '#lib/core/digest.js';
import { pack } from '#lib/core/pack.js';
import { DEFINITIONS } from '#lib/models/registry.js';
import { assertClose, inputError } from '../support/assert.js';
import { scratchFolder } from '../support/cli.js';
import { readFixture } from '../support/fixtures.js';

const sampleOf = (name, format = 1) =>
  fileURLToPath(new URL(`fixtures/saved-fits-${format}/${name}.fit`, import.meta.url));

async function assertForecastsAsSaved(fit, format) {
  const tfr = fit
    .forecast({ horizon: 3, draws: 20, onWarning() {} })
    .tfr()
    .at(2023);
  const expected = readFixture(import.meta.url, `saved-fits-${format}/${fit.model}.json`);
  for (const [key, value] of Object.entries(expected)) assertClose(tfr[key], value, 1e-9, key);
}

for (const { name } of DEFINITIONS) {
  for (const format of [1, 2]) {
    test(`a ${name} fit saved in format ${format} forecasts as it did, and again once saved anew`, async () => {
      const fit = await openFit(sampleOf(name, format));
      await assertForecastsAsSaved(fit, format);
      assert.match(String(fit), new RegExp(`^${name} fit: TEST, 2000–2020`));
      const again = await fitFromBytes(await fitToBytes(fit));
      await assertForecastsAsSaved(again, format);
      assert.equal(String(again), String(fit));
    });
  }
}

test('a fit of format 1 stays unbounded, and myrskyla says that its intervals are the old ones', async () => {
  const [old, fresh] = await Promise.all([1, 2].map((each) => openFit(sampleOf('myrskyla', each))));
  assert.deepEqual([old.settings, fresh.settings], [{ bounded: false }, { bounded: true }]);
  assert.match(old.notes.at(-1), /an earlier release's intervals/);
  assert.doesNotMatch(String(fresh), /earlier release/);
});

test('a file that is absent, foreign, damaged or from a later release is refused', async (t) => {
  const path = join(scratchFolder(t), 'a.fit');
  await assert.rejects(openFit(path), inputError(/no file/));
  const whole = readFileSync(sampleOf('freeze'));
  const later = await seal(
    Buffer.concat([Buffer.from('lexis-lab fit\n'), pack({ formatVersion: 3, version: '9.0.0' })]),
  );
  for (const [bytes, pattern] of [
    ['year,age,rate\n', /not a saved fit/],
    [whole.subarray(0, -100), /damaged or cut short/],
    [Buffer.from(whole).fill(1, 2000, 2008), /damaged/],
    [later, /format 3, from lexis-lab 9.0.0.*upgrade/],
  ]) {
    writeFileSync(path, bytes);
    await assert.rejects(openFit(path), inputError(pattern));
  }
});
