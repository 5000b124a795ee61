import assert from 'node:assert/strict';
import { test } from 'node:test';
import { cellsOf, GROUPS, observedCells, partsOf } from '#lib/models/mixture/density/cells.js';
import { Likelihood } from '#lib/models/mixture/density/likelihood.js';
import { Pointwise } from '#lib/models/mixture/density/cell-likelihood.js';
import { MIXTURE_FAMILIES } from '#lib/models/mixture/density/schedule.js';
import { MixtureTarget } from '#lib/models/mixture/density/log-posterior.js';
import { factorFor } from '#lib/models/mixture/density/moving-average-factor.js';
import { symmetric } from '#lib/numerics/dense.js';
import { Random } from '#lib/numerics/random.js';
import { range, sum } from '#lib/numerics/vectors.js';
import { assertClose } from '../../support/assert.js';
import { emptyProblem } from '../../support/mixture-calibration.js';
import { bellRate, madeUpSurface } from '../../support/surfaces.js';

const PAIRS = MIXTURE_FAMILIES.flatMap((young) => MIXTURE_FAMILIES.map((old) => ({ young, old })));
const FORMS = range(0, 15).map((bits) => ({
  trend: Boolean(bits & 1),
  correlated: Boolean(bits & 2),
  movingAverage: Boolean(bits & 4),
  stochasticVolatility: Boolean(bits & 8),
}));

const holed = (year, age) => ((year * 7 + age) % 23 === 0 ? NaN : bellRate(year, age));

/** Six parameters a cohort and then β, scattered about a plausible schedule. */
function scattered(cohortCount, random, centre = [1.9, 0.2, 55, 6, 4.5, 4]) {
  const cohorts = range(1, cohortCount).flatMap(() =>
    centre.map((value) => value + 0.2 * random.normal()),
  );
  return Float64Array.from([
    ...cohorts,
    ...[0, 5, 7, 6, 3, -1].map((beta) => beta + random.normal()),
  ]);
}

function assertGradient(logDensity, position, what) {
  const gradient = position.slice();
  logDensity(position, gradient);
  position.forEach((value, i) => {
    const at = (change) => logDensity(position.with(i, value + change), position.slice());
    const difference = (at(1e-5) - at(-1e-5)) / 2e-5;
    assertClose(gradient[i], difference, 1e-4 + 1e-6 * Math.abs(difference), `${what}, entry ${i}`);
  });
}

for (const shape of ['RR', 'VH', 'VV']) {
  test(`${shape}: for every pair, the kernel has the plain likelihood and its gradient`, () => {
    // A short series with holes has cohorts that start late, end early and lack parts of groups.
    const cells = cellsOf(
      madeUpSurface({ shape, lastYear: 1975, rate: holed, women: 2e4 }),
      'cohort',
    );
    for (const [seed, pair] of PAIRS.entries()) {
      const values = scattered(cells.cohortCount, new Random(seed));
      const likelihood = new Likelihood(cells, pair);
      const pointwise = new Pointwise(cells, pair, [values]);
      const plain = sum(observedCells(cells).map((cell) => pointwise.logLikelihoods(cell)[0]));
      const what = `${pair.young}/${pair.old}`;
      assertClose(likelihood.evaluate(values, values.slice()), plain, 1e-5, what);
      assertGradient((x, gradient) => likelihood.evaluate(x, gradient), values, what);
    }
  });
}

const alongPeriods = cellsOf(madeUpSurface({ lastYear: 1974, women: 1e4 }), 'period');

test("the posterior's gradient is right near the bounds, for every form of walk", () => {
  for (const [seed, form] of FORMS.entries()) {
    const random = new Random(seed);
    const target = new MixtureTarget({ ...PAIRS[2], ...form, cells: alongPeriods });
    target.scales.set(target.scales.free.map(() => -0.5 + 0.3 * random.normal()));
    const position = scattered(5, random, [1.9, 0.2, 55, 2, 1.1, 4]);
    assertGradient((x, gradient) => target.logDensity(x, gradient), position, JSON.stringify(form));
  }
});

