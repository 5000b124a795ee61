import assert from 'node:assert/strict';
import { test } from 'node:test';
import { normalMarginal } from '#lib/demography/estimate.js';
import { assertClose, inputError } from '../support/assert.js';
import { scaledForecast } from '../support/forecasts.js';
import { madeUpSurface } from '../support/surfaces.js';

const observed = madeUpSurface({ firstAge: 15, lastAge: 44, rate: () => 0.05 });
const forecast = scaledForecast(observed, 10, [0.8, 0.9, 1, 1.1, 1.2]);

test('measures take their intervals from whole surfaces', () => {
  assertClose(forecast.tfr().interval(2015, 0.5), [1.35, 1.65], 1e-12);
  assertClose(forecast.meanAge().interval(2015), [30, 30], 1e-12);
  assertClose(forecast.withAges(20, 29).tfr().at(2015).mean, 0.5, 1e-12);
});

test('a cohort is uncertain only in its forecast cells', () => {
  const completed = forecast.completedFertility();
  assert.equal(completed.index.at(-1), 1975);
  assertClose(completed.interval(1960), [1.5, 1.5], 1e-12);
  assertClose(completed.interval(1975, 0.5), [1.45, 1.55], 1e-12);
  assertClose(forecast.completedFertility({ toAge: 34 }).at(1985).mean, 1, 1e-12);
});

test("a model's closed form replaces the draws", () => {
  const closedForm = (cells) => normalMarginal(cells.length, 1);
  const exact = scaledForecast(observed, 2, [1], { closedForm });
  assertClose(exact.tfr().at(2010).q975, 31.959964, 1e-6);
});

test('fitted rates complete a cohort that has a missing cell', () => {
  const gappy = madeUpSurface({
    firstAge: 15,
    lastAge: 44,
    rate: (year) => (year === 2000 ? NaN : 0.05),
  });
  assert.ok(!scaledForecast(gappy, 10, [1]).completedFertility().index.includes(1970));
  const filled = scaledForecast(gappy, 10, [1], { fitted: observed.rates });
  assertClose(filled.completedFertility().at(1970).mean, 1.5, 1e-12);
});

test('a forecast never holds NaN, and names what it lacks', () => {
  assert.throws(() => scaledForecast(observed, 2, [1, NaN]), /rate NaN for TEST in 2010 at age 15/);
  assert.throws(() => forecast.schedule(2040), inputError(/2010–2019/));
});
