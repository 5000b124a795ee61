// The line prior and parametric schedules. posterior.test.js also holds the first to a dense solve.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { dot, fitFromBytes, fitToBytes, lexisMap, mean, Random, range, sum } from 'lexis-lab';
import { minimise } from '#lib/numerics/optimise.js';
import { assertClose, inputError } from '../../support/assert.js';
import { bellRate, madeUpSurface } from '../../support/surfaces.js';

const grid = { firstYear: 2000, lastYear: 2007, firstAge: 18, lastAge: 39 };
const paper = { preset: 'paper', forecastYears: 4 };

/** The two families as textbooks write them, with parameters of a size near 1. */
const FAMILIES = {
  gamma: {
    start: [1, 1],
    curve: (x, [power, rate]) => (x / 28) ** (25 * power) * Math.exp(-0.9 * rate * (x - 28)),
  },
  'split-normal': {
    start: [1, 1, 1],
    curve: (x, [mode, left, right]) =>
      Math.exp(-(((x - 28 * mode) / (8 * (x < 28 * mode ? left : right))) ** 2)),
  },
};

/** A schedule less the nearest curve of a family. */
function misfit({ start, curve }, ages, schedule) {
  const residuals = (parameters) => {
    const heights = ages.map((age) => curve(age + 0.5, parameters));
    const size = dot(heights, schedule) / dot(heights, heights);
    return schedule.map((rate, a) => rate - size * heights[a]);
  };
  const cost = (parameters) => 1e4 * sum(residuals(parameters).map((value) => value ** 2));
  return residuals(minimise(cost, start, { tolerance: 1e-14 }).x);
}

for (const [shapes, family] of Object.entries(FAMILIES)) {
  test(`${shapes}: the MAP is where the slope of the exact log posterior is zero`, async () => {
    const surface = madeUpSurface({ ...grid, women: 2e4 });
    const [noise, trendWeight, shapeWeight] = [0.002, 1e6, 1e5];
    const fit = await lexisMap({ ...paper, shapes, noise, trendWeight, shapeWeight }).fit(surface);
    assert.deepEqual(fit.warnings, []);
    const { years, ages, rate } = fit.mapSurface();
    const curvature = (year, age) =>
      year > years[0] && year < years.at(-1)
        ? rate(year - 1, age) - 2 * rate(year, age) + rate(year + 1, age)
        : 0;
    for (const year of years) {
      const schedule = ages.map((age) => rate(year, age));
      const fromShape = misfit(family, ages, schedule).map((value) => shapeWeight * value);
      const fromRest = ages.map(
        (age) =>
          (surface.has(year, age) ? (surface.rate(year, age) - rate(year, age)) / noise ** 2 : 0) -
          trendWeight *
            (curvature(year - 1, age) - 2 * curvature(year, age) + curvature(year + 1, age)),
      );
      // The search stops within 1e-5 of the mode, which leaves this much of a slope.
      assertClose(fromShape, fromRest, 1e-5 * shapeWeight, `the slope in ${year}`);
      if (year <= surface.lastYear) assert.ok(Math.max(...fromShape) > 20);
    }
  });
}

test('parametric schedules take any ages, gaps and shocks, and are saved whole', async () => {
  const cases = fc.record({
    shapes: fc.constantFrom('gamma', 'split-normal'),
    firstAge: fc.integer({ min: 12, max: 32 }),
    lastAge: fc.integer({ min: 35, max: 50 }),
    women: fc.constantFrom(undefined, 300, 1e6),
    gap: fc.integer({ min: 7, max: 50 }),
  });
  const property = fc.asyncProperty(cases, async ({ shapes, gap, ...size }) => {
    const rate = (year, age) => ((year + 3 * age) % gap === 0 ? NaN : bellRate(year, age));
    const weights = { noise: 0.003, trendWeight: 1e6, shock: 0.003, shapeWeight: 1000 };
    const model = lexisMap({ ...weights, shapes, forecastYears: 3 });
    const fit = await model.fit(madeUpSurface({ ...grid, ...size, rate }));
    assert.deepEqual(fit.warnings, []);
    const ahead = (each) => each.forecast({ horizon: 5, draws: 2, checkIntervals: false }).draws;
    assert.ok(ahead(fit).every((value) => value >= 0 && value < 1));
    assert.deepEqual(ahead(await fitFromBytes(await fitToBytes(fit))), ahead(fit));
  });
  await fc.assert(property, { seed: 1, numRuns: 6 });
});

test('the line prior alone continues each age’s least-squares line', async () => {
  const surface = madeUpSurface({ ...grid, lastAge: 22, women: 2e4 });
  const options = { ...paper, trendWeight: 1, shapeWeight: 0, lineWeight: 10 };
  const map = (await lexisMap(options).fit(surface)).mapSurface();
  const times = surface.years.map((year) => year - mean(surface.years));
  for (const age of surface.ages) {
    const rates = surface.years.map((year) => surface.rate(year, age));
    const line =
      mean(rates) + ((2011 - mean(surface.years)) * dot(times, rates)) / dot(times, times);
    assertClose(map.rate(2011, age), line, 1e-6);
  }
});

test('marginal likelihood recovers the line weight that a surface was simulated from', async () => {
  const [random, weight, years, ages] = [new Random(4), 10, range(1980, 2019), range(20, 29)];
  // With a variance of `weight` − 1 along the line and 1 about it, R² is 1 − 1/weight.
  const slope = Math.sqrt(((weight - 1) * 12) / years.length ** 2);
  const rate = (year) => 0.1 + 0.004 * (slope * (year - 2000) + random.normal());
  const surface = madeUpSurface({
    firstYear: 1980,
    lastYear: 2019,
    firstAge: 20,
    lastAge: 29,
    rate,
  });
  const options = { ...paper, noise: 1e-4, trendWeight: 1, shapeWeight: 0, lineWeight: 'auto' };
  const { weights } = await lexisMap(options).fit(surface);
  const error = Math.sqrt(2 / (ages.length * (years.length - 2)));
  assertClose(Math.log(weights.lineWeight), Math.log(weight), 3 * error);
});

test('refuses a family with no weight, and either prior under nonNegative', async () => {
  const refuses = (options, pattern) =>
    assert.rejects(lexisMap(options).fit(madeUpSurface(grid)), inputError(pattern));
  await refuses({ shapes: 'gamma' }, /shapeWeight is 0/);
  await refuses({ ...paper, nonNegative: true, shapes: 'gamma' }, /cannot sample/);
  await refuses({ ...paper, nonNegative: true, lineWeight: 1 }, /cannot sample/);
});
