// A small part of the back-tests of docs/accuracy.md, so that accuracy cannot slip unseen.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { backtest, loadAll, pooled, range } from 'lexis-lab';
import { needsData, realFile } from '../../support/real-data.js';

const quiet = { onWarning() {}, onProgress() {} };

function assertWithin(value, lowest, highest, what) {
  assert.ok(value >= lowest && value <= highest, `${what} is ${value}`);
}

test(
  'from 2014–2018 it beats freeze, and its 80% intervals hold',
  needsData('hfd-2025'),
  async () => {
    const data = await loadAll(realFile('hfd-2025'));
    const options = { data, reference: [], origins: range(2014, 2018), horizon: 5, ...quiet };
    const [ours, frozen] = (await backtest(['pooled', 'freeze'], options)).summary();
    assert.equal(ours.failed, 0);
    assertWithin(ours.rateRmse / frozen.rateRmse, 0, 0.85, 'the share of rate RMSE');
    assertWithin(ours.tfrMae / frozen.tfrMae, 0, 0.92, 'the share of TFR MAE');
    for (const score of ['coverage80', 'tfrCoverage80', 'cohortCoverage80']) {
      assertWithin(ours[score], 0.72, 0.88, score);
    }
  },
);

test('trained to 2010, it beats freeze over ten years', needsData('hfd-2025'), async () => {
  const data = await loadAll(realFile('hfd-2025'));
  const options = { data, reference: data, origins: [2010], ...quiet };
  const [ours, frozen] = (await backtest(['pooled', 'freeze'], options)).summary();
  assertWithin(ours.rateRmse / frozen.rateRmse, 0, 0.8, 'the share of rate RMSE');
  assertWithin(ours.tfrMae / frozen.tfrMae, 0, 0.92, 'the share of TFR MAE');
});

test(
  "trained on the UN's TFRs to 2008, it forecasts the world",
  needsData('wpp/2022/tfr.txt'),
  async () => {
    const data = await loadAll(realFile('wpp/2022/tfr.txt'));
    const options = { data, reference: data, origins: [2008], horizon: 13, ...quiet };
    const [ours, frozen] = (await backtest(['pooled', 'freeze'], options)).summary();
    assertWithin(ours.tfrMae / frozen.tfrMae, 0, 0.6, 'the share of TFR MAE');
    assertWithin(ours.tfrCoverage80, 0.74, 0.86, 'the coverage');
  },
);

test(
  'today, no TFR of 1.3 or less is sure to rise, and none warns',
  needsData('wpp/2024'),
  async () => {
    const world = await loadAll(realFile('wpp/2024'));
    const lowest = world.filter((surface) => surface.tfr().at(2023) <= 1.3);
    assert.ok(lowest.length > 20);
    for (const surface of lowest) {
      const forecast = (await pooled().fit(surface, quiet)).forecast({ horizon: 10, ...quiet });
      assert.ok(forecast.tfr().at(2033).q10 < surface.tfr().at(2023), surface.name);
      assert.deepEqual(forecast.warnings, []);
    }
  },
);
