import assert from 'node:assert/strict';
import { test } from 'node:test';
import { crps, score } from '#lib/evaluation/score.js';
import { Random } from '#lib/numerics/random.js';
import { normalCdf, normalDensity } from '#lib/numerics/special.js';
import { assertClose, inputError } from '../support/assert.js';
import { scaledForecast } from '../support/forecasts.js';
import { madeUpSurface } from '../support/surfaces.js';

const truth = madeUpSurface({
  firstAge: 15,
  lastAge: 44,
  rate: (year) => (year > 2000 ? 0.057 : 0.05),
});
const forecast = scaledForecast(truth.until(2000), 20, [0.8, 0.9, 1, 1.1, 1.2]);

test('the CRPS of normal draws is its closed form', () => {
  const count = 100_000;
  const y = 0.7;
  const exact = y * (2 * normalCdf(y) - 1) + 2 * normalDensity(y) - 1 / Math.sqrt(Math.PI);
  assertClose(crps(new Random(1).normals(count), y), exact, 4 / Math.sqrt(count));
});

test('a known error gives known scores, on the years that were observed', () => {
  const result = score(forecast, truth);
  assert.equal(result.cells.length, 9 * 30);
  assertClose([result.rateRmse, result.tfrMae], [0.007, 0.21], 1e-12);
  assert.deepEqual([result.coverage(0.5), result.coverage(0.95)], [0, 1]);
  assertClose(score(forecast, truth, { ages: [20, 29], years: [2001, 2002] }).tfrMae, 0.07, 1e-12);
});

test('data that cannot score a forecast are refused', () => {
  assert.throws(() => score(forecast, truth.until(2000)), inputError(/Nothing to score/));
  assert.throws(() => score(forecast, madeUpSurface({ shape: 'VV' })), inputError(/one shape/));
});
