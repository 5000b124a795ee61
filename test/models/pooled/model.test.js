import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';

import { freeze, pooled, Surface } from 'lexis-lab';
import { surfaceOfTfr } from '#lib/demography/tfr-only.js';
import { SHIPPED_YEARS } from '#lib/models/pooled/parameters.js';
import { SHIPPED } from '#lib/models/pooled/shipped.generated.js';

import { dot, mean, range, sd, sum } from '#lib/numerics/vectors.js';
import { assertClose, inputError } from '../../support/assert.js';
import { bellRate, madeUpSurface } from '../../support/surfaces.js';
import { recent, wandering } from './support.js';

const quiet = { onWarning() {} };
const forecastOf = async (surface, options = { horizon: 10, draws: 20 }) =>
  (await pooled().fit(surface, quiet)).forecast(options);

test('trained on populations with momentum, it beats freeze and covers new ones', async () => {
  const reference = range(1, 20).map((seed) => wandering(seed, 1999));
  const cases = [];
  for (const seed of range(101, 220)) {
    const truth = wandering(seed);
    const [ours, frozen] = await Promise.all(
      [pooled(), freeze()].map(async (model) =>
        (await model.fit(truth.until(1999), { reference, seed, ...quiet })).forecast({
          horizon: 3,
          draws: 100,
        }),
      ),
    );
    const tfr = truth.tfr().at(2002);
    const [lower, upper] = ours.tfr().interval(2002, 0.8);
    const errorOf = (forecast) => Math.abs(forecast.tfr().at(2002).mean - tfr);
    cases.push({ gain: errorOf(frozen) - errorOf(ours), covered: lower < tfr && tfr < upper });
  }
  const gains = cases.map(({ gain }) => gain);
  assert.ok(mean(gains) > (2 * sd(gains)) / Math.sqrt(cases.length));
  const coverage = mean(cases.map(({ covered }) => Number(covered)));
  assertClose(coverage, 0.8, 3 * Math.sqrt(0.16 / cases.length));
});

test('what follows the jump-off, in any population, changes nothing', async () => {
  const forecastWith = async (later) => {
    const all = range(1, 4).map((seed) => {
      const surface = wandering(seed);
      const rates = surface.rates.map((rate, i) => (i < surface.index(1996, 12) ? rate : later));
      return new Surface({ ...surface.toData(), rates });
    });
    const fit = await pooled().fit(all[0].until(1995), { reference: all });
    assert.match(fit.notes[0], /on the reference: 4 populations, 1965–1995/);
    return fit.forecast({ horizon: 12, draws: 5 }).draws;
  };
  assert.deepEqual(await forecastWith(0.01), await forecastWith(0.2));
});

test('the same surfaces train once, and other ones train again', async () => {
  const reference = range(1, 3).map((seed) => wandering(seed, 1999));
  const trainedOn = async (surfaces) =>
    (await pooled().fit(reference[0], { reference: surfaces, ...quiet })).state.parts.level
      .parameters;
  const first = await trainedOn(reference);
  assert.equal(await trainedOn([...reference]), first);
  assert.equal((await trainedOn([...reference, wandering(4, 1999)])).populations, 4);
});

test('a reference of constant rates gives their own level as the long run, and no NaN', async () => {
  const rate = (_, age) => bellRate(1990, age);
  const reference = range(1, 3).map((n) => madeUpSurface({ population: `P${n}`, rate }));
  const longRunTfr = reference[0].tfr().at(1990);
  const fit = await pooled({ training: 'reference', longRunTfr }).fit(reference[0], { reference });
  assertClose(fit.forecast({ draws: 5 }).rate(2030, 30).mean, bellRate(1990, 30), 1e-6);
});

