import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Random } from '#lib/numerics/random.js';
import { mean, range } from '#lib/numerics/vectors.js';
import * as statistics from '#lib/statistics/index.js';
import { kpssStatistic } from '#lib/statistics/time-series/unit-root.js';
import { assertClose, inputError } from '../support/assert.js';
import { readFixture } from '../support/fixtures.js';

const fromR = readFixture(import.meta.url, 'time-series.json');

const { A, N, noise, cycle } = fromR.series;

function assertSameTest(actual, expected) {
  assertClose(actual.statistic, expected.statistic, 1e-6);
  assert.equal(actual.degreesOfFreedom, expected.degreesOfFreedom);
  assertClose(actual.pValue / expected.pValue, 1, 1e-7);
}

test('correlations match R', () => {
  assertClose(statistics.autocorrelations(A, 12), fromR.acf, 1e-9);
  assertClose(statistics.partialAutocorrelations(A, 12), fromR.pacf, 1e-9);
  assertClose(statistics.correlation(A, N), fromR.correlation, 1e-9);
});

test('the Ljung–Box test matches R', () => {
  assertSameTest(statistics.ljungBoxTest(noise, { lags: 10, fitted: 2 }), fromR.ljungBox);
});

test('t tests match R, far into the tail too', () => {
  const x = cycle.slice(0, 40).map((value) => value - 9.3);
  for (const [side, expected] of Object.entries(fromR.paired)) {
    const alternative = side.replace('.', '-');
    assertSameTest(statistics.pairedTTest(x, noise, { alternative }), expected);
  }
  assertSameTest(statistics.tTest(N), fromR.farFromZero);
});

test('unit-root statistics match urca', () => {
  for (const lags of range(0, 3)) {
    assertClose(statistics.dickeyFullerTest(A, { lags }).statistic, fromR.dickeyFuller[lags], 1e-8);
    const { statistic } = statistics.engleGrangerTest(A, N, { lags });
    assertClose(statistic, fromR.engleGranger[lags], 1e-8);
  }
  assertClose(statistics.dickeyFullerTest(A).criticalValue, fromR.dickeyFullerCritical, 2e-3);
  assertClose(kpssStatistic(A), fromR.kpss, 1e-8);
});

test('the Engle–Granger test rejects 5% of unrelated walks, and finds a true tie', () => {
  const random = new Random(1);
  const walk = (level = 0) => range(1, 50).map(() => (level += random.normal()));
  const trials = 4000;
  const rejected = range(1, trials).map(() =>
    Number(statistics.engleGrangerTest(walk(), walk(), { lags: 0 }).rejected),
  );
  assertClose(mean(rejected), 0.05, 3 * Math.sqrt((0.05 * 0.95) / trials));
  const x = walk();
  const tied = x.map((value) => 2 * value + random.normal());
  assert.ok(statistics.engleGrangerTest(tied, x).rejected);
});

test('input that has no answer is refused', () => {
  assert.throws(() => statistics.tTest([1, 1, 1]), inputError(/all values are equal/));
  assert.throws(() => statistics.tTest(A, { alternative: 'up' }), inputError(/"up"/));
  assert.throws(() => statistics.pairedTTest(A, noise), inputError(/53 and 40/));
  assert.throws(() => statistics.autocorrelations(noise, 40), inputError(/lag is 40/));
  assert.throws(() => statistics.dickeyFullerTest(range(1, 20)), inputError(/exact trend/));
});
