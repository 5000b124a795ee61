import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { forecastBirths, Women } from '#lib/demography/births/index.js';
import { Forecast } from '#lib/demography/forecast.js';
import { Surface } from '#lib/demography/surface.js';
import { range, sd, sum } from '#lib/numerics/vectors.js';
import { assertClose, inputError } from '../support/assert.js';
import { scaledForecast } from '../support/forecasts.js';
import { bellRate, madeUpSurface, madeUpTfrs } from '../support/surfaces.js';

const rateAt = (age) => bellRate(1990, age);
const grid = (years, ages, cell) => years.flatMap((year) => ages.map((age) => cell(year, age)));

/** A surface with steady rates, whose women are `count(year, age)`. */
function surfaceOf(count, { firstYear = 1970, ages = range(12, 55), ...more } = {}) {
  const years = range(firstYear, 2009);
  return new Surface({
    ...{ population: 'TEST', firstYear, firstAge: ages[0], lastAge: ages.at(-1) },
    births: grid(years, ages, (year, age) => rateAt(age) * count(year, age)),
    exposure: grid(years, ages, count),
    ...more,
  });
}

function womenOf(count, years, ages = range(12, 55), more = {}) {
  return new Women({ years, firstAge: ages[0], counts: grid(years, ages, count), ...more });
}

const without = (surface, ...grids) =>
  new Surface({ ...surface.toData(), ...Object.fromEntries(grids.map((key) => [key, undefined])) });

/** A stable population: each cohort is 1% larger than the last, and loses 0.4% a year. */
const stable = (year, age) => 1e4 * 1.01 ** (year - age - 1970) * 0.996 ** age;
const stableBirths = (year, ages = range(12, 55)) =>
  sum(ages.map((age) => rateAt(age) * stable(year, age)));
const observed = surfaceOf(stable);
const ratesOnly = without(observed, 'births', 'exposure');
const steady = (surface, horizon = 60) => scaledForecast(surface, horizon, [1]);
const points = (births, span) => births.byYear(span).marginals.map(({ mean }) => mean);

function assertStable(births, share = 1e-9, ages = undefined) {
  const ratios = points(births).map((count, i) => count / stableBirths(births.years[i], ages));
  assertClose(
    ratios,
    births.years.map(() => 1),
    share,
    'births over those of the stable population',
  );
}

test('a stable population goes on growing at its own rate, for two generations', () => {
  const births = forecastBirths(steady(observed));
  assertStable(births);
  assertClose(births.womenPoint[births.forecast.index(2060, 30)], stable(2060, 30), 1e-6);
  assertClose(births.byYear().observed.at(1980), stableBirths(1980), 1e-8);
  assert.deepEqual(births.warnings, []);
});

test('it does so from every source of women, and in both shapes by calendar year', () => {
  const past = range(1990, 2009);
  for (const women of [
    womenOf(stable, past),
    womenOf(stable, past, range(0, 80)),
    womenOf(stable, range(1970, 2006)),
    womenOf(stable, range(2000, 2020), range(0, 55)),
    womenOf(stable, range(2010, 2100)),
  ]) {
    assertStable(forecastBirths(steady(ratesOnly), { women }));
  }
  assertStable(forecastBirths(steady(surfaceOf(stable, { shape: 'VV' }))));
  assertStable(forecastBirths(steady(without(observed, 'births'))));
  // The women at the rarest ages are those of the nearest age in these two.
  assertStable(forecastBirths(steady(without(observed, 'exposure'))), 1e-3);
  assertStable(
    forecastBirths(steady(observed), { women: womenOf(stable, past, range(15, 49)) }),
    1e-3,
  );
});

test('a forecast of fewer ages gives the births at those ages, and says so', () => {
  const births = forecastBirths(steady(observed).withAges(20, 34));
  assertStable(births, 1e-9, range(20, 34));
  assert.match(births.warnings[0], /only those to mothers aged 20–34/);
});

test("a file's other level does not pass for migration", () => {
  const women = womenOf((year, age) => 1.1 * stable(year, age), [2009]);
  const births = forecastBirths(steady(observed, 10), { women });
  assertClose(points(births).at(-1), 1.1 * stableBirths(2019), 1e-6);
});

test('women by completed age are moved half a year for a forecast by age reached', () => {
  const forecast = steady(new Surface({ ...ratesOnly.toData(), shape: 'VV' }), 1);
  const women = womenOf((_, age) => 100 * age, [2010], range(0, 60));
  assert.equal(forecastBirths(forecast, { women }).womenPoint[forecast.index(2010, 30)], 2950);
});

