import { test } from 'node:test';
import { curvatureOf, gradientInBox, gradientOf, jacobian } from '#lib/numerics/derivatives.js';
import { Box } from '#lib/numerics/optimise-box.js';
import { assertClose } from '../support/assert.js';

const f = ([x, y]) => x ** 3 * Math.exp(y);
const point = [2, 0.5];
const e = Math.exp(0.5);

test('gradients, Jacobians and curvatures match the closed form', () => {
  const columns = jacobian((x) => [f(x)], Float64Array.from(point));
  [12 * e, 8 * e].forEach((slope, i) => {
    assertClose(gradientOf(f, point)[i], slope, 1e-7);
    assertClose(columns[i][0], slope, 1e-7);
  });
  const curvature = curvatureOf(f, point, [1e-4, 1e-4]);
  assertClose(curvature(0, 0), -12 * e, 1e-5);
  assertClose(curvature(1, 0), -12 * e, 1e-5);
  assertClose(curvature(1, 1), -8 * e, 1e-5);
});

test('the gradient is one-sided at a bound, and where the function ends', () => {
  const cut = (x) => (x[1] > 0.5 ? Infinity : x[0] < 2 ? 0 : f(x));
  const box = new Box({ lower: [2, -Infinity] });
  const gradient = gradientInBox(cut, Float64Array.from(point), f(point), box);
  assertClose(gradient[0], 12 * e, 1e-4);
  assertClose(gradient[1], 8 * e, 1e-4);
});
