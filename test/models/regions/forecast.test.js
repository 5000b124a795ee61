import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { freeze, load, loadAll, pooled } from 'lexis-lab';
import { serialExecutor } from '#lib/core/executor.js';
import { forecastBirths, Women } from '#lib/demography/births/index.js';
import { Forecast } from '#lib/demography/forecast.js';
import { givenTfr } from '#lib/demography/scenarios/given-tfr.js';
import { Surface } from '#lib/demography/surface.js';
import { score, shareCovered } from '#lib/evaluation/score.js';
import { impliedWomen } from '#lib/models/regions/evidence.js';
import { towardsOwn } from '#lib/models/regions/own-course.js';
import { forecastRegions, wholeOf } from '#lib/models/regions/index.js';
import { workerExecutor } from '#lib/node/threads/executor.js';
import { dot, mean, range, sum } from '#lib/numerics/vectors.js';
import { scaledForecast } from '../../support/forecasts.js';
import { needsData, realFile } from '../../support/real-data.js';
import { inGroups, ratesAlone, simulatedAreas } from '../../support/regions.js';
import { madeUpSurface } from '../../support/surfaces.js';

const QUIET = { onWarning() {}, onProgress() {}, reference: [] };
const country = madeUpSurface({ firstYear: 1990, lastYear: 2014, firstAge: 15, lastAge: 49 });
const recent = country.since(2010);
const FACTORS = [0.8, 0.9, 1, 1.1, 1.3];
const wholeForecast = (regions) => scaledForecast(wholeOf(regions), 3, FACTORS);

function assertSame(actual, expected) {
  assert.equal(actual.length, expected.length);
  actual.forEach((value, i) =>
    assert.ok(
      Math.abs(value - expected[i]) <= 1e-9 * expected[i],
      `${value} is not ${expected[i]}`,
    ),
  );
}

/** A surface with some cells missing. */
function withGaps(surface, isMissing) {
  const blank = (grid) => grid.map((value, cell) => (isMissing(cell) ? NaN : value));
  return new Surface({ ...surface.toData(), rates: undefined, births: blank(surface.births) });
}