test('daughters become mothers within their own draw', () => {
  const [low, high] = [0.5, 2].map((factor) => {
    const forecast = scaledForecast(observed, 40, [1, factor]);
    const { womenDraws } = forecastBirths(forecast);
    return (draw, year, age) =>
      womenDraws[draw * forecast.point.length + forecast.index(year, age)];
  });
  const ratio = (year, age) => high(1, year, age) / low(1, year, age);
  assert.equal(high(0, 2049, 20), low(0, 2049, 20), 'another draw is not touched');
  assert.equal(ratio(2021, 12), 1, 'girls who were born before the forecast');
  assertClose([ratio(2023, 12), ratio(2040, 29)], [4, 4], 1e-12);
});

test("young girls come from the file if it has them, and not from the source's births", () => {
  const doubled = (year, age) => stable(year, age) * (year - age === 2004 ? 2 : 1);
  const women = womenOf(doubled, range(1995, 2009), range(0, 55));
  const births = forecastBirths(steady(observed), { women });
  assertClose(births.womenPoint[births.forecast.index(2030, 26)], 2 * stable(2030, 26), 1e-6);
});

test('projected women are used as they are, in every draw', () => {
  const forecast = scaledForecast(observed, 5, [0.9, 1.1]);
  const count = (year, age) => stable(year, age) + 7 * (year - 2000) + age;
  const births = forecastBirths(forecast, { women: womenOf(count, range(2005, 2030)) });
  const women = grid(forecast.years, forecast.ages, count);
  assert.deepEqual([...births.womenDraws], [...women, ...women]);
  const byHand = forecast.years.map((year) =>
    sum(forecast.ages.map((age) => rateAt(age) * count(year, age))),
  );
  assertClose(
    births.draws,
    [0.9, 1.1].flatMap((factor) => byHand.map((n) => factor * n)),
    1e-8,
  );
  assert.match(births.notes[0], /2010–2014 are those of .* as they are/);
});

test('projected women who stop early are carried on, with errors from then only', () => {
  const forecast = scaledForecast(observed, 20, Array(20).fill(1));
  const births = forecastBirths(forecast, { women: womenOf(stable, range(2010, 2020)) });
  assertStable(births);
  assertClose(births.byYear().at(2020).sd, 0, 1e-9);
  assert.ok(births.byYear().at(2021).sd > 1);
  assert.match(
    births.notes.join(' '),
    /2010–2020 are those of.* The women of 2020 .* carried forward/,
  );
});

test('years between given ones are interpolated along cohorts, also after the own women', () => {
  const wavy = (year, age) => 1e4 + 1e3 * Math.sin(year - age) - 10 * age;
  assertClose(womenOf(wavy, [2010, 2015]).count(2012, 30), wavy(2012, 30), 1e-9);
  const forecast = steady(surfaceOf(wavy), 10);
  const births = forecastBirths(forecast, { women: womenOf(wavy, [2014, 2019]) });
  assertClose(births.womenPoint[forecast.index(2011, 30)], wavy(2011, 30), 1e-9);
});

test('the errors of the women grow with the horizon, and with their past changes', () => {
  const spreads = (count) => {
    const forecast = scaledForecast(surfaceOf(count), 10, Array(200).fill(1));
    const { draws } = forecastBirths(forecast);
    return [0, 9].map((row) => sd(draws.filter((_, i) => i % 10 === row).map(Math.log)));
  };
  const calm = spreads(stable);
  const rough = spreads((year, age) => stable(year, age) * (1 + 0.05 * Math.sin(year / 2)));
  assert.ok(calm[1] > 5 * calm[0]);
  assert.ok(rough[1] > 2 * calm[1]);
});

test('a seed gives one result', () => {
  const forecast = scaledForecast(observed, 10, [1, 1.1]);
  const [first, again, other] = [3, 3, 4].map((seed) => forecastBirths(forecast, { seed }).draws);
  assert.deepEqual(first, again);
  assert.notDeepEqual(first, other);
});

test('too little history gives finite births, with a warning', () => {
  const short = forecastBirths(steady(surfaceOf(stable, { firstYear: 2004 })));
  assert.match(short.warnings[0], /how many girls will reach age 12/);
  const census = forecastBirths(steady(ratesOnly), {
    women: womenOf(stable, [2009], range(0, 55)),
  });
  assert.match(census.warnings[0], /2009 only, so none are taken to die or migrate/);
  assert.ok([...short.draws, ...census.draws].every((count) => count > 0));
});

test('fast migration is carried on with a warning', () => {
  const booming = (year, age) => stable(year, age) * 1.05 ** age;
  assert.match(forecastBirths(steady(surfaceOf(booming))).warnings[0], /grown by 4.5% a year/);
});

