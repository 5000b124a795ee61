import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { freeze, lexisMap, load, loadAll, mean, score } from 'lexis-lab';
import { assertClose, inputError } from '../../support/assert.js';
import { needsData, realFile } from '../../support/real-data.js';
import { bellRate, madeUpSurface } from '../../support/surfaces.js';

// From an independent NumPy implementation.
const REFERENCE = {
  NLD: { firstNegative: undefined, completed: [1.855, 1.792, 1.762, 1.797, 1.841] },
  CHE: { firstNegative: 2021, completed: [1.769, 1.691, 1.642, 1.64, 1.653] },
};

for (const [population, expected] of Object.entries(REFERENCE)) {
  test(`the paper's fit of ${population}`, needsData('asfrRR.txt'), async () => {
    const surface = await load(realFile('asfrRR.txt'), { population });
    const fit = await lexisMap({ preset: 'paper' }).fit(surface.until(2008));
    const forecast = fit.forecast({ horizon: 44, draws: 1 });
    const firstNegative = forecast.years.find((year) => forecast.rate(year, 20).mean < 0);
    assert.equal(firstNegative, expected.firstNegative);
    assert.equal(/negative rates/.test(forecast.warnings.join()), firstNegative !== undefined);
    const completed = forecast.completedFertility();
    const ours = [1960, 1965, 1970, 1975, 1978].map((cohort) => completed.at(cohort).mean);
    assertClose(ours, expected.completed, 0.0006);
  });
}

test(
  'the default beats freeze rates from 2005, with no negative rate',
  needsData('asfrRR.txt'),
  async () => {
    const surfaces = (await loadAll(realFile('asfrRR.txt'))).filter(
      (each) => each.firstYear <= 1986 && each.lastYear >= 2015,
    );
    const errors = { ours: [], frozen: [] };
    for (const surface of surfaces.filter((_, i) => i % 3 === 0)) {
      for (const [name, model] of [
        ['ours', lexisMap()],
        ['frozen', freeze()],
      ]) {
        const forecast = (await model.fit(surface.until(2005))).forecast({
          horizon: 10,
          draws: 20,
        });
        assert.ok(forecast.draws.every((rate) => rate >= 0));
        errors[name].push(score(forecast, surface).rateRmse);
      }
    }
    assert.ok(mean(errors.ours) < mean(errors.frozen));
  },
);

test('the default takes any ages, shape, size and gaps', async () => {
  const grids = fc.record({
    firstYear: fc.integer({ min: 1990, max: 2003 }),
    firstAge: fc.integer({ min: 12, max: 25 }),
    lastAge: fc.integer({ min: 30, max: 55 }),
    shape: fc.constantFrom('RR', 'VH', 'VV'),
    women: fc.constantFrom(undefined, 30, 2000, 1e7),
    gap: fc.integer({ min: 5, max: 50 }),
  });
  const property = fc.asyncProperty(grids, async ({ gap, ...grid }) => {
    const rate = (year, age) => ((year + 3 * age) % gap === 0 ? NaN : bellRate(year, age));
    const fit = await lexisMap().fit(madeUpSurface({ ...grid, rate }));
    assert.doesNotMatch(fit.warnings.join(), /converge/);
    const forecast = fit.forecast({ horizon: 20, draws: 20 });
    assert.equal(forecast.ages.length, grid.lastAge - grid.firstAge + 1);
    assert.ok(forecast.draws.every((value) => value >= 0));
    assert.ok(forecast.point.every((value) => value >= 0 && value < 1));
  });
  await fc.assert(property, { seed: 1, numRuns: 10 });
});

test('a shorter horizon is the start of a longer one', async () => {
  const surface = madeUpSurface({ firstAge: 20, lastAge: 35, women: 5e4 });
  for (const options of [{}, { preset: 'paper' }]) {
    const fit = await lexisMap(options).fit(surface);
    const [short, long] = [5, 30].map((horizon) => fit.forecast({ horizon, draws: 1 }).point);
    assertClose(short, long.slice(0, short.length), 1e-9);
  }
});

test('a missing cell is filled near its true rate, and its cohort is still completed', async () => {
  const rate = (year, age) => (year === 2005 && age > 25 ? NaN : bellRate(year, age));
  const surface = madeUpSurface({ firstAge: 15, lastAge: 44, women: 5e4, rate });
  const fit = await lexisMap({ preset: 'paper' }).fit(surface);
  const map = fit.mapSurface();
  assertClose(map.rate(2005, 30), bellRate(2005, 30), 3 * map.standardError(2005, 30));
  assert.ok(map.standardError(2005, 30) > map.standardError(2005, 25));
  assert.ok(fit.forecast({ draws: 1 }).completedFertility().index.includes(1975));
  assert.throws(() => map.rate(2005, 50), inputError(/not on the MAP surface/));
});

test('ages with no data are left out at the ends, and refused in between', async () => {
  const without = (isMissing) =>
    madeUpSurface({ rate: (year, age) => (isMissing(age) ? NaN : bellRate(year, age)) });
  const model = lexisMap({ preset: 'paper' });
  const fit = await model.fit(without((age) => age > 49));
  assert.equal(fit.forecast({ horizon: 1, draws: 1 }).ages.at(-1), 49);
  assert.match(fit.notes[0], /Only ages 12–49/);
  await assert.rejects(model.fit(without((age) => age === 30)), inputError(/at age 30/));
});

test('refuses too few years, no births, and changes that would grow', async () => {
  const refuses = (options, grid, pattern) =>
    assert.rejects(lexisMap(options).fit(madeUpSurface(grid)), inputError(pattern));
  await refuses({}, { firstYear: 2007 }, /Too few years/);
  await refuses({}, { rate: () => 0 }, /no births/);
  await refuses({ ageCarry: 0.95 }, {}, /add up to more than 1/);
});
