import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { BandedMatrix } from '#lib/numerics/banded.js';
import { Random } from '#lib/numerics/random.js';
import { logNormalCdf, normalDensity } from '#lib/numerics/special.js';
import { mean, range, sd, sum } from '#lib/numerics/vectors.js';
import { TiltedNormal } from '#lib/statistics/distributions/minimax-tilting.js';
import { assertClose } from '../support/assert.js';

/** The covariance of loading × f + noise, for a common standard normal f. */
function oneFactor(loadings) {
  const matrix = new BandedMatrix(loadings.length, loadings.length - 1);
  matrix.addOuter(range(0, loadings.length - 1), loadings, 1);
  loadings.forEach((_, i) => matrix.add(i, i, 1));
  return matrix;
}

/** Given f the entries are independent, so the mean of one is an integral over f alone. */
function meanByQuadrature(loadings, lower, index) {
  const grid = range(-1000, 1000).map((step) => step / 100);
  const logInside = (f, i) => logNormalCdf(loadings[i] * f - lower[i]);
  const weights = grid.map((f) =>
    Math.exp(-0.5 * f * f + sum(loadings.map((_, i) => logInside(f, i)))),
  );
  const means = grid.map((f) => {
    const centre = loadings[index] * f;
    return centre + normalDensity(lower[index] - centre) / Math.exp(logInside(f, index));
  });
  return sum(weights.map((weight, i) => weight * means[i])) / sum(weights);
}

for (const [name, loadings, bound] of [
  ['three entries', [1.5, -0.7, 2], (i) => i - 0.5],
  ['fifty entries, far in the tail', range(1, 50).map((i) => Math.sin(i) + 0.3), () => 1],
]) {
  test(`means match quadrature: ${name}`, () => {
    const lower = Float64Array.from(loadings, (_, i) => bound(i));
    const normal = new TiltedNormal(oneFactor(loadings), lower);
    const random = new Random(1);
    const draws = range(1, 4000).map(() => normal.draw(random));
    for (const index of [0, 1, loadings.length - 1]) {
      const values = draws.map((draw) => draw[index]);
      const error = sd(values) / Math.sqrt(values.length);
      assertClose(mean(values), meanByQuadrature(loadings, lower, index), 4 * error);
    }
    assert.ok(normal.proposals < 10 * draws.length, `${normal.proposals} proposals`);
  });
}

test('every draw respects its bounds', () => {
  const number = fc.double({ min: -4, max: 4, noNaN: true });
  const entries = fc.array(fc.tuple(number, number), { minLength: 1, maxLength: 12 });
  const property = fc.property(entries, (pairs) => {
    const lower = Float64Array.from(pairs, (pair) => pair[1]);
    const draw = new TiltedNormal(oneFactor(pairs.map((pair) => pair[0])), lower).draw(
      new Random(2),
    );
    return draw.every((value, i) => value >= lower[i] - 1e-9);
  });
  fc.assert(property, { seed: 1 });
});
