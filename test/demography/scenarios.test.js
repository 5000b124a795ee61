import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { Forecast, freeze, givenTfr, mean, Random, range, sd } from 'lexis-lab';
import { assertClose } from '../support/assert.js';
import { madeUpSurface, madeUpTfrs } from '../support/surfaces.js';

const QUIET = { onWarning() {} };
const observed = madeUpSurface({ firstAge: 20, lastAge: 39 });
const STEP = 0.02;
const tfrsIn = (forecast, year) =>
  range(0, forecast.drawCount - 1).map((draw) =>
    forecast.ages.reduce(
      (total, age) =>
        total + forecast.draws[draw * forecast.point.length + forecast.index(year, age)],
      0,
    ),
  );

/** Ten years in which the root of the TFR walks from 1.3. A higher one is younger by `tilt`. */
function walk({ draws = 4000, tilt = 0, seed = 1 } = {}) {
  const random = new Random(seed);
  const schedule = (root) =>
    observed.ages.map((age) => (root + tilt * (root - 1.3) * (29.5 - age)) ** 2 / 20);
  const path = (step) => {
    let root = 1.3;
    return range(1, 10).flatMap(() => schedule((root += step())));
  };
  return new Forecast({
    model: 'walk',
    observed,
    horizon: 10,
    draws: Float64Array.from(range(1, draws).flatMap(() => path(() => STEP * random.normal()))),
    point: Float64Array.from(path(() => 0)),
  });
}

test('a random walk that is given one year becomes a Brownian bridge, and then walks on', () => {
  const scenario = givenTfr(walk(), { 2015: 1.24 ** 2 });
  for (const h of [1, 3, 5, 8, 10]) {
    const roots = tfrsIn(scenario, 2009 + h).map(Math.sqrt);
    const centre = 1.3 - 0.01 * Math.min(h, 6);
    const spread = STEP * Math.sqrt(h < 6 ? (h * (6 - h)) / 6 : h - 6);
    // The slope's own error adds to that of the mean, 1.2 sds from the draws' centre.
    const error = (spread * Math.hypot(1, 1.2)) / Math.sqrt(4000);
    assertClose(mean(roots), centre, 4 * error);
    assertClose(Math.sqrt(scenario.tfr().at(2009 + h).mean), centre, 4 * error);
    assertClose(sd(roots), spread, (4 * spread) / Math.sqrt(8000));
  }
  assert.deepEqual(scenario.warnings, []);
  assert.equal(scenario.assumptions.givenTfr2015, 1.24 ** 2);
  assert.match(scenario.notes[0], /scenario.*1\.5376 in 2015/);
});

test('the age pattern responds as the draws say, by the share asked for', () => {
  const forecast = walk({ tilt: 0.2, draws: 1000 });
  // To first order, the mean age rises by twice the ages' variance times the relative tilt.
  const rise = (2 * 33.25 * 0.2 * 0.06) / 1.24;
  for (const ageResponse of [0, undefined, 1]) {
    const scenario = givenTfr(forecast, { 2015: 1.24 ** 2 }, { ageResponse });
    assertClose(scenario.meanAge().at(2015).mean - 30, (ageResponse ?? 0.5) * rise, 0.03 * rise);
  }
});

test('every draw meets any TFRs, with no rate below zero, and the forecast is left as it was', () => {
  const tfrs = fc.dictionary(
    fc.integer({ min: 2010, max: 2019 }).map(String),
    fc.double({ min: 0.1, max: 12, noNaN: true }),
    { minKeys: 1 },
  );
  fc.assert(
    fc.property(tfrs, fc.integer({ min: 1, max: 40 }), (given, draws) => {
      const forecast = walk({ draws, tilt: 0.2, seed: draws });
      const before = forecast.draws.slice();
      const scenario = givenTfr(forecast, given, QUIET);
      for (const [year, tfr] of Object.entries(given)) {
        for (const drawn of tfrsIn(scenario, +year)) assertClose(drawn, tfr, 1e-12);
        assertClose(scenario.tfr().at(+year).mean, tfr, 1e-12);
      }
      assert.ok(scenario.draws.every((rate) => rate >= 0));
      assert.deepEqual(forecast.draws, before);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('one draw is scaled in proportion between the given years, and the scenario says so', () => {
  const warnings = [];
  const forecast = walk({ draws: 1 });
  const scenario = givenTfr(
    forecast,
    { 2011: 1.69 * 4, 2013: 1.69 },
    { onWarning: (warning) => warnings.push(warning) },
  );
  [2, 4, 2, 1, 1].forEach((factor, i) =>
    assertClose(scenario.tfr().at(2010 + i).mean, 1.69 * factor, 1e-12),
  );
  assert.match(warnings.join(), /fewer than 20 draws.*in proportion/);
  assert.deepEqual(scenario.warnings, warnings);
});

test('a TFR far outside the draws is met with a warning, and does not run away afterwards', () => {
  const scenario = givenTfr(walk({ draws: 500, tilt: 0.2 }), { 2010: 3 }, QUIET);
  assert.match(scenario.warnings.join(), /far outside what walk forecasts/);
  assertClose(scenario.tfr().at(2019).mean, 3, 0.15);
});

test('a draw with no births takes the last observed age pattern', () => {
  const empty = new Forecast({ model: 'none', observed, horizon: 2, draws: new Float64Array(40) });
  const scenario = givenTfr(empty, { 2011: 1 }, QUIET);
  assertClose(scenario.meanAge().at(2011).mean, observed.meanAge().at(2009), 1e-9);
});

test('a scenario of a scenario meets both, and a closed form no longer applies', async () => {
  const forecast = (await freeze().fit(madeUpSurface({ women: 5000 }))).forecast({ horizon: 20 });
  const tfr = forecast.tfr().at(2010).mean;
  const both = givenTfr(givenTfr(forecast, { 2010: tfr }), { 2025: 0.9 * tfr });
  assertClose(both.tfr().at(2010).q975, tfr, 1e-12);
  assertClose(both.tfr().at(2025).q025, 0.9 * tfr, 1e-12);
  assert.equal(both.notes.filter((note) => /scenario/.test(note)).length, 1);
  const family = (each) => each.completedFertility().at(1985).mean;
  assert.ok(family(both) < family(forecast));
});

test('TFRs alone can be given too', async () => {
  const forecast = (await freeze().fit(madeUpTfrs())).forecast({ horizon: 10 });
  assertClose(givenTfr(forecast, { 2015: 1.5 }, QUIET).tfr().at(2015).q10, 1.5, 1e-12);
});

test('impossible scenarios are refused with their cause', () => {
  const forecast = walk({ draws: 2 });
  for (const [tfrs, message, options] of [
    [{ 2009: 1.5 }, /2009, which is past.*from 2010.*surface\.until/],
    [{ 2030: 1.5 }, /ends in 2019.*horizon of 21/],
    [{ 2012: 0 }, /2012 is 0: give a number/],
    [{ 2012: NaN }, /2012 is NaN/],
    [{ 2012: '1.5' }, /2012 is "1.5"/],
    [{ soon: 1.5 }, /"soon": name a year/],
    [{}, /needs TFRs by year/],
    [[1.5], /needs TFRs by year/],
    [{ 2012: 1.5 }, /ageResponse is 2/, { ageResponse: 2 }],
  ]) {
    assert.throws(() => givenTfr(forecast, tfrs, options), { name: 'InputError', message });
  }
  assert.throws(() => givenTfr(observed, { 2012: 1 }), /takes a forecast first/);
});
