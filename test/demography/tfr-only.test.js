import assert from 'node:assert/strict';
import { test } from 'node:test';
import { backtest, backtestFiles, freeze, lexisChart, mean, scheduleChart, score } from 'lexis-lab';
import { assertClose } from '../support/assert.js';
import { madeUpSurface, madeUpTfrs } from '../support/surfaces.js';

const tfrs = madeUpTfrs();
const forecast = (await freeze().fit(tfrs.until(1999))).forecast({ horizon: 5, draws: 100 });

/** The mean absolute error of freezing the TFR of `origin` for five years. */
const frozenError = (origin) =>
  mean([1, 2, 3, 4, 5].map((h) => Math.abs(tfrs.tfr().at(origin + h) - tfrs.tfr().at(origin))));

test('TFRs alone have no schedules, mean ages or cohorts, and neither has their forecast', () => {
  for (const source of [tfrs, forecast]) {
    const byAge = [
      () => source.schedule(2000),
      () => source.cohortSchedule(1970),
      () => source.rate(2000, 30),
      () => source.withAges(15, 49),
      () => scheduleChart(source),
      () => lexisChart(source),
    ];
    for (const call of byAge) assert.throws(call, /InputError: .* only the TFRs of TEST/);
    assert.deepEqual([source.meanAge().index, source.completedFertility().index], [[], []]);
    assert.doesNotMatch(String(source), /\bages?\b/);
  }
  assert.throws(() => forecast.atAge(0), /only the TFRs/);
});

test('a forecast is scored on the TFR if it or the data have no ages', async () => {
  const byAge = madeUpSurface();
  const ofRates = (await freeze().fit(byAge.until(1999))).forecast({ horizon: 5, draws: 100 });
  for (const result of [score(forecast, tfrs), score(forecast, byAge), score(ofRates, tfrs)]) {
    assertClose(result.tfrMae, frozenError(1999), 1e-12);
    assert.deepEqual([result.cells, result.rateRmse], [[], NaN]);
    assert.match(String(result), /2000–2004, TFRs only\nmodel +TFR MAE +in 50%/);
  }
  assert.throws(() => score(forecast, tfrs, { ages: [15, 44] }), /only the TFRs/);
});

test('a back-test of TFRs scores, compares and reports the TFR alone', async () => {
  const design = { origins: [1995, 2000], horizon: 5, threads: 1 };
  const result = await backtest({ a: 'freeze', b: 'freeze' }, { data: [tfrs], ...design });
  const { tfrMae, rateRmse, cohortMape, failed } = result.scoresOf('a');
  assertClose(tfrMae, mean(design.origins.map(frozenError)), 1e-12);
  assert.deepEqual([rateRmse, cohortMape, failed], [undefined, undefined, 0]);
  assert.deepEqual([result.compare('a', 'b').score, result.by('age')], ['tfrMae', []]);
  const [main] = /<main>.*<\/main>/s.exec((await backtestFiles(result)).get('report.html'));
  assert.match(main, /TFR error by population/);
  assert.doesNotMatch(main, /\bages?\b|cohort|RMSE|NaN/i);

  const data = [tfrs, madeUpSurface({ population: 'OTHER' })];
  const mixed = await backtest(['freeze'], { data, ...design });
  assert.equal(mixed.failures().length, 0);
  assert.match((await backtestFiles(mixed)).get('report.html'), /Rate RMSE by age/);
});