test('the shipped coefficients saw nothing after the jump-off, or it says so', async () => {
  const fitTo = (lastYear, settings) =>
    pooled(settings).fit(recent({ lastYear }), { reference: [], ...quiet });
  assert.equal(SHIPPED.ages.at(-1).lastYear, SHIPPED_YEARS.last);
  for (const year of range(SHIPPED_YEARS.first, 2025)) {
    const { warnings, notes } = await fitTo(year);
    assert.deepEqual(warnings, []);
    assert.match(notes[0], new RegExp(`TFR are the shipped ones: .*–${Math.min(year, 2023)}`));
    assert.ok(Number(/–(\d+)/.exec(notes[1])[1]) <= year);
    assert.match(notes[2], /Human Fertility Database.*United Nations/);
  }
  assert.match((await fitTo(SHIPPED_YEARS.first - 1)).warnings[0], /have seen the future/);
  await assert.rejects(fitTo(2020, { training: 'reference' }), inputError(/too few by 2020/));
});

test('it says where the horizon passes what was tested, and completes the cohorts', async () => {
  const fit = await pooled().fit(recent());
  const near = fit.forecast({ horizon: 30, draws: 5 });
  const far = fit.forecast({ horizon: 150, draws: 50 });
  assert.equal(near.notes.length, 1);
  assert.match(far.notes[1], /After 2050/);
  assert.deepEqual(far.point.subarray(0, near.point.length), near.point);
  assert.ok(far.completedFertility().index.includes(2005));
});

/** A population whose TFR has moved by `pace` a year, to `tfr` in 2023. */
function arrivingAt(tfr, pace = 0, options = {}) {
  const total = sum(range(12, 55).map((age) => bellRate(2010, age)));
  const rate = (year, age) => (tfr / total) * Math.exp(pace * (year - 2023)) * bellRate(2010, age);
  return recent({ lastYear: 2023, rate, ...options });
}

const tfrDraws = ({ draws, drawCount, point, ages }) =>
  range(1, drawCount).map((n) =>
    sum(draws.subarray(n * point.length - ages.length, n * point.length)),
  );