test("the walks' precision and their scales' conditional agree with their density", () => {
  for (const [seed, form] of FORMS.entries()) {
    const random = new Random(seed);
    const { walks, scales, dimension } = new MixtureTarget(emptyProblem(5, form));
    const values = scattered(5, random);
    const conditional = walks.conditional(values);
    const [first, second] = range(1, 2).map(() => {
      scales.set(scales.free.map(() => -0.5 + 0.3 * random.normal()));
      return conditional(scales) - walks.logDensity(values, scales, values.slice());
    });
    assertClose(first, second, 1e-8);

    const ones = values.map(() => 1);
    const [information, precision] = [0, 1].map(() => walks.newMatrix());
    new Likelihood(alongPeriods, PAIRS[2]).addInformation(values, ones, information);
    precision.values.set(information.values);
    walks.addPrecision(scales, ones, precision);
    const factor = factorFor(precision, scales);
    assert.ok(factor.factorise(precision));
    const times = (x) => factor.multiplyLower(factor.multiplyUpper(Float64Array.from(x)));
    const change = random.normals(dimension);
    const [before, after] = [values, values.map((value, i) => value + change[i])].map((x) => {
      const gradient = new Float64Array(dimension);
      walks.logDensity(x, scales, gradient);
      return gradient;
    });
    const expected = information.multiply(change).map((own, i) => own + before[i] - after[i]);
    assertClose(times(change), expected, 1e-6);
    assertClose(factor.solve(expected), change, 1e-7);
    const columns = Array.from(ones, (_, j) => times(ones.map((_, i) => +(i === j))));
    const dense = symmetric(dimension, (i, j) => columns[j][i]).cholesky();
    assertClose(factor.logDeterminant(), dense.logDeterminant(), 1e-6);
  }
});

test('the information is Σ ∇μ∇μ′ / variance', () => {
  const values = scattered(5, new Random(1));
  const matrix = new MixtureTarget(emptyProblem(5)).walks.newMatrix();
  new Likelihood(alongPeriods, PAIRS[5]).addInformation(
    values,
    values.map(() => 1),
    matrix,
  );
  const moved = range(6, 11).map((i) => values.with(i, values[i] + 1e-7));
  const pointwise = new Pointwise(alongPeriods, PAIRS[5], [...moved, values]);
  const cells = range(GROUPS, 2 * GROUPS - 1).map((cell) => pointwise.distributions(cell));
  for (const [i, j] of range(0, 5).flatMap((i) => range(0, i).map((j) => [i, j]))) {
    const terms = cells.map(
      ({ means, phis }) =>
        ((means[i] - means[6]) * (means[j] - means[6]) * 1e14) /
        (means[6] + means[6] ** 2 / phis[6]),
    );
    assertClose(matrix.get(6 + i, 6 + j), sum(terms), 1e-4 * sum(terms.map(Math.abs)));
  }
});

test('a younger location at or below 13 is impossible', () => {
  const values = scattered(5, new Random(1), [1.9, 0, 40, 16, 4, 4]);
  assert.equal(new Likelihood(alongPeriods, PAIRS[0]).evaluate(values, values.slice()), -Infinity);
});

test('cells are cut at the jump-off before they are grouped', () => {
  const surface = madeUpSurface({ firstYear: 1940, rate: () => 0.01, women: 1e4 });
  const cells = cellsOf(surface.until(2000), 'cohort');
  assert.deepEqual([cells.firstCohort, cells.cohortCount], [1928, 59]);
  const open = (1950 - 1928) * GROUPS + GROUPS - 1;
  assert.deepEqual(
    partsOf(cells, open).map((part) => part.age),
    [49, 50],
  );
  const births = (age) => surface.births[surface.index(1950 + age, age)];
  assert.equal(cells.births[open], births(49) + births(50));
  assert.equal(cells.births[open - GROUPS + 1], births(12) + births(13) + births(14));
});
