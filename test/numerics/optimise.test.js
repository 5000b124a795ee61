import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { leastSquares, minimise, minimiseScalar } from '#lib/numerics/optimise.js';
import { assertClose } from '../support/assert.js';

const valley = ([x, y]) => [10 * (y - x * x), 1 - x];
const rosenbrock = (point) => valley(point).reduce((total, term) => total + term ** 2, 0);
const searches = {
  minimise: (start, options) => minimise(rosenbrock, start, options),
  leastSquares: (start, options) => leastSquares(valley, start, options),
};

test('minimiseScalar finds the minimum of x ln x at 1/e in few steps', () => {
  let calls = 0;
  const { x } = minimiseScalar((t) => (calls++, t * Math.log(t)), 0, 5);
  assertClose(x, 1 / Math.E, 1e-7);
  assert.ok(calls < 20, `${calls} calls`);
});

test('minimiseScalar finds a kink, or the bound nearest to it', () => {
  const property = fc.property(fc.double({ min: -3, max: 3, noNaN: true }), (kink) => {
    const { x } = minimiseScalar((t) => Math.abs(t - kink), -2, 2);
    assertClose(x, Math.max(-2, Math.min(2, kink)), 1e-6);
  });
  fc.assert(property, { seed: 1 });
});

for (const [name, search] of Object.entries(searches)) {
  test(`${name} follows Rosenbrock's valley from any start`, () => {
    const coordinate = fc.double({ min: -3, max: 3, noNaN: true });
    const property = fc.property(coordinate, coordinate, (a, b) => {
      const { x, converged } = search([a, b]);
      assert.ok(converged);
      assertClose(x, [1, 1], 1e-5);
    });
    fc.assert(property, { seed: 1 });
  });

  test(`${name} stops on a bound, and holds a coordinate whose bounds meet`, () => {
    assertClose(search([-1.2, 1], { upper: [0.5, 9] }).x, [0.5, 0.25], 1e-6);
    assertClose(search([0, 0], { lower: [2, -9], upper: [2, 9] }).x, [2, 4], 1e-6);
    assertClose(search([0, 0], { lower: [2, 0], upper: [3, 1] }).x, [2, 1], 0);
  });

  test(`${name} says when it has not converged`, () => {
    assert.equal(search([-1.2, 1], { maxIterations: 2 }).converged, false);
    assert.equal(search([NaN, 1]).converged, false);
  });
}

test('minimise uses a given gradient, and backs away from where the function is undefined', () => {
  const gradient = ([x]) => Float64Array.of(10 - 1 / x);
  assertClose(minimise(([x]) => 10 * x - Math.log(x), [0.5], { gradient }).x, [0.1], 1e-6);
});
