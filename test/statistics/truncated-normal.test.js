import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Random } from '#lib/numerics/random.js';
import { logNormalCdf } from '#lib/numerics/special.js';
import { sorted } from '#lib/numerics/sort.js';
import { normalAbove } from '#lib/statistics/distributions/truncated-normal.js';

test('draws pass a Kolmogorov–Smirnov test at the 0.1% level, near the centre and far out', () => {
  const random = new Random(1);
  const count = 20_000;
  for (const lower of [-3, -0.2, 0, 0.39, 0.41, 2, 40]) {
    const draws = sorted(Array.from({ length: count }, () => normalAbove(lower, random)));
    const cdf = (z) => -Math.expm1(logNormalCdf(-z) - logNormalCdf(-lower));
    const distance = Math.max(...draws.map((z, i) => Math.abs(cdf(z) - (i + 0.5) / count)));
    assert.ok(draws[0] >= lower);
    assert.ok(distance < 1.95 / Math.sqrt(count), `above ${lower}: ${distance}`);
  }
});

test('a bound that is not a number throws, and does not hang', () => {
  assert.throws(() => normalAbove(NaN, new Random(1)), RangeError);
});
