import assert from 'node:assert/strict';
import { test } from 'node:test';
import { host } from '#lib/core/host.js';
import { diagnose } from '#lib/mcmc/diagnostics.js';
import { bandedMetric } from '#lib/mcmc/metric.js';
import { Nuts } from '#lib/mcmc/nuts.js';
import { sample } from '#lib/mcmc/sample.js';
import { BandedMatrix } from '#lib/numerics/banded.js';
import { Random } from '#lib/numerics/random.js';
import { digamma } from '#lib/numerics/special.js';
import { dot } from '#lib/numerics/vectors.js';
import { assertClose, inputError } from '../support/assert.js';

function assertMean(chains, expected, what) {
  const { mean, mcseMean } = diagnose(chains);
  assertClose(mean, expected, 4 * mcseMean, what);
}

test('with a banded metric, NUTS gives the moments of a random walk', () => {
  const size = 12;
  const precision = new BandedMatrix(size, 1);
  precision.add(0, 0, 1);
  for (let i = 1; i < size; i++) precision.addOuter([i - 1, i], [-1, 1], 1);
  const target = {
    dimension: size,
    logDensity(x, gradient) {
      precision.multiply(x, gradient).forEach((value, i) => (gradient[i] = -value));
      return dot(x, gradient) / 2;
    },
  };
  const nuts = new Nuts(target, bandedMetric(precision.cholesky()), new Random(1));
  nuts.moveTo(new Float64Array(size));
  // A coarse step makes the trajectory's weights matter.
  nuts.stepSize = 1.1;
  const draws = Array.from({ length: 20000 }, () => (nuts.step(), nuts.position.slice()));
  for (const i of [0, 5, 11]) {
    assertMean([draws.map((x) => x[i])], 0, `mean ${i}`);
    assertMean([draws.map((x) => x[i] ** 2)], i + 1, `variance ${i}`);
    assertMean([draws.map((x) => x[i] * x[0])], 1, `covariance ${i}`);
  }
});

const gammaRate = {
  start: { logRate: 0, far: 900 },
  logDensity: ([logRate, far]) =>
    3 * logRate - 2 * Math.exp(logRate) - ((far - 1000) / 50) ** 2 / 2,
  derived: ([logRate]) => ({ rate: Math.exp(logRate) }),
};

test('sample recovers a skewed, badly scaled posterior with no gradient given', async () => {
  const posterior = await sample(gammaRate, { draws: 3000 });
  assertMean(posterior.chains('rate'), 1.5);
  assertMean(posterior.chains('logRate'), digamma(3) - Math.log(2));
  assertMean(
    posterior.chains('far').map((chain) => chain.map((x) => (x - 1000) ** 2)),
    2500,
  );
  assert.deepEqual(posterior.warnings(), []);
  assert.throws(() => posterior.draws('rat'), inputError(/try rate/));
});

test('chains stuck in different modes are reported loudly', async (t) => {
  const warn = t.mock.method(host, 'onWarning', () => {});
  const twoModes = { start: { x: 0 }, logDensity: ([x]) => -50 * (x * x - 1) ** 2 };
  const posterior = await sample(twoModes, { chains: 8, draws: 200 });
  assert.equal(posterior.convergence().converged, false);
  assert.match(warn.mock.calls[0].arguments[0], /NOT CONVERGED.*worst is x/);
});

test('a hard wall is reported as divergences', async (t) => {
  t.mock.method(host, 'onWarning', () => {});
  const wall = { start: { x: 2 }, logDensity: ([x]) => (x > 0 ? -x : NaN), gradient: () => [-1] };
  const posterior = await sample(wall, { chains: 1, draws: 200 });
  assert.ok(posterior.draws('x').every((x) => x > 0));
  assert.match(posterior.warnings().join(), /diverged/);
});

test('a density that is nowhere finite is refused', async () => {
  await assert.rejects(sample({ start: { x: 0 }, logDensity: () => NaN }), inputError(/start/));
});
