import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Matrix, solve } from 'ml-matrix';
import { loadAll } from 'lexis-lab';
import { surfaceOfTfr } from '#lib/demography/tfr-only.js';
import { knownBy } from '#lib/models/framework/reference.js';
import { ageExamplesFrom } from '#lib/models/pooled/ages/examples.js';
import { historyOf } from '#lib/models/pooled/ages/history.js';
import { KNOTS } from '#lib/models/pooled/ages/knots.js';
import { designOf } from '#lib/models/pooled/ages/predictors.js';
import { regressAges } from '#lib/models/pooled/ages/regression.js';
import { ScaleCheck } from '#lib/models/pooled/ages/scale-check.js';
import { commonSchedules } from '#lib/models/pooled/ages/schedules.js';
import { longRunOf } from '#lib/models/pooled/level/long-run.js';
import { noiseOfGroups, noiseOfSeries, noiseOfSingleAges } from '#lib/models/pooled/noise.js';
import { Past } from '#lib/models/pooled/past.js';
import { SHIPPED } from '#lib/models/pooled/shipped.generated.js';
import { trainAges, trainLevel } from '#lib/models/pooled/training.js';
import { Random } from '#lib/numerics/random.js';
import { mean, range, sd, sum } from '#lib/numerics/vectors.js';
import { bestOfEach } from '#lib/readers/selection/findings.js';
import { assertClose } from '../../support/assert.js';
import { needsData, realFile } from '../../support/real-data.js';
import { recent, wandering } from './support.js';

const pastOf = (tfr, population = 'P') =>
  new Past(surfaceOfTfr({ population, firstYear: 1960, tfr }));

test('the noise is measured without exposure: its variance is 1 / (4 × women)', () => {
  const noises = range(1, 20).map((seed) =>
    noiseOfSingleAges(commonSchedules(recent({ women: 2500, seed }))),
  );
  assertClose(mean(noises), 0.01, (4 * sd(noises)) / Math.sqrt(20));
});

test('denoising leaves exact rates alone, and brings noisy ones nearer the truth', () => {
  const truth = commonSchedules(recent()).at(-1).map(Math.sqrt);
  const distance = (roots) => Math.hypot(...roots.map((root, i) => root - truth[i]));
  assertClose(historyOf(commonSchedules(recent()), 0).roots.at(-1), truth, 1e-5);
  const noisy = commonSchedules(recent({ women: 500 }));
  assert.ok(
    distance(historyOf(noisy, noiseOfSingleAges(noisy)).roots.at(-1)) <
      distance(noisy.at(-1).map(Math.sqrt)) / 2,
  );
});

