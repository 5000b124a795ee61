import assert from 'node:assert/strict';
import { test } from 'node:test';
import { determinant, inverse, Matrix } from 'ml-matrix';
import { CURVES, curvesAt } from '#lib/models/regions/ages.js';
import { filter, STATE } from '#lib/models/regions/filter.js';
import { dynamicsOf, PRIOR_MEDIANS } from '#lib/models/regions/hierarchy.js';
import { RatioPath } from '#lib/models/regions/ratio-path.js';
import { Shocks } from '#lib/models/regions/shocks.js';
import { Random } from '#lib/numerics/random.js';
import { dot, mean, range, variance } from '#lib/numerics/vectors.js';

const dynamics = dynamicsOf(PRIOR_MEDIANS, 1, 1);
const typical = range(1, CURVES).map((k) => 0.1 / k);
const squares = (sds) => Matrix.diag(Array.from(sds, (sd) => sd ** 2));
const loadings = (curves) => [...curves, ...Array(CURVES).fill(0), 1];
const transition = Matrix.diag([...dynamics.kept, 0]);
for (let k = 0; k < CURVES; k++) transition.set(k, CURVES + k, 1);

const random = new Random(1);
const evidence = range(0, 4).map((year) =>
  (year === 2 ? [] : [17, 24, 29, 33, 41]).map((age) => ({
    curves: Float64Array.from(curvesAt(age)),
    logRatio: 0.2 * random.normal(),
    variance: 0.02 * random.uniform(),
  })),
);

function assertNear(actual, expected, tolerance) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not ${expected}`);
}

test('the filter gives the posterior and the likelihood of the joint normal distribution', () => {
  const variances = [squares(dynamics.first)];
  for (let year = 1; year < evidence.length; year++) {
    const carried = transition.mmul(variances.at(-1)).mmul(transition.transpose());
    variances.push(carried.add(squares(dynamics.added)));
  }
  const between = (s, t) =>
    s < t ? between(t, s).transpose() : s === t ? variances[t] : transition.mmul(between(s - 1, t));
  const all = evidence.flatMap((each, year) => each.map((one) => ({ ...one, year })));
  const withState = (year, { curves, year: own }) =>
    between(year, own)
      .mmul(Matrix.columnVector(loadings(curves)))
      .to1DArray();
  const joint = new Matrix(
    all.map((a) =>
      all.map(
        (b) =>
          dot(loadings(a.curves), withState(a.year, b)) +
          (a === b ? a.variance + dynamics.rough ** 2 : 0),
      ),
    ),
  );
  const errors = Matrix.columnVector(all.map((each) => each.logRatio - dot(each.curves, typical)));
  const cross = new Matrix(all.map((each) => withState(4, each))).transpose();
  const gain = cross.mmul(inverse(joint));
  const covariance = variances[4].clone().sub(gain.mmul(cross.transpose())).to1DArray();
  const quadratic = errors.transpose().mmul(inverse(joint)).mmul(errors).get(0, 0);

  const filtered = filter(evidence, dynamics, typical);
  const centre = gain.mmul(errors).to1DArray();
  centre.forEach((value, i) => assertNear(filtered.mean[i], value, 1e-10));
  covariance.forEach((value, i) => assertNear(filtered.covariance[i], value, 1e-12));
  assertNear(filtered.logLikelihood, -(Math.log(determinant(joint)) + quadratic) / 2, 1e-8);
});

test('paths have the mean and the variance that the filter predicts', () => {
  const [ahead, count, ages] = [6, 4000, [12, 22, 30, 50]];
  const posterior = [{ ...filter(evidence, dynamics, typical), weight: 1, volatility: 1 }];
  const path = new RatioPath({ posterior, hyperparameters: PRIOR_MEDIANS, typical }, ages);
  const draws = range(1, count).map(() => {
    const ratios = new Float64Array(ages.length);
    path.start(random);
    for (let year = 0; year < ahead; year++) path.step(random.normals(STATE), 0, ratios, 1);
    return ratios.map(Math.log);
  });
  const predicted = filter([...evidence, ...Array(ahead).fill([])], dynamics, typical);
  const central = path.central(ahead).slice(-ages.length);
  ages.forEach((age, i) => {
    const weights = loadings(curvesAt(age));
    const centre = dot(weights, predicted.mean) + dot(curvesAt(age), typical);
    const rows = weights.map((_, row) => dot(weights, predicted.covariance.subarray(row * STATE)));
    const spread = dot(weights, rows);
    const logs = draws.map((draw) => draw[i]);
    assertNear(Math.log(central[i]), centre, 1e-12);
    assertNear(mean(logs), centre, 4 * Math.sqrt(spread / count));
    assertNear(variance(logs) / spread, 1, 4 * Math.sqrt(2 / count));
  });
});

test("the table's counts have Poisson's distribution, to within half a point of chance", () => {
  const shocks = new Shocks(new Random(1));
  for (const expected of [0, 0.02, 0.7, 3.9, 4, 11.5, 300]) {
    const counts = range(0, 2 ** 15 - 1).map((at) => shocks.poisson(expected, at));
    let [chance, below] = [Math.exp(-expected), 0];
    for (let count = 0; below < 0.9999; chance *= expected / ++count) {
      below += chance;
      assertNear(counts.filter((each) => each <= count).length / counts.length, below, 0.005);
    }
  }
});
