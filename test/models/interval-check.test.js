import assert from 'node:assert/strict';
import { test } from 'node:test';
import { backtest, loadAll, sevcikova } from 'lexis-lab';
import { serialExecutor } from '#lib/core/executor.js';
import { surfaceOfTfr } from '#lib/demography/tfr-only.js';
import { HORIZONS, intervalWarnings, USUAL_SPANS } from '#lib/models/framework/interval-check.js';
import { normalQuantile } from '#lib/numerics/special.js';
import { quantile, range } from '#lib/numerics/vectors.js';
import { assertClose } from '../support/assert.js';
import { needsData, realFile } from '../support/real-data.js';
import { bellRate, madeUpSurface } from '../support/surfaces.js';

const observed = madeUpSurface();

/** The warnings on draws whose ln TFR and mean age have these 80% spans, each a function of h. */
function warningsOn(tfrSpan, ageSpan, { count = 200, horizon = 30, surface = observed } = {}) {
  const schedule = (z, h) =>
    surface.ages.map(
      (age) =>
        Math.exp(z * tfrSpan(h)) *
        (surface.source.tfrOnly ? 6 : bellRate(2009, age - z * ageSpan(h))),
    );
  const draws = range(1, count).flatMap((i) => {
    const z = normalQuantile((i - 0.5) / count) / (2 * normalQuantile(0.9));
    return range(1, horizon).flatMap((h) => schedule(z, h));
  });
  const parts = { model: 'toy', observed: surface, horizon, draws: Float64Array.from(draws) };
  return intervalWarnings(parts);
}
const fairTfr = (h) => 0.11 * Math.sqrt(h);
const fairAge = (h) => 0.12 * h;

test('intervals like the real errors pass, and those far from them are named', () => {
  assert.deepEqual(warningsOn(fairTfr, fairAge), []);
  assert.match(
    warningsOn((h) => 3 * fairTfr(h), fairAge).join(),
    /^toy, TEST: the 80% interval of the TFR in 2039, .* is too wide to use: 29\d% .* fewer years/,
  );
  const stalls = (h) => Math.min(0.27, fairTfr(h));
  assert.match(warningsOn(stalls, fairAge).join(), /TFR in 2039, .* too narrow .* point forecast/);
  assert.deepEqual(warningsOn(stalls, fairAge, { horizon: 19 }), []);
  const sureAtFirst = (h) => (h > 1 ? fairAge(h) : 0);
  assert.match(warningsOn(fairTfr, sureAtFirst).join(), /mean age in 2010, .* too narrow/);
});

test('high fertility has its own spans, and TFRs alone have no mean age', () => {
  const surface = surfaceOfTfr({ population: 'HIGH', firstYear: 2008, tfr: [6, 6] });
  const steady = (h) => 0.045 * h;
  assert.deepEqual(warningsOn(steady, fairAge, { surface }), []);
  assert.match(warningsOn(steady, fairAge).join(), /too wide/);
});

test('few draws, or few ages, are not judged', () => {
  const none = () => 0;
  assert.equal(warningsOn(none, none).length, 2);
  assert.deepEqual(warningsOn(none, none, { count: 99 }), []);
  assert.deepEqual(warningsOn(none, none, { surface: observed.withAges(25, 35) }), []);
});

test("a forecast announces the warning, a paper's only carries it, and a back-test has none", async () => {
  const heard = async (settings, options) => {
    const shown = [];
    const fit = await sevcikova(settings).fit(observed, { reference: [], onWarning() {} });
    const { warnings } = fit.forecast({ ...options, onWarning: (text) => shown.push(text) });
    return [shown, warnings].map((list) => list.some((text) => /mean age.*too narrow/.test(text)));
  };
  assert.deepEqual(await heard({}), [true, true]);
  assert.deepEqual(await heard({ preset: 'paper' }), [false, true]);
  assert.deepEqual(await heard({}, { checkIntervals: false }), [false, false]);
  const options = { data: [observed], reference: [], origins: [1995], executor: serialExecutor };
  assert.equal((await backtest(['myrskyla'], options)).scoresOf('myrskyla').warned, 0);
});

test("the UN's spans at low fertility are also the HFD's", needsData('asfrRR.txt'), async () => {
  const surfaces = (await loadAll(realFile('asfrRR.txt'))).map((each) => each.since(1950));
  const [low] = USUAL_SPANS;
  for (const [k, h] of HORIZONS.entries()) {
    const errors = surfaces.flatMap((surface) => {
      const [tfr, meanAge] = [surface.tfr(), surface.meanAge()];
      return tfr.index
        .filter((year) => tfr.index.includes(year + h) && tfr.at(year) < low.below)
        .map((year) => ({
          tfr: Math.log(tfr.at(year + h) / tfr.at(year)),
          meanAge: meanAge.at(year + h) - meanAge.at(year),
        }));
    });
    for (const measure of ['tfr', 'meanAge']) {
      const values = errors.map((each) => each[measure]);
      const span = quantile(values, 0.9) - quantile(values, 0.1);
      // The populations differ, and the thresholds are a factor of two or more from the spans.
      assertClose(span / low[measure][k], 1, 0.25, `${measure} at ${h}`);
    }
  }
});