test('the coefficients by age solve the documented ridge regression, written out densely', () => {
  const h = 3;
  const all = ageExamplesFrom([new Past(wandering(1, 1985))], range(1950, 1984));
  const { examples, coefficients } = regressAges(all, h);
  const count = examples[0].predictors.after.length;
  const kernel = (age, other) => Math.exp(-((age - other) ** 2) / 8);
  const positions = range(0, 43);
  const rows = examples.flatMap(({ predictors, weights, now, outcomes, year }) => {
    const design = designOf(predictors.after, h);
    const change = positions.map((i) => outcomes[h - 1][i] - now[i]);
    const size = Math.sqrt(mean(change.slice(3, 33).map((y) => y * y))) + 0.005 * Math.sqrt(h);
    const weight = (weights.after * 0.5 ** ((1985 - h - year) / 30)) / Math.sqrt(size);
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
  const weights = KNOTS.map((age) => weightsAt(age - 12));
  const penalties = range(0, count - 1).map(
    (j) =>
      0.05 *
      (300 / examples.length) *
      mean(weights.map((w) => sum(rows.map(({ x }, n) => w[n] * x[j] ** 2)))),
  );
  const design = new Matrix(rows.map(({ x }) => x));
  const weighted = design.transpose().mulRowVector(weights[6]);
  const expected = solve(
    weighted.mmul(design).add(Matrix.diag(penalties.map((penalty) => penalty + 1e-12))),
    weighted.mmul(Matrix.columnVector(rows.map(({ y }) => y))),
  ).to1DArray();
  assertClose(coefficients.after.subarray(6 * count, 7 * count), expected, 1e-4);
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

test('the noise of five-year groups, and that of a lone series, have their known variances', () => {
  const assertMean = (values, expected) =>
    assertClose(mean(values), expected, (4 * sd(values)) / Math.sqrt(values.length));
  const seeds = range(1, 200);
  assertMean(
    seeds.map((seed) => noiseOfGroups(commonSchedules(recent({ women: 2500, seed }))) ** 2),
    1e-4,
  );
  // Of 20 changes, 19 pairs enter the sum.
  const series = (seed) => Array.from(new Random(seed).normals(30), (z, t) => 0.05 * z - 0.01 * t);
  assertMean(
    seeds.map((seed) => noiseOfSeries(series(seed)) ** 2),
    (0.05 ** 2 * 19) / 20,
  );
});

test('the long-run level is the median of those that fell below replacement ten years before', () => {
  const steady = (level) => range(1960, 2020).map(() => level);
  const late = range(1960, 2020).map((year) => (year < 2015 ? 3 : 0.9));
  const pasts = [steady(1.2), steady(1.4), steady(1.9), steady(5), late].map((tfr) => pastOf(tfr));
  // Three populations give 75 years, against the 10 that replacement is worth.
  assertClose(longRunOf(pasts, 2020).tfr, 1.4 ** (75 / 85) * 2.1 ** (10 / 85), 1e-12);
  assert.equal(longRunOf(pasts.slice(3), 2020).tfr, 2.1);
});

test('random walks with a common part give back their step and their correlation', () => {
  const [step, shared, years] = [0.04, 0.4, 250];
  const random = new Random(3);
  const common = random.normals(years);
  const pasts = range(1, 30).map((n) => {
    let logTfr = -1;
    const tfr = Array.from(common, (shock) => {
      const own = Math.sqrt(1 - shared) * random.normal();
      return Math.exp((logTfr += step * (Math.sqrt(shared) * shock + own) - 0.004 * (logTfr + 1)));
    });
    return pastOf(tfr, `P${n}`);
  });
  const learnt = trainLevel(pasts);
  // The weights leave some 45 years of common shocks and 1,300 own ones, and the mean error of ten
  // years has about 25 independent values.
  const size = Math.exp(
    learnt.sizes[0][0] + learnt.sizes[0][1] * Math.log(2.4) + learnt.sizes[0][2],
  );
  assertClose(Math.log((1.476 * size) / (1.282 * step)), 0, 0.2);
  assertClose(learnt.shared.after, shared, 3 * shared * (1 - shared) * Math.sqrt(2 / 25));
  // In a random walk, the errors one and four years ahead have a correlation of √(1/4).
  assertClose(learnt.factor[6], 0.5, 0.1);
});

test(
  'the shipped parameters are what training gives',
  needsData('hfd-2025', 'wpp/2024'),
  async () => {
    const all = await Promise.all(['hfd-2025', 'wpp/2024'].map((name) => loadAll(realFile(name))));
    const surfaces = bestOfEach(all.flat()).filter(
      ({ population }) => !['DEUTNP', 'GBR_NP'].includes(population),
    );
    const pasts = Past.ofEach(knownBy(surfaces, 2023));
    const listsOf = (value) =>
      typeof value === 'number'
        ? [[value]]
        : value instanceof Float64Array
          ? [[...value]]
          : Object.values(value).flatMap(listsOf);
    const shipped = listsOf([SHIPPED.level.at(-1), SHIPPED.ages.at(-1)]);
    listsOf([trainLevel(pasts), trainAges(pasts)]).forEach((list, i) => {
      // A list is rounded to three digits of its largest number.
      assertClose(shipped[i], list, 0.0051 * Math.max(...list.map(Math.abs)));
    });
  },
);
