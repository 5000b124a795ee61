import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { openFit } from 'lexis-lab';
import { seal } from '#lib/core/digest.js';
import { pack } from '#lib/core/pack.js';
import { DEFINITIONS } from '#lib/models/registry.js';
import { assertClose, inputError } from '../support/assert.js';
import { scratchFolder } from '../support/cli.js';
import { readFixture } from '../support/fixtures.js';

const sampleOf = (name) =>
  fileURLToPath(new URL(`fixtures/saved-fits-1/${name}.fit`, import.meta.url));

for (const { name } of DEFINITIONS) {
  test(`a ${name} fit saved in format 1 opens, and forecasts as it did`, async () => {
    const fit = await openFit(sampleOf(name));
    const tfr = fit
      .forecast({ horizon: 3, draws: 20, onWarning() {} })
      .tfr()
      .at(2023);
    const expected = readFixture(import.meta.url, `saved-fits-1/${name}.json`);
    for (const [key, value] of Object.entries(expected)) assertClose(tfr[key], value, 1e-9, key);
    assert.match(String(fit), new RegExp(`^${name} fit: TEST, 2000–2020`));
  });
}

test('a file that is absent, foreign, damaged or from a later release is refused', async (t) => {
  const path = join(scratchFolder(t), 'a.fit');
  await assert.rejects(openFit(path), inputError(/no file/));
  const whole = readFileSync(sampleOf('freeze'));
  const later = await seal(
    Buffer.concat([Buffer.from('lexis-lab fit\n'), pack({ formatVersion: 2, version: '9.0.0' })]),
  );
  for (const [bytes, pattern] of [
    ['year,age,rate\n', /not a saved fit/],
    [whole.subarray(0, -100), /damaged or cut short/],
    [Buffer.from(whole).fill(1, 2000, 2008), /damaged/],
    [later, /format 2, from lexis-lab 9.0.0.*upgrade/],
  ]) {
    writeFileSync(path, bytes);
    await assert.rejects(openFit(path), inputError(pattern));
  }
});
