import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fitArima, lee, Random, range, sum } from 'lexis-lab';
import { assertClose, inputError } from '../support/assert.js';
import { bellRate, madeUpSurface } from '../support/surfaces.js';

const ages = range(12, 55);
const shares = (year) => {
  const rates = ages.map((age) => bellRate(year, age));
  return rates.map((rate) => rate / sum(rates));
};
const [early, late] = [shares(1970), shares(1990)];
const random = new Random(1);
let level = 0;
const swings = range(1970, 2009).map(() => (level = 0.7 * level + 0.05 * random.normal()));
const rankOne = madeUpSurface({
  rate: (year, age) => 1.8 * early[age - 12] + Math.abs(swings[year - 1970]) * late[age - 12],
});
const tfrOf = (forecast) => forecast.years.map((year) => forecast.tfr().at(year).mean);

test('b is recovered from a surface of rank one', async () => {
  const pattern = (await lee().fit(rankOne)).agePattern();
  assertClose(
    pattern.map(({ b }) => b),
    late,
    1e-9,
  );
});

test("the TFR's median and interval are those of the ARMA of its logit", async () => {
  const logit = (tfr) => Math.log(tfr / (4 - tfr));
  const series = rankOne.years.map((year) => logit(sum(rankOne.schedule(year))) - logit(1.85));
  const { mean, sd } = fitArima(series, { p: 1, d: 0, q: 1, constant: false }).forecast(5);
  const draws = 4000;
  const forecast = (await lee({ longRun: 1.85 }).fit(rankOne)).forecast({ horizon: 5, draws });
  assertClose(
    tfrOf(forecast).map((tfr) => logit(tfr) - logit(1.85)),
    mean,
    1e-6,
  );
  const [low, high] = forecast.tfr().interval(2014, 0.6827).map(logit);
  assertClose((high - low) / 2 / sd[4], 1, 4 / Math.sqrt(draws));
});

test('the forecast returns to the long-run level', async () => {
  const fit = await lee({ longRun: 1.85 }).fit(rankOne);
  assertClose(tfrOf(fit.forecast({ horizon: 60, draws: 1 })).at(-1), 1.85, 1e-4);
});

test('pure postponement keeps its TFR, and starts from the last schedule or the mean', async () => {
  const surface = madeUpSurface({ rate: (year, age) => 1.5 * shares(year)[age - 12] });
  const first = async (start) => (await lee({ start }).fit(surface)).forecast({ horizon: 1 }).point;
  assertClose(await first('observed'), surface.schedule(2009), 1e-9);
  const means = (await lee().fit(surface)).agePattern().map(({ a }) => a);
  assertClose(await first('fitted'), means, 1e-9);
});

test('a first singular vector that only moves births between ages is not used', async () => {
  const rate = (year, age) => (1.5 + swings[year - 1970] / 5) * shares(year)[age - 12];
  const fit = await lee().fit(madeUpSurface({ rate }));
  assert.match(fit.notes.join(), /regression on the TFR/);
  assertClose(sum(fit.agePattern().map(({ b }) => b)), 1, 1e-9);
});

test('high fertility raises the ceiling, and a ceiling that is too low is refused', async () => {
  const high = madeUpSurface({ rate: (year, age) => 3.5 * bellRate(year, age), women: 2000 });
  const { draws } = (await lee().fit(high)).forecast({ draws: 50 });
  assert.ok(draws.every((rate) => rate >= 0));
  await assert.rejects(lee({ ceiling: 4 }).fit(high), inputError(/ceiling of lee is 4/));
});