test('a change with one cause is all put down to it', () => {
  const partsOf = (count, factor) => {
    const forecast = scaledForecast(
      surfaceOf(() => 100),
      1,
      [factor],
    );
    const change = forecastBirths(forecast, { women: womenOf(count, [2010]) }).change();
    return [change.women, change.ages, change.fertility];
  };
  const before = 100 * sum(range(12, 55).map(rateAt));
  assertClose(
    partsOf(() => 110, 1),
    [0.1 * before, 0, 0],
    1e-9,
  );
  assertClose(
    partsOf(() => 100, 0.8),
    [0, 0, -0.2 * before],
    1e-9,
  );
  const moved = (_, age) => ({ 15: 90, 28: 110 })[age] ?? 100;
  assertClose(partsOf(moved, 1), [0, 10 * (rateAt(28) - rateAt(15)), 0], 1e-9);
  // With two causes, each is weighed by the other's mean.
  assertClose(
    partsOf(() => 110, 0.8),
    [0.1 * 0.9 * before, 0, -0.2 * 1.05 * before],
    1e-9,
  );
});

test('in any population, births are rates times women, and groups and causes add up', () => {
  const property = fc.property(
    fc.record({
      seed: fc.nat(1000),
      women: fc.constantFrom(3, 200, 1e5),
      firstYear: fc.integer({ min: 1980, max: 2009 }),
      horizon: fc.integer({ min: 1, max: 40 }),
      shape: fc.constantFrom('RR', 'VV'),
    }),
    ({ horizon, ...options }) => {
      const surface = madeUpSurface(options);
      const forecast = scaledForecast(surface, horizon, [0, 0.7, 1.4]);
      const births = forecastBirths(forecast, { seed: options.seed });
      const tolerance = 1e-9 * options.women;
      assert.ok(births.womenDraws.every((count) => count >= 0 && count < Infinity));
      const products = forecast.draws.map((rate, i) => rate * births.womenDraws[i]);
      const byHand = range(0, 3 * horizon - 1).map((row) =>
        sum(products.slice(44 * row, 44 * row + 44)),
      );
      assertClose(births.draws, byHand, tolerance);

      const year = forecast.years.at(-1);
      const last = births.byYear().at(year).mean;
      assertClose(
        sum(Object.values(births.byAgeGroup()).map((group) => group.at(year).mean)),
        last,
        tolerance,
      );
      const [forth, back] = [births.change(2009, year), births.change(year, 2009)];
      assertClose(forth.total, last - births.byYear().observed.at(2009), tolerance);
      assertClose(forth.women + forth.ages + forth.fertility, forth.total, tolerance);
      for (const part of ['women', 'ages', 'fertility'])
        assertClose(back[part], -forth[part], tolerance);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test('impossible requests are refused with their cause', () => {
  const forecast = steady(observed, 10);
  const given =
    (...parts) =>
    () =>
      forecastBirths(forecast, { women: womenOf(...parts) });
  const years = range(2000, 2020);
  const times = (factor) => (year, age) => factor * stable(year, age);
  const holed = (year, age) => (year === 2015 && age === 33 ? NaN : stable(year, age));
  const tfrs = new Forecast({
    model: 'flat',
    observed: madeUpTfrs(),
    horizon: 1,
    draws: Float64Array.of(2),
  });
  for (const [request, message] of [
    [() => forecastBirths(steady(ratesOnly)), /only the rates of TEST.*`women`/],
    [() => forecastBirths(tfrs), /only the TFRs/],
    [() => forecastBirths(steady(surfaceOf(stable, { shape: 'VH' }))), /VH.*shape: 'RR'/],
    [() => forecastBirths(forecast, { women: 'women.csv' }), /loadWomen/],
    [() => forecastBirths(forecast, { seed: -1 }), /seed is -1/],
    [given(stable, range(1970, 1990)), /are for 1970–1990, and the forecast starts in 2010/],
    [given(stable, range(2030, 2040)), /are for 2030–2040/],
    [
      () => forecastBirths(steady(ratesOnly), { women: womenOf(stable, [2012]) }),
      /includes 2009 or 2010/,
    ],
    [given(stable, years, range(20, 55)), /no women aged 19 in 2010/],
    [given(stable, years, range(60, 80)), /no women aged 2\d in 2010/],
    [given(holed, years), /no women aged 33 in 2015/],
    [given(times(0.001), years), /0.00100 times the women.*not in thousands/],
    [given(times(2), years), /2 times the women.*without men/],
    [given(times(0), years), /no women at all/],
    [
      given(stable, years, undefined, { population: 'ITA' }),
      /those of ITA, and the forecast is of TEST/,
    ],
    [given(times(-1), years), /women in 2000 at age 12/],
    [given(stable, [2010, 2005]), /A year of the women is 2005/],
    [() => forecastBirths(forecast).change(1900), /no births and women for 1900/],
    [() => forecastBirths(forecast).byYear({ fromAge: 60 }), /fromAge is 60/],
  ]) {
    assert.throws(request, inputError(message));
  }
});
