import assert from 'node:assert/strict';
import { test } from 'node:test';
import { freeze, mean, range } from 'lexis-lab';
import { summarise } from '#lib/demography/estimate.js';
import { assertClose } from '../support/assert.js';
import { scaledForecast } from '../support/forecasts.js';
import { madeUpSurface } from '../support/surfaces.js';

const surface = madeUpSurface({ firstAge: 15, lastAge: 49, women: 20_000 });
const factors = range(0, 200).map((i) => 1 + i / 200);
const forecasts = {
  'draws alone': scaledForecast(surface, 4, factors),
  'a closed form': (await freeze().fit(surface)).forecast({ horizon: 4, draws: 200 }),
};

for (const [kind, forecast] of Object.entries(forecasts)) {
  test(`the summary of a forecast with ${kind} has its numbers exactly`, () => {
    const summary = forecast.summary();
    for (const measure of ['tfr', 'meanAge', 'completedFertility']) {
      const [kept, whole] = [summary[measure](), forecast[measure]()];
      assert.deepEqual(kept.summaries(), whole.summaries());
      assert.equal(kept.drawMean(kept.index.at(-1)), whole.drawMean(whole.index.at(-1)));
    }
    const rates = forecast.years.flatMap((year) =>
      forecast.ages.flatMap((age) => [
        ...Object.values(summarise(forecast.rate(year, age))),
        mean(forecast.rateDraws(year, age)),
      ]),
    );
    assert.deepEqual([...summary.data.rates], rates);
    assert.equal(forecast.rate(2013, 49).drawMean, rates.at(-1));
    assert.equal(String(summary), String(forecast));
  });
}

test('a summary interpolates between its quantiles, and refuses those beyond them', () => {
  const tfr = forecasts['draws alone'].summary().tfr();
  assertClose(tfr.interval(2010, 0.68)[1], 1.84 * surface.tfr().at(2009), 1e-9);
  assert.throws(() => tfr.interval(2010, 0.99), /no quantile at 0\.005: choose from 0\.025/);
});
