import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { diagnose, ranks } from '#lib/mcmc/diagnostics.js';
import { assertClose } from '../support/assert.js';
import { readFixture } from '../support/fixtures.js';

const { diagnostics } = readFixture(import.meta.url, 'from-r.json');

for (const [name, { chains, ...expected }] of Object.entries(diagnostics)) {
  test(`diagnostics match R's posterior: ${name}`, () => {
    const ours = diagnose(chains);
    for (const [key, value] of Object.entries(expected)) assertClose(ours[key], value, 1e-8, key);
  });
}

test('constant, infinite and very short draws get no diagnostics', () => {
  for (const chain of [Array(50).fill(2), [1, 2, 3, 4, 5, 6, 7, Infinity], [1, 2, 3]]) {
    assert.deepEqual(Object.keys(diagnose([chain, chain])), ['mean', 'sd']);
  }
});

test('a rank counts the smaller values and half the ties', () => {
  const property = fc.property(
    fc.array(fc.integer({ min: 1, max: 9 }), { maxLength: 40 }),
    (xs) => {
      const count = (keep) => xs.filter(keep).length;
      const expected = xs.map((x) => count((y) => y < x) + (count((y) => y === x) + 1) / 2);
      assert.deepEqual([...ranks(Float64Array.from(xs))], expected);
    },
  );
  fc.assert(property, { seed: 1 });
});
