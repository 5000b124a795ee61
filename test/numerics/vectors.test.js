import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { Random } from '#lib/numerics/random.js';
import { logNormalCdf, normalCdf, normalQuantile } from '#lib/numerics/special.js';
import { sorted } from '#lib/numerics/sort.js';
import { dot, logSumExp, mean, quantile, variance } from '#lib/numerics/vectors.js';
import { assertClose } from '../support/assert.js';

test('sorting agrees with the built-in sort, on ties, outliers and NaN too', () => {
  const lists = [fc.double(), fc.double({ min: -3, max: 3, noNaN: true }), fc.nat(3), fc.nat()].map(
    (value) => fc.array(value, { maxLength: 300, size: 'max' }),
  );
  const unsigned = (values) => Array.from(values, (value) => value + 0);
  const property = fc.property(fc.oneof(...lists), (values) =>
    assert.deepEqual(unsigned(sorted(values)), unsigned(Float64Array.from(values).sort())),
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("quantiles and the normal distribution match R's", () => {
  assertClose(quantile([9, 1, 4, 16], 0.4), 5, 1e-12);
  assertClose(normalQuantile(0.975), 1.959963984540054, 1e-14);
  assertClose(normalCdf(-1), 0.15865525393145705, 1e-15);
  assertClose(logNormalCdf(-40), -804.6084420137538, 1e-10);
  assertClose(logSumExp([1000, 1000]), 1000 + Math.LN2, 1e-12);
});

test('a seed repeats itself, and its streams are unrelated', () => {
  const count = 20000;
  const [first, again, second] = [0, 0, 1].map((chain) => new Random(7, chain).normals(count));
  assert.deepEqual(first, again);
  assertClose(dot(first, second) / count, 0, 4 / Math.sqrt(count));
  assertClose(variance(first), 1, 4 * Math.sqrt(2 / count));
});

test('gamma and Poisson draws have their means', () => {
  const random = new Random(1);
  const count = 20000;
  const meanOf = (draw) => mean(Array.from({ length: count }, draw));
  assertClose(
    meanOf(() => random.gamma(3, 2)),
    1.5,
    4 * Math.sqrt(0.75 / count),
  );
  assertClose(
    meanOf(() => random.poisson(400)),
    400,
    4 * Math.sqrt(400 / count),
  );
  assert.equal(random.poisson(0), 0);
});