test("the regions' births add up to the whole's in every draw, in whatever order they come", async () => {
  const designs = fc.record({
    count: fc.integer({ min: 2, max: 5 }),
    fewest: fc.constantFrom(1, 30, 5000),
    firstYear: fc.constantFrom(2010, 2014),
    kind: fc.constantFrom('single', 'groups', 'gaps'),
    seed: fc.nat(1000),
  });
  const property = fc.asyncProperty(designs, async ({ count, fewest, firstYear, kind, seed }) => {
    const areas = simulatedAreas(country.since(firstYear), count, {
      fewest,
      most: 9 * fewest,
      seed,
    });
    const regions = areas.map((area, i) => {
      if (kind === 'gaps' && i === 0) return withGaps(area, (cell) => cell % 4 === 0);
      return kind === 'groups' ? inGroups(area) : area;
    });
    const whole = wholeForecast(regions);
    const parts = await forecastRegions(whole, regions, { seed, ...QUIET });
    const names = regions.map(({ name }) => name);
    const expected = forecastBirths(whole, { seed });
    assertSame(parts.birthDraws(...names), expected.draws);
    assertSame(
      whole.years.map((year) => sum(names.map((name) => parts.births(name).at(year).mean))),
      expected.byYear().marginals.map((each) => each.mean),
    );
    const reversed = await forecastRegions(whole, regions.toReversed(), { seed, ...QUIET });
    assert.equal(reversed.regions[0].population, names.at(-1));
    for (const name of names) {
      const { draws } = parts.forecast(name);
      assert.ok(draws.every((rate) => rate >= 0));
      assert.deepEqual(reversed.forecast(name).draws, draws);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 8 });
});

test("given women are used as they are, so the regions' rates average to the whole's at every age", async () => {
  const regions = simulatedAreas(recent, 3);
  const counts = regions.map((region, i) => region.exposure.at(-1) + i);
  const women = regions.map(({ population }, i) => {
    const years = range(2015, 2017);
    return new Women({ population, years, firstAge: 15, counts: Array(105).fill(counts[i]) });
  });
  const whole = wholeForecast(regions);
  const parts = await forecastRegions(whole, regions, { women, ...QUIET });
  const drawn = regions.map(({ name }) => parts.forecast(name).draws);
  const ratesIn = (cell) => drawn.map((draws) => draws[cell]);
  assertSame(
    whole.draws.map((_, cell) => dot(ratesIn(cell), counts) / sum(counts)),
    whole.draws,
  );
  assertSame([parts.birthDraws('Area 2')[0]], [counts[1] * sum(drawn[1].subarray(0, 35))]);

  const rates = regions.map(ratesAlone);
  const alone = await forecastRegions(wholeForecast(rates), rates, { women, ...QUIET });
  const own = alone.forecast('Area 2').draws.subarray(0, 35);
  assertSame([alone.birthDraws('Area 2')[0]], [counts[1] * sum(own)]);
  await assert.rejects(
    forecastRegions(whole, regions, { women: women.slice(1) }),
    /no women of Area 1: give the option `women` those of every region/,
  );
});

test("a region's summary is that of its draws, on any thread, and a scenario carries over", async () => {
  const regions = simulatedAreas(recent, 3, { fewest: 1e5, most: 1e6 });
  const own = (await freeze().fit(wholeOf(regions), QUIET)).forecast({
    horizon: 4,
    draws: 50,
    ...QUIET,
  });
  const whole = givenTfr(own, { 2018: own.tfr().at(2018).q10 });
  const [parts, elsewhere] = await Promise.all(
    [serialExecutor, workerExecutor].map((executor) =>
      forecastRegions(whole, regions, { ageGroups: true, executor, ...QUIET }),
    ),
  );
  const summary = parts.forecast('Area 2').summary({ ageGroups: true });
  assert.deepEqual(parts.get('Area 2').data, summary.data);
  assert.deepEqual(elsewhere.get('Area 2').data.rates, summary.data.rates);
  const usual = await forecastRegions(own, regions, QUIET);
  const ratios = (region, all) => region.point.map((rate, cell) => rate / all.point[cell]);
  assertSame(ratios(parts.forecast('Area 2'), whole), ratios(usual.forecast('Area 2'), own));
  assert.equal(parts.forecast('Total'), whole);
});

test('the noise of rates tells how many women they come from', () => {
  const [area] = simulatedAreas(country, 1, { fewest: 400, most: 400 });
  // Each tolerance is three sds of a variance that is estimated from so many cells.
  assert.ok(Math.abs(impliedWomen(area, country) / mean(area.exposure) - 1) < 0.4);
  assert.ok(Math.abs(impliedWomen(inGroups(area), country) / mean(area.exposure) - 1) < 0.9);
});

for (const [kind, as] of Object.entries({ counts: (area) => area, 'rates alone': ratesAlone })) {
  test(`from ${kind}, small areas' true rates are recovered, and their intervals hold`, async () => {
    const areas = simulatedAreas(country.since(1998), 24, { fewest: 100, most: 1000 });
    const regions = areas.map(as);
    // The whole's future is given, so that only the regional model is tested.
    const all = wholeOf(regions);
    const future = Array.from(all.since(2010).rates);
    const draws = Float64Array.from(range(1, 200).flatMap(() => future));
    const whole = new Forecast({ model: 'known', observed: all.until(2009), horizon: 5, draws });
    const parts = await forecastRegions(whole, regions, QUIET);
    const forecasts = areas.map(({ name }) => parts.forecast(name));

    const error = (ratesOf) =>
      mean(
        areas.flatMap(({ truth }, i) =>
          truth.schedule(2010).map((rate, age) => (rate - ratesOf(i)[age]) ** 2),
        ),
      );
    const model = error((i) => forecasts[i].point);
    assert.ok(model < error((i) => areas[i].schedule(2009)) / 5, 'against no pooling');
    assert.ok(model < error(() => future) / 3, 'against complete pooling');

    const scores = areas.map((area, i) => score(forecasts[i], area, { ages: [22, 38] }));
    const covered = (key) =>
      shareCovered(
        scores.flatMap((each) => each[key]),
        0.8,
      );
    assert.ok(Math.abs(covered('cells') - 0.8) < 0.05, `${covered('cells')} of the rates`);
    // An area's five TFRs count as about two, so this is 2.5 standard errors.
    assert.ok(Math.abs(covered('tfr') - 0.8) < 0.14, `${covered('tfr')} of the TFRs`);
  });
}

test("a region's own forecast counts as far as its gap is more than chance", () => {
  const whole = Float64Array.from(range(1, 10).flatMap(() => [...country.schedule(2014)]));
  const courseOf = (ratio, births) =>
    towardsOwn(
      whole.map(() => 1),
      { whole, own: whole.map((rate) => ratio * (rate + 1e-4) - 1e-4) },
      country.ages,
      Float64Array.from(country.ages, () => births / sum(country.schedule(2014))),
    );
  fc.assert(
    fc.property(
      fc.integer({ min: 50, max: 200 }),
      fc.integer({ min: 1, max: 1e6 }),
      (percent, births) => {
        const gap = Math.log(percent / 100);
        const { weight, factors } = courseOf(percent / 100, births);
        const share = gap ** 2 / (gap ** 2 + 10 / births + 0.03 ** 2);
        assert.ok(Math.abs(weight - (share * births) / (births + 200)) < 1e-3);
        assert.ok(factors.every((factor) => Math.abs(Math.log(factor) - weight * gap) < 0.01));
      },
    ),
    { seed: 1, numRuns: 20 },
  );
  assert.ok(courseOf(1.3, 1e5).weight > 0.95 && courseOf(1.1, 100).weight < 0.1);
});

test(
  'after 1990, the two parts of Germany are forecast about as well as one by one',
  needsData('hfd-counts'),
  async () => {
    const regions = await Promise.all(
      ['DEUTW', 'DEUTE'].map((population) => load(realFile('hfd-counts'), { population })),
    );
    const forecastOf = async (surface) =>
      (await pooled().fit(surface.until(1997), QUIET)).forecast({
        horizon: 10,
        draws: 20,
        ...QUIET,
      });
    const parts = await forecastRegions(await forecastOf(wholeOf(regions)), regions, QUIET);
    for (const region of regions) {
      const [together, alone] = [parts.forecast(region.population), await forecastOf(region)];
      const ratio = score(together, region).rateRmse / score(alone, region).rateRmse;
      assert.ok(ratio < 1.1, `${region.name} has ${ratio} times the error`);
    }
  },
);

test('the reference is cut, and so learnt from, once for all regions', async (t) => {
  const other = madeUpSurface({ firstYear: 2000, lastYear: 2014 });
  const until = t.mock.method(Surface.prototype, 'until');
  const regions = simulatedAreas(country.since(2005).until(2009), 3);
  await forecastRegions(wholeForecast(regions), regions, { ...QUIET, reference: [other] });
  assert.equal(until.mock.calls.filter((call) => call.this === other).length, 1);
});

test('an area with no births at all is drawn towards the others', async () => {
  const regions = simulatedAreas(recent, 4);
  const [births, exposure] = [0, 1].map((count) => recent.rates.map(() => count));
  const empty = new Surface({
    ...recent.toData(),
    population: 'Isle',
    name: 'Isle',
    rates: undefined,
    births,
    exposure,
  });
  const whole = wholeForecast([...regions, empty]);
  const parts = await forecastRegions(whole, [...regions, empty], QUIET);
  const ratio = parts.get('Isle').tfr().at(2015).mean / whole.tfr().at(2015).mean;
  assert.ok(ratio > 0.6 && ratio < 1, `${ratio}`);
});

test('what a regional forecast lacks is refused', async () => {
  const regions = simulatedAreas(recent, 2).map(ratesAlone);
  const parts = await forecastRegions(wholeForecast(regions), regions, QUIET);
  assert.match(parts.notes[0], /Total is the plain mean of the rates of 2 regions/);
  assert.throws(() => parts.births('Area 1'), /Births need each region's women/);
  assert.throws(() => parts.get('Area 3'), /no "Area 3" among the regions: try Area 1/);
  await assert.rejects(forecastRegions(regions, regions), /the whole's forecast first/);
  const short = regions.map((region) => region.since(2013));
  await assert.rejects(forecastRegions(wholeForecast(short), short), /too few rates in 2013–2014/);
});

const KOREA = 'regions/kor_births.csv';

test(
  "given Korea's TFR, its regions are forecast better than by the whole",
  needsData(KOREA),
  async () => {
    const regions = await loadAll(realFile(KOREA));
    const all = wholeOf(regions);
    const own = (await pooled().fit(all.until(2020), QUIET)).forecast({
      horizon: 3,
      draws: 100,
      ...QUIET,
    });
    const whole = givenTfr(
      own,
      Object.fromEntries(own.years.map((year) => [year, all.tfr().at(year)])),
    );
    const parts = await forecastRegions(whole, regions, QUIET);
    const error = (forecastOf) => mean(regions.map((each) => score(forecastOf(each), each).tfrMae));
    assert.ok(error(({ name }) => parts.forecast(name)) < error(() => whole) / 2);
  },
);
