import assert from 'node:assert/strict';
import { test } from 'node:test';
import { diagnose } from '#lib/mcmc/diagnostics.js';
import { diagonalMetric } from '#lib/mcmc/metric.js';
import { Nuts } from '#lib/mcmc/nuts.js';
import { sliceStep } from '#lib/mcmc/slice.js';
import { Random } from '#lib/numerics/random.js';
import { digamma, trigamma } from '#lib/numerics/special.js';
import { assertClose } from '../support/assert.js';

/** The log of a gamma draw with shape 2: flat on the left, and ever stiffer on the right. */
const logGammaDraw = {
  dimension: 1,
  logDensity([x], gradient = []) {
    gradient[0] = 2 - Math.exp(x);
    return 2 * x - Math.exp(x);
  },
};

function assertMoments(draws) {
  const squares = draws.map((x) => (x - digamma(2)) ** 2);
  for (const [values, expected] of [
    [draws, digamma(2)],
    [squares, trigamma(2)],
  ]) {
    const { mean, mcseMean } = diagnose([values]);
    assertClose(mean, expected, 4 * mcseMean);
  }
}

function gaussianMetric(centre, variance) {
  const multiply = (x) => void (x[0] /= variance);
  return {
    ...diagonalMetric(Float64Array.of(variance)),
    centre: Float64Array.of(centre),
    multiply,
  };
}

function run(target, metric, settings, count) {
  const nuts = Object.assign(new Nuts(target, metric, new Random(1), 6), settings);
  nuts.moveTo([0]);
  return Array.from({ length: count }, () => ({ ...nuts.step(), x: nuts.position[0] }));
}

test('under its own Gaussian metric, a Gaussian loses no energy however long the step', () => {
  const target = {
    dimension: 1,
    logDensity: ([x], g) => ((g[0] = (3 - x) / 4), -((x - 3) ** 2) / 8),
  };
  for (const { acceptance } of run(target, gaussianMetric(3, 4), { stepSize: 2.5 }, 50)) {
    assertClose(acceptance, 1, 1e-12);
  }
});

test('a Gaussian metric that is off in centre and width leaves the target exact', () => {
  assertMoments(
    run(logGammaDraw, gaussianMetric(1, 0.4), { stepSize: 0.8 }, 30000).map(({ x }) => x),
  );
});

test('halving steps removes divergences and leaves the target exact', () => {
  const metric = diagonalMetric(Float64Array.of(1));
  const divergences = (steps) => steps.filter((step) => step.divergent).length;
  assert.ok(divergences(run(logGammaDraw, metric, { stepSize: 2.5 }, 1000)) > 10);
  const steps = run(logGammaDraw, metric, { stepSize: 2.5, halvings: 8 }, 60000);
  assert.equal(divergences(steps), 0);
  assertMoments(steps.map(({ x }) => x));
});

test('slice steps leave the target exact, even with too small a width', () => {
  const random = new Random(1);
  let x = 0;
  const logDensity = (value) => logGammaDraw.logDensity([value]);
  assertMoments(Array.from({ length: 30000 }, () => (x = sliceStep(x, logDensity, 1.5, random))));
});
