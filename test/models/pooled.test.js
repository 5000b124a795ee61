import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { Matrix, solve } from 'ml-matrix';
import { freeze, loadAll, pooled, Surface } from 'lexis-lab';
import { noiseOf } from '#lib/models/pooled/denoise.js';
import { examplesFrom } from '#lib/models/pooled/examples.js';
import { SHIPPED_UNTIL } from '#lib/models/pooled/parameters.js';
import { designOf, historyOf } from '#lib/models/pooled/predictors.js';
import { regressAtHorizon } from '#lib/models/pooled/regression.js';
import { ScaleCheck } from '#lib/models/pooled/scale-check.js';
import { commonSchedules } from '#lib/models/pooled/schedules.js';
import { SHIPPED } from '#lib/models/pooled/shipped.generated.js';
import { train } from '#lib/models/pooled/training.js';
import { knownBy } from '#lib/models/framework/reference.js';
import { Random } from '#lib/numerics/random.js';
import { mean, range, sd, sum } from '#lib/numerics/vectors.js';
import { assertClose, inputError } from '../support/assert.js';
import { needsData, realFile } from '../support/real-data.js';
import { bellRate, madeUpSurface } from '../support/surfaces.js';

const quiet = { onWarning() {} };
const recent = (options) => madeUpSurface({ firstYear: 1995, lastYear: 2020, ...options });
const forecastOf = async (surface, options = { horizon: 10, draws: 20 }) =>
  (await pooled().fit(surface, quiet)).forecast(options);

/** A population whose level drifts by a random walk with momentum. */
function wandering(seed, lastYear = 2009) {
  const random = new Random(seed, 7);
  const levels = [1];
  for (let pace = 0; levels.length < 60;) {
    pace = 0.8 * pace + 0.01 * random.normal();
    levels.push(levels.at(-1) * Math.exp(pace));
  }
  const rate = (year, age) => levels[year - 1960] * bellRate(1970, age);
  return madeUpSurface({
    population: `P${seed}`,
    firstYear: 1960,
    lastYear,
    rate,
    women: 1e5,
    seed,
  });
}

test('the noise is measured without exposure: its variance is 1 / (4 × women)', () => {
  const noises = range(1, 20).map((seed) =>
    noiseOf(commonSchedules(recent({ women: 2500, seed }))),
  );
  assertClose(mean(noises), 0.01, (4 * sd(noises)) / Math.sqrt(20));
});

test('denoising leaves exact rates alone, and brings noisy ones nearer the truth', () => {
  const truth = commonSchedules(recent()).at(-1).map(Math.sqrt);
  const distance = (roots) => Math.hypot(...roots.map((root, i) => root - truth[i]));
  assertClose(historyOf(commonSchedules(recent())).roots.at(-1), truth, 1e-5);
  const noisy = commonSchedules(recent({ women: 500 }));
  assert.ok(distance(historyOf(noisy).roots.at(-1)) < distance(noisy.at(-1).map(Math.sqrt)) / 2);
});

test('the coefficients solve the documented ridge regression, written out densely', () => {
  const h = 3;
  const { examples, coefficients } = regressAtHorizon(examplesFrom([wandering(1, 1985)]), h);
  const count = examples[0].predictors.length;
  const kernel = (age, other) => Math.exp(-((age - other) ** 2) / 18);
  const positions = range(0, 43);
  const rows = examples.flatMap(({ predictors, now, outcomes, year }) => {
    const design = designOf(predictors, h);
    const change = positions.map((i) => outcomes[h - 1][i] - now[i]);
    const size = Math.sqrt(mean(change.slice(3, 33).map((y) => y * y))) + 0.005 * Math.sqrt(h);
    const weight = 0.5 ** ((1985 - h - year) / 30) / Math.sqrt(size);
    return positions.map((i) => ({
      i,
      weight,
      x: Array.from(design.subarray(i * count, (i + 1) * count)),
      y: change[i],
    }));
  });
  const weightsAt = (age) => {
    const total = sum(positions.map((i) => kernel(age, i)));
    return rows.map(({ i, weight }) => (weight * kernel(age, i)) / total);
  };
  const weights = positions.map(weightsAt);
  const penalties = range(0, count - 1).map(
    (j) =>
      0.05 *
      (300 / examples.length) *
      mean(weights.map((w) => sum(rows.map(({ x }, n) => w[n] * x[j] ** 2)))),
  );
  const design = new Matrix(rows.map(({ x }) => x));
  const weighted = design.transpose().mulRowVector(weights[18]);
  const expected = solve(
    weighted.mmul(design).add(Matrix.diag(penalties.map((penalty) => penalty + 1e-12))),
    weighted.mmul(Matrix.columnVector(rows.map(({ y }) => y))),
  ).to1DArray();
  assertClose(coefficients.subarray(18 * count, 19 * count), expected, 1e-4);
});

