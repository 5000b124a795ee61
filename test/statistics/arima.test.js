import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { Random } from '#lib/numerics/random.js';
import { range } from '#lib/numerics/vectors.js';
import { autoArima, fitArima } from '#lib/statistics/index.js';
import { assertClose, inputError } from '../support/assert.js';
import { readFixture } from '../support/fixtures.js';

const fromR = readFixture(import.meta.url, 'time-series.json');

for (const expected of fromR.fits) {
  test(`fitArima matches R's arima: ${expected.series}, ${Object.values(expected.order)}`, () => {
    const fit = fitArima(fromR.series[expected.series], expected.order);
    const shock = Math.sqrt(expected.variance);
    assert.ok(fit.estimates.converged);
    assertClose(fit.estimates.logLikelihood, expected.logLikelihood, 1e-5);
    assertClose(fit.estimates.variance / expected.variance, 1, 1e-3);
    assert.equal(fit.coefficients().length, expected.estimates.length);
    fit.coefficients().forEach(({ name, estimate, standardError }, k) => {
      assertClose(estimate, expected.estimates[k], 2e-3 * standardError, name);
      assertClose(standardError / expected.standardErrors[k], 1, 5e-3, `error of ${name}`);
    });
    assertClose(fit.residuals(), expected.residuals, 2e-3 * shock, 'residuals');
    const { mean, sd } = fit.forecast(8);
    assertClose(mean, expected.mean, 5e-3 * shock, 'forecast');
    assertClose(sd, expected.sd, 5e-3 * shock, 'sd');
  });
}

for (const [name, expected] of Object.entries(fromR.chosen)) {
  test(`autoArima chooses as R's auto.arima does, or finds a lower AICc: ${name}`, () => {
    const fit = autoArima(fromR.series[name]);
    const { ar, d, ma, constant } = fit.estimates;
    assert.equal(d, expected.order[1]);
    if (name === 'noise') return assert.ok(fit.aicc < expected.aicc);
    assert.deepEqual([ar.length, d, ma.length], expected.order);
    assert.equal(constant !== undefined, expected.constant);
    assertClose(fit.aicc, expected.aicc, 0.01);
  });
}

test('autoArima keeps the parts of the order that are given', () => {
  const { label } = autoArima(fromR.series.cycle, { d: 1, q: 0, drift: true, maxOrder: 0 });
  assert.equal(label, 'ARIMA(0,1,0) with drift');
});

test("a random walk's path is the running total of its shocks", () => {
  const walk = fitArima([0, 2, 0, 2, 4], { p: 0, d: 1, q: 0 });
  assertClose(walk.forecast(3).path([1, -2, 0.5]), [6, 2, 3], 1e-12);
});

test('forecasts follow a change of units', () => {
  const property = fc.property(fc.nat(1000), fc.integer({ min: -6, max: 6 }), (seed, power) => {
    const random = new Random(seed);
    let level = 0;
    const series = range(1, 30).map(() => (level += random.normal()));
    const unit = 10 ** power;
    const [plain, scaled] = [series, series.map((x) => (x + 5) * unit)].map((values) =>
      fitArima(values, { p: 1, d: 1, q: 0, constant: true }).forecast(5),
    );
    const back = scaled.mean.map((x) => x / unit - 5);
    assertClose(back, plain.mean, 1e-3);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test('a series without noise is continued exactly', () => {
  assertClose(autoArima(Array(12).fill(3)).forecast(2).mean, [3, 3], 1e-12);
  const line = autoArima(range(1, 20).map((t) => t / 10)).forecast(2);
  assertClose([...line.mean, ...line.sd], [2.1, 2.2, 0, 0], 1e-12);
});

test('bad series and orders are refused', () => {
  const order = { p: 1, d: 1, q: 1 };
  assert.throws(() => fitArima([1, 2, 4], order), inputError(/needs 6 values, but has 3/));
  assert.throws(() => fitArima([1, NaN], order), inputError(/NaN at index 1/));
  assert.throws(() => fitArima(fromR.series.A, { ...order, d: 3 }), inputError(/d is 3/));
});

test('a fit shows as a table of its coefficients', () => {
  const text = String(fitArima(fromR.series.A, { p: 1, d: 1, q: 1, constant: true }));
  assert.match(text, /ARIMA\(1,1,1\) with drift[^]*ar1 +0\.811[^]*drift +-13\.78/);
});
