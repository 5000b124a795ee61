import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { freeze, mean, quantile, range } from 'lexis-lab';
import { assertClose } from '../support/assert.js';
import { madeUpSurface, madeUpTfrs } from '../support/surfaces.js';

const surface = madeUpSurface({ women: 5000 });
const forecast = (await freeze().fit(surface)).forecast({ horizon: 3, draws: 200 });

test("a group's rate is the mean of its ages' rates in every draw, and in the past", () => {
  const ages = range(25, 29);
  const byAge = ages.map((age) => forecast.rateDraws(2011, age));
  const drawn = range(0, 199).map((draw) => mean(byAge.map((draws) => draws[draw])));
  const rate = forecast.byAgeGroup().atAge(27);
  assertClose(rate.at(2011).q90, quantile(drawn, 0.9), 1e-12);
  assertClose(rate.drawMean(2011), mean(drawn), 1e-12);
  assertClose(rate.observed.at(1990), mean(ages.map((age) => surface.rate(1990, age))), 1e-12);
});

test('over any ages, the rates times the widths add up to the TFR', () => {
  fc.assert(
    fc.property(fc.integer({ min: 12, max: 30 }), fc.integer({ min: 30, max: 55 }), (from, to) => {
      const part = forecast.withAges(from, to);
      const { groups, rates } = part.byAgeGroup();
      const total = Object.values(rates).reduce(
        (sum, rate, i) => sum + rate.at(2012).mean * (groups[i].lastAge - groups[i].firstAge + 1),
        0,
      );
      assertClose(total, part.tfr().at(2012).mean, 1e-12);
    }),
    { seed: 1, numRuns: 25 },
  );
});

test('a group is cut short only where fertile ages are lacking', () => {
  const ends = (each) =>
    Object.keys(each.byAgeGroup().rates).filter((_, i, all) => i % (all.length - 1) === 0);
  assert.deepEqual(ends(forecast), ['10–14', '55–59']);
  assert.deepEqual(ends(forecast.withAges(17, 42)), ['17–19', '40–42']);
});

test('a summary keeps the groups on request, and TFRs alone have none', async () => {
  const kept = forecast.summary({ ageGroups: true }).byAgeGroup().atAge(30);
  assertClose(kept.at(2012).q10, forecast.byAgeGroup().atAge(30).at(2012).q10, 1e-12);
  assert.throws(() => forecast.summary().byAgeGroup(), /ageGroups: true/);
  assert.throws(() => forecast.byAgeGroup().atAge(70), /choose from 10 to 59/);
  const tfrs = (await freeze().fit(madeUpTfrs())).forecast();
  assert.throws(() => tfrs.byAgeGroup(), /only the TFRs/);
});