test('the scale check recovers the scale of Student-t errors', () => {
  const random = new Random(1);
  const check = new ScaleCheck();
  const count = 20_000;
  for (let n = 0; n < count; n++) {
    check.add(1, (1.7 * random.normal()) / Math.sqrt(random.gamma(2.5, 2.5)), 1, 0);
  }
  // The information about the log scale of a t with 5 degrees of freedom is 2 × 5 / 8.
  assertClose(Math.log(check.correction()), Math.log(1.7), 4 / Math.sqrt(1.25 * count));
});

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
    (await pooled().fit(reference[0], { reference: surfaces, ...quiet })).state.parameters;
  const first = await trainedOn(reference);
  assert.equal(await trainedOn([...reference]), first);
  assert.equal((await trainedOn([...reference, wandering(4, 1999)])).populations, 4);
});

test('a reference of constant rates gives frozen rates, and no NaN', async () => {
  const rate = (_, age) => bellRate(1990, age);
  const reference = range(1, 3).map((n) => madeUpSurface({ population: `P${n}`, rate }));
  const forecast = (await pooled().fit(reference[0], { reference })).forecast({ draws: 5 });
  assertClose(forecast.rate(2030, 30).mean, bellRate(1990, 30), 1e-6);
});

test('with no reference it takes the shipped coefficients, and says if they saw later years', async () => {
  const fitTo = (lastYear, settings) =>
    pooled(settings).fit(recent({ lastYear }), { reference: [], ...quiet });
  assert.equal(SHIPPED.lastYear, SHIPPED_UNTIL);
  assert.deepEqual((await fitTo(SHIPPED_UNTIL)).warnings, []);
  assert.match((await fitTo(SHIPPED_UNTIL)).notes[0], /Human Fertility Database/);
  assert.match((await fitTo(SHIPPED_UNTIL - 1)).warnings[0], /have seen the future/);
  await assert.rejects(fitTo(2020, { training: 'reference' }), inputError(/too few by 2020/));
});

test('it says where the horizon passes what was tested, and completes the cohorts', async () => {
  const fit = await pooled().fit(recent());
  const near = fit.forecast({ horizon: 10, draws: 5 });
  const far = fit.forecast({ horizon: 150, draws: 50 });
  assert.deepEqual(near.notes, []);
  assert.match(far.notes[0], /After 2030/);
  assert.deepEqual(far.point.subarray(0, near.point.length), near.point);
  assert.ok(far.completedFertility().index.includes(2005));
  assertClose(far.tfr().at(2170).mean, far.tfr().at(2120).mean, 0.001);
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
  const forecast = await forecastOf(recent({ rate: (year, age) => 3.5 * bellRate(year, age) }));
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

test('the shipped parameters are what training gives', needsData('asfrRR.txt'), async () => {
  const surfaces = (await loadAll(realFile('asfrRR.txt'))).filter(
    ({ population }) => !['DEUTNP', 'GBR_NP'].includes(population),
  );
  const { coefficients, errors } = train(knownBy(surfaces, SHIPPED_UNTIL));
  coefficients.forEach((beta, h) => assertClose(SHIPPED.coefficients[h], beta, 1e-3));
  errors.sizes.forEach((beta, h) => assertClose(SHIPPED.errors.sizes[h], beta, 1e-3));
  assertClose(SHIPPED.errors.factor, errors.factor, 1e-3);
});
