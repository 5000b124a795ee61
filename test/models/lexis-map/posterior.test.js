import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { lexisMap, mean, normalQuantile, Random, range, sd, sum } from 'lexis-lab';
import { assertClose } from '../../support/assert.js';
import { bellRate, madeUpSurface } from '../../support/surfaces.js';
import { denseEvidence, densePosterior } from './dense.js';

const FUTURE = 4;
const small = (rate = bellRate, seed = 1) =>
  madeUpSurface({
    firstYear: 2000,
    lastYear: 2006,
    firstAge: 18,
    lastAge: 23,
    women: 2e4,
    rate,
    seed,
  });
const withGaps = (year, age) =>
  year === 2003 || (year + age) % 7 === 0 ? NaN : bellRate(year, age);
const paper = { preset: 'paper', forecastYears: FUTURE };
const everything = {
  ...paper,
  shock: 0.003,
  shockPersistence: 0.6,
  ageCarry: 0.6,
  cohortCarry: 0.3,
  ageSmoothing: 0.5,
  ageScaling: 0.7,
};

async function assertMatchesDense(surface, options) {
  const fit = await lexisMap(options).fit(surface);
  const dense = densePosterior(surface, fit.settings, FUTURE);
  const map = fit.mapSurface();
  const cells = map.years.flatMap((year) => map.ages.map((age) => [year, age]));
  assertClose(
    cells.map((cell) => map.rate(...cell)),
    dense.mean,
    1e-9,
    'mode',
  );
  const errors = dense.covariance.diag().map(Math.sqrt);
  assertClose(
    cells.map((cell) => map.standardError(...cell)),
    errors,
    1e-9,
    'standard error',
  );
  return { fit, dense };
}

const cases = {
  'the paper’s split solve': [small(), paper],
  'missing cells and a missing year': [small(withGaps), { ...paper, shapeWeight: 0 }],
  'shocks, cohort carry, and smooth and scaled bends': [small(), everything],
  'all of those with missing cells': [small(withGaps), { ...everything, shapeWeight: 0 }],
  'the line prior in place of second differences': [
    small(),
    { ...paper, trendWeight: 1, lineWeight: 10 },
  ],
  'the line prior with shocks and missing cells': [
    small(withGaps),
    { ...everything, shapeWeight: 0, lineWeight: 2 },
  ],
};

for (const [name, [surface, options]] of Object.entries(cases)) {
  test(`${name}: the mode, standard errors, sums and draws match a dense solve`, async () => {
    const { fit, dense } = await assertMatchesDense(surface, options);
    const count = 4000;
    const forecast = fit.forecast({ horizon: FUTURE, draws: count });
    const diagonal = surface.ages.map((age) => surface.index(1987 + age, age));
    const centre = sum(diagonal.map((i) => dense.mean[i]));
    const spread = Math.sqrt(dense.covariance.selection(diagonal, diagonal).sum());
    const cohort = forecast.completedFertility().at(1987);
    assertClose(cohort.mean, centre, 1e-9);
    assertClose(cohort.q975, centre + normalQuantile(0.975) * spread, 1e-9);

    const byAge = surface.ages.map((age) => forecast.rateDraws(2010, age));
    const totals = range(0, count - 1).map((draw) => sum(byAge.map((draws) => draws[draw])));
    const exact = forecast.tfr().at(2010);
    assertClose(mean(totals), exact.mean, (4 * exact.sd) / Math.sqrt(count), 'mean of draws');
    assertClose(sd(totals), exact.sd, (4 * exact.sd) / Math.sqrt(2 * count), 'sd of draws');
  });

  test(`${name}: the marginal likelihood moves with the weights as the dense one does`, async () => {
    const moved = { ...options, noise: 0.004, trendWeight: 2e5 };
    if (options.shock) moved.shock = 0.001;
    if (options.lineWeight) moved.lineWeight = 0.5;
    if (options.shapeWeight !== 0) moved.shapeWeight = 5000;
    const [a, b] = await Promise.all([options, moved].map((each) => lexisMap(each).fit(surface)));
    const expected = denseEvidence(surface, a.settings) - denseEvidence(surface, b.settings);
    assertClose(a.logEvidence() - b.logEvidence(), expected, 1e-5);
  });
}

test('any weights, components and damping give the dense solve', async () => {
  const logUniform = (low, high) =>
    fc.double({ min: low, max: high, noNaN: true }).map((x) => 10 ** x);
  const options = fc.record({
    noise: logUniform(-3, -2),
    trendWeight: logUniform(4, 7),
    shapeWeight: logUniform(0, 5),
    components: fc.integer({ min: 1, max: 3 }),
    lineWeight: fc.constantFrom(0, 0, 0.01, 30),
    ageCarry: fc.constantFrom(0, 0.5, 1),
    ageScaling: fc.constantFrom(0, 1),
  });
  const property = fc.asyncProperty(options, fc.nat(1000), async (chosen, seed) => {
    await assertMatchesDense(small(bellRate, seed), { ...paper, ...chosen });
  });
  await fc.assert(property, { seed: 1, numRuns: 15 });
});

test('marginal likelihood recovers the weights that a surface was simulated from', async () => {
  const [noise, bend, shock, years, ages] = [0.002, 0.0003, 0.004, 60, 15];
  const random = new Random(3);
  const shocks = random.normals(years);
  const trends = range(1, ages).map(() => {
    let [level, slope] = [0.8, 0];
    return range(1, years).map(() => (level += slope += bend * random.normal()));
  });
  const peak = Math.max(...trends.map((trend) => trend.at(-3)));
  const rate = (t, age) => {
    const trend = trends[age - 20];
    return trend[t] + (shock * shocks[t] * trend.at(-3)) / peak + noise * random.normal();
  };
  const surface = madeUpSurface({
    firstYear: 0,
    lastYear: years - 1,
    firstAge: 20,
    lastAge: 34,
    rate,
  });
  const auto = { noise: 'auto', trendWeight: 'auto', shock: 'auto', shapeWeight: 0 };
  const fit = await lexisMap({ preset: 'paper', ...auto }).fit(surface);
  // Four standard errors of a log sd, from about 700, 150 and 60 effective values.
  const tolerance = (values) => 4 / Math.sqrt(2 * values);
  assertClose(Math.log(fit.weights.noise / noise), 0, tolerance(700), 'noise');
  assertClose(Math.log(fit.weights.trendWeight ** -0.5 / bend), 0, tolerance(150), 'bend');
  assertClose(Math.log(fit.weights.shock / shock), 0, tolerance(60), 'shock');
  assert.deepEqual(fit.warnings, []);
});

test('a shock in the last year is found, and the forecast bounces back where the paper’s falls on', async () => {
  const rate = (year, age) => bellRate(1990, age) * (year === 2009 ? 0.8 : 1);
  const surface = madeUpSurface({ firstAge: 15, lastAge: 44, rate });
  const before = surface.tfr().at(2008);
  const tfrOf = (fit) => fit.forecast({ horizon: 5, draws: 1 }).tfr().at(2014).mean;
  const plain = await lexisMap({ preset: 'paper' }).fit(surface);
  const shocked = await lexisMap({ preset: 'paper', shock: 0.02 }).fit(surface);
  assert.ok(tfrOf(plain) < 0.8 * before);
  assert.ok(tfrOf(shocked) > 0.9 * before);
  const largest = shocked.shocks().reduce((a, b) => (b.shock < a.shock ? b : a));
  assert.equal(largest.year, 2009);
});
