import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { alpha3OfNumber } from '#lib/readers/labels/country-names.js';
import { identityOfName, knownIdentity } from '#lib/readers/populations.js';

const tableOf = (name) => createRequire(import.meta.url)(`i18n-iso-countries/${name}.json`);

test('the generated list of countries has every code and name of its source', () => {
  for (const [alpha2, alpha3, number] of tableOf('codes')) {
    assert.deepEqual([knownIdentity(alpha2), alpha3OfNumber(+number)], [alpha3, alpha3]);
  }
  for (const language of ['en', 'fr', 'de', 'pl', 'ru']) {
    for (const name of Object.values(tableOf(`langs/${language}`).countries).flat()) {
      assert.ok(identityOfName(name), name);
    }
  }
});