test('the long-run level is stated, is uncertain, and can be set', async () => {
  const forecastTo = async (longRunTfr, from) =>
    (await pooled({ longRunTfr }).fit(arrivingAt(from))).forecast({ horizon: 150, draws: 5 });
  const { assumptions, notes } = await forecastTo(undefined, 1.2);
  assert.equal(assumptions.longRunTfr, SHIPPED.level.at(-1).longRun.tfr);
  assert.ok(assumptions.longRunTfrQ10 < 0.9 * assumptions.longRunTfr);
  assert.match(notes[0], /^The long-run TFR is 1\.\d\d \(80% interval/);
  for (const level of [1, 1.4, 2.1]) {
    for (const from of [0.8, 2.5]) {
      const forecast = await forecastTo(level, from);
      assertClose(forecast.tfr().at(2173).mean, level, 0.05 * level);
      assert.match(forecast.notes[0], /as it was set/);
    }
  }
  assert.throws(() => pooled({ longRunTfr: 17 }), inputError(/longRunTfr .* "17"/));
});

test('there is no seam between high and low fertility', async () => {
  const ends = [];
  for (const step of range(0, 45)) {
    const forecast = await forecastOf(arrivingAt(0.8 * 1.05 ** step, -0.01), {
      horizon: 30,
      draws: 1,
    });
    ends.push([2033, 2053].map((year) => Math.log(forecast.tfr().at(year).mean)));
  }
  // A start that is 5% higher ends higher, and by no more than twice that.
  for (const [i, end] of ends.slice(1).entries()) {
    end.forEach((logTfr, year) => assertClose(logTfr - ends[i][year], 0.049, 0.049));
  }
  assert.ok(ends.at(-1)[1] < Math.log(5.5), 'a TFR of 7.2 falls');
});

test('the lowest fertility can fall further, even while it is rising', async () => {
  for (const [tfr, pace] of [
    [0.6, 0],
    [0.8, 0.04],
    [1.2, 0.03],
  ]) {
    const forecast = await forecastOf(arrivingAt(tfr, pace), { horizon: 10, draws: 1000 });
    assert.ok(forecast.tfr().at(2033).q10 < tfr, `from ${tfr}`);
  }
});

test('in one draw, two populations share part of their errors, and not all', async () => {
  const logDraws = async (tfr, seed) => {
    const logs = tfrDraws(await forecastOf(arrivingAt(tfr), { horizon: 5, draws: 2000, seed })).map(
      Math.log,
    );
    return logs.map((value) => (value - mean(logs)) / sd(logs));
  };
  const first = await logDraws(1.5, 1);
  const [together, apart] = [
    dot(first, await logDraws(1.6, 1)),
    dot(first, await logDraws(1.6, 2)),
  ];
  const error = 4 / Math.sqrt(2000);
  assertClose(apart / 2000, 0, error);
  assert.ok(together / 2000 > error && together / 2000 < 0.6);
});

test('a small population gets the noise that its counts call for, however smooth its rates', async () => {
  const women = 100;
  const smooth = arrivingAt(1.5);
  const counted = new Surface({ ...smooth.toData(), exposure: smooth.rates.map(() => women) });
  const sdOf = async (surface) =>
    sd(tfrDraws(await forecastOf(surface, { horizon: 1, draws: 1000 })));
  // Next year's births alone give the TFR a Poisson variance of TFR / women.
  const poisson = Math.sqrt(1.5 / women);
  assert.ok((await sdOf(smooth)) < poisson / 2);
  assertClose((await sdOf(counted)) / poisson, 1.35, 0.35);
});

test('TFRs alone give much the same forecast as rates by age', async () => {
  for (const level of [1.3, 5]) {
    const whole = arrivingAt(level, -0.01);
    const tfr = whole.years.map((year) => whole.tfr().at(year));
    const alone = surfaceOfTfr({ population: 'TEST', firstYear: whole.firstYear, tfr });
    const [first, second] = await Promise.all(
      [whole, alone].map(async (each) =>
        (await forecastOf(each, { horizon: 10, draws: 1000 })).tfr().at(2033),
      ),
    );
    assertClose(first.mean / second.mean, 1, 0.05);
    // Each sd of 1,000 Student-t draws has a relative error of 4.5%.
    assertClose(first.sd / second.sd, 1, 4 * 0.045 * Math.SQRT2);
  }
});

test('ages 15–44 give nearly the forecast that all ages give', async () => {
  const whole = recent({ women: 1e5 });
  const part = await forecastOf(whole.withAges(15, 44));
  assertClose(part.point, (await forecastOf(whole)).withAges(15, 44).point, 0.001);
});

test('it fills gaps, drops ages never observed, and refuses part of a schedule', async () => {
  const isMissing = (year, age) => year === 2017 || age > 50 || (year === 2020 && age === 14);
  const rate = (year, age) => (isMissing(year, age) ? NaN : bellRate(year, age));
  const forecast = await forecastOf(recent({ rate }));
  assert.match(forecast.warnings[0], /2020 has no rate at age 14/);
  assertClose(forecast.point, (await forecastOf(recent())).withAges(12, 50).point, 0.001);
  await assert.rejects(pooled().fit(recent({ lastAge: 35 })), inputError(/ages 20–39/));
});

test('it warns of a TFR unlike any that it learnt from', async () => {
  const forecast = await forecastOf(recent({ rate: (year, age) => 7 * bellRate(year, age) }));
  assert.match(forecast.warnings[0], /outside the .* that the model learnt from/);
});

test('any population, however small, short or odd, gets rates that are not negative', async () => {
  const settings = fc.record({
    women: fc.constantFrom(undefined, 5, 100, 1e6),
    firstYear: fc.integer({ min: 2000, max: 2018 }),
    firstAge: fc.integer({ min: 10, max: 20 }),
    lastAge: fc.integer({ min: 39, max: 60 }),
    shape: fc.constantFrom('RR', 'VH', 'VV'),
    level: fc.constantFrom(0, 0.3, 1, 4),
  });
  const property = fc.asyncProperty(settings, async ({ level, ...made }) => {
    const surface = recent({ ...made, rate: (year, age) => level * bellRate(year, age) });
    const forecast = await forecastOf(surface, { horizon: 25, draws: 5 });
    assert.deepEqual(forecast.ages, surface.ages);
    assert.ok([...forecast.point, ...forecast.draws].every((rate) => rate >= 0));
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});
