import assert from 'node:assert/strict';
import { test } from 'node:test';
import gamma from '@stdlib/random/base/gamma/lib/index.js';
import ziggurat from '@stdlib/random/base/improved-ziggurat/lib/index.js';
import mt19937 from '@stdlib/random/base/mt19937/lib/index.js';
import poisson from '@stdlib/random/base/poisson/lib/index.js';
import { MAX_SEED, Random, STREAMS } from '#lib/numerics/random.js';

test("every kind of draw is that of stdlib's own generators, to the last bit", () => {
  for (const key of [[0], [1], [MAX_SEED], [7, 0], [2 ** 31, STREAMS.mixtureTables, 3]]) {
    const ours = new Random(...key);
    const prng = mt19937.factory({ seed: [key.length, ...key] }).normalized;
    const [normal, gammas, counts] = [ziggurat, gamma, poisson].map((g) => g.factory({ prng }));
    for (let i = 0; i < 5000; i++) {
      const size = [0.02, 0.7, 1, 3.5, 29.9, 30, 4000, -1, NaN][i % 9];
      assert.deepEqual(
        [ours.uniform(), ours.normal(), ours.gamma(size, 1.7), ours.poisson(size)],
        [prng(), normal(), gammas(size, 1.7), counts(size)],
      );
    }
  }
});
