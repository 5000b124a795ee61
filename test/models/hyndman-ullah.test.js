import assert from 'node:assert/strict';
import { test } from 'node:test';
import { hyndmanUllah, sum, Surface } from 'lexis-lab';
import { variance } from '#lib/numerics/vectors.js';
import { assertClose, inputError } from '../support/assert.js';
import { readFixture } from '../support/fixtures.js';
import { bellRate, madeUpSurface } from '../support/surfaces.js';

const fromR = readFixture(import.meta.url, 'hyndman-ullah.json');
const grid = { population: 'TEST', firstYear: 1980, firstAge: 20, lastAge: 39 };
const surface = new Surface({ ...grid, rates: fromR.rates });

test("the forecast matches one built from R's prcomp and auto.arima", async () => {
  const fit = await hyndmanUllah({ preset: 'paper', components: 2 }).fit(surface);
  assertClose(fit.toRecord().state.smoothing, fromR.penalty, 1e-5);
  assertClose(
    fit.components().map(({ share }) => share),
    fromR.shares,
    1e-7,
  );
  assertClose(fit.forecast({ horizon: 5, draws: 1 }).point, fromR.point, 1e-5);
});

test("a rate's variance is that of the scores plus that of the residuals", async () => {
  const fit = await hyndmanUllah({ components: 2, power: 1 }).fit(surface);
  const ofScores = fit
    .components()
    .map(({ pattern, arima }) => pattern[8] * arima.forecast(2).sd[1]);
  const residuals = fit.toRecord().state.residuals.map((row) => row[8]);
  const expected = sum(ofScores.map((x) => x * x)) + (variance(residuals) * 29) / 30;
  const draws = 8000;
  const drawn = variance(fit.forecast({ horizon: 2, draws }).rateDraws(2011, 28));
  assertClose(drawn / expected, 1, 4 * Math.sqrt(2 / draws));
});

test('rates that never changed stay', async () => {
  const still = madeUpSurface({ rate: (_, age) => bellRate(2000, age) });
  const fit = await hyndmanUllah({ smoothing: 0 }).fit(still);
  assertClose(fit.forecast({ horizon: 1, draws: 1 }).draws, still.schedule(2009), 1e-12);
});

test('ten years of small counts, with many zeros, give no negative rate', async () => {
  const fit = await hyndmanUllah().fit(madeUpSurface({ firstYear: 2000, women: 200 }));
  assert.ok(fit.forecast({ draws: 50 }).draws.every((rate) => rate >= 0));
});

test('a missing cell is named', async () => {
  const rate = (year, age) => (year === 2001 && age === 30 ? NaN : bellRate(year, age));
  await assert.rejects(hyndmanUllah().fit(madeUpSurface({ rate })), inputError(/2001 age 30/));
});
