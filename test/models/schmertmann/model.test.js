import assert from 'node:assert/strict';
import { test } from 'node:test';
import { load, loadAll, mean, range, schmertmann, score, sd } from 'lexis-lab';
import { inverse, Matrix, pseudoInverse, SingularValueDecomposition } from 'ml-matrix';
import { impliedWomen } from '#lib/models/schmertmann/exposure.js';
import { historyAtAges, learnHistory } from '#lib/models/schmertmann/history.js';
import { CohortPosterior } from '#lib/models/schmertmann/posterior.js';
import { calibratePrior } from '#lib/models/schmertmann/prior.js';
import { SHIPPED_HISTORY } from '#lib/models/schmertmann/shipped.generated.js';
import { assertClose, inputError } from '../../support/assert.js';
import { needsData, realFile } from '../../support/real-data.js';
import { bellRate, madeUpSurface } from '../../support/surfaces.js';

const world = (firstAge, lastAge) =>
  range(1, 4).map((seed) => {
    const rate = (year, age) => bellRate(year, age, seed);
    return madeUpSurface({ firstYear: 1910, firstAge, lastAge, women: 2e4, seed, rate });
  });
const gram = (matrix) => matrix.transpose().mmul(matrix);

/** The method written out with dense matrices, from the historical schedules themselves. */
function densePrior(reference, ages) {
  const byCohort = reference.map((each) => range(1900, 1949).map((c) => each.cohortSchedule(c)));
  const schedules = new Matrix(byCohort.flat());
  const usual = new SingularValueDecomposition(schedules).rightSingularVectors.subMatrix(
    0,
    ages - 1,
    0,
    2,
  );
  const off = Matrix.eye(ages).sub(usual.mmul(usual.transpose()));
  const omega = gram(schedules.mmul(off)).div(schedules.rows);
  const shape = off.mmul(pseudoInverse(omega, 1e-12)).mmul(off);
  const rateError = (at) => at(0) - at(1);
  const slopeError = (at) =>
    rateError(at) - (10 * at(1) - at(2) - 2 * at(3) - 3 * at(4) - 4 * at(5)) / 30;

  const cohorts = range(5, 5 + ages - 2);
  const size = (5 + cohorts.length) * ages;
  const penalties = cohorts.map((c) => ({
    matrix: Matrix.zeros(size, size).setSubMatrix(shape, c * ages, c * ages),
    target: ages - 3,
  }));
  for (const [error, lags] of [
    [rateError, 1],
    [slopeError, 5],
  ]) {
    for (const a of range(0, ages - 1)) {
      const past = byCohort.flatMap((rates) =>
        range(lags, 49).map((c) => error((lag) => rates[c - lag][a]) ** 2),
      );
      const rows = cohorts.map((c) =>
        range(0, size - 1).map((i) => error((lag) => +(i === (c - lag) * ages + a))),
      );
      penalties.push({ matrix: gram(new Matrix(rows)).div(mean(past)), target: cohorts.length });
    }
  }
  let weights = penalties.map(() => 1);
  const total = () =>
    penalties.reduce(
      (sum, { matrix }, j) => sum.add(Matrix.mul(matrix, weights[j])),
      Matrix.zeros(size, size),
    );
  for (let round = 0; round < 30; round++) {
    const covariance = pseudoInverse(total(), 1e-6);
    weights = penalties.map(
      ({ matrix, target }, j) => (weights[j] * matrix.dot(covariance)) / target,
    );
  }
  return total();
}

test('the prior and the posterior match a dense implementation', () => {
  const reference = world(24, 29);
  const surface = reference[0].since(2003);
  const precision = densePrior(reference, 6);
  const pull = Matrix.zeros(precision.rows, 1);
  const indexOf = (year, age) => (year - age - (2009 - 29 - 4)) * 6 + age - 24;
  for (const year of surface.years) {
    for (const age of surface.ages.filter((each) => indexOf(year, each) >= 0)) {
      const i = indexOf(year, age);
      precision.set(i, i, precision.get(i, i) + 2e4 / surface.rate(year, age));
      pull.set(i, 0, 2e4);
    }
  }
  const covariance = inverse(precision);

  const prior = calibratePrior(learnHistory(reference, 24, 29), () => {});
  const posterior = new CohortPosterior(surface, surface, prior, 1, 0);
  assertClose(posterior.mean, covariance.mmul(pull).to1DArray(), 1e-8, 'mean');
  const cells = range(25, 29).map((age) => ({ year: 1985 + age, age }));
  const indices = cells.map(({ year, age }) => indexOf(year, age));
  const terms = cells.map((cell) => posterior.termOf(cell));
  assertClose(posterior.varianceOf(terms) / covariance.selection(indices, indices).sum(), 1, 1e-6);
  assertClose(posterior.varianceOf([terms[4]]) / covariance.get(indices[4], indices[4]), 1, 1e-6);
});

// Few ages keep the calibration quick.
const narrow = { firstAge: 20, lastAge: 40 };

test('draws agree with the exact intervals, at ages outside the prior too', async () => {
  const surface = madeUpSurface({ women: 5e4 });
  const fit = await schmertmann({ ...narrow, preset: 'paper' }).fit(surface, { reference: [] });
  assert.deepEqual(fit.warnings, []);
  assert.match(fit.notes[0], /as shipped/);
  const count = 1000;
  const forecast = fit.forecast({ horizon: 10, draws: count });
  for (const age of [17, 30, 45]) {
    const [exact, draws] = [forecast.rate(2019, age), forecast.rateDraws(2019, age)];
    assertClose(mean(draws), exact.mean, (4 * exact.sd) / Math.sqrt(count));
    assertClose(sd(draws), exact.sd, (4 * exact.sd) / Math.sqrt(2 * count));
  }
  assertClose(
    forecast.completedFertility().at(1960).mean,
    surface.completedFertility().at(1960),
    0.001,
  );
});

test('the default takes gaps, rates alone and a short series, and gives no negative rate', async () => {
  const rate = (year, age) => (year === 2006 ? NaN : bellRate(year, age));
  const fit = await schmertmann(narrow).fit(madeUpSurface({ firstYear: 2003, rate }), {
    reference: [],
  });
  assert.match(fit.notes.join(), /no exposure/);
  const forecast = fit.forecast({ horizon: 40, draws: 50 });
  assert.ok(forecast.draws.every((value) => value >= 0));
  assertClose(forecast.rate(2010, 30).mean, bellRate(2010, 30), 0.005);
});

test('the shipped prior warns when it has seen years after the jump-off', async () => {
  const fit = await schmertmann(narrow).fit(madeUpSurface({ lastYear: 1990 }), { reference: [] });
  assert.match(fit.warnings[0], /saw years up to 1998, after the jump-off of 1990/);
});

test('a learnt prior sees no cohort that ends after the jump-off', async () => {
  const reference = world(20, 40);
  const fit = await schmertmann(narrow).fit(reference[0].until(1980), { reference });
  assert.deepEqual(fit.warnings, []);
  assert.match(fit.notes[0], /164 cohorts .* up to 1980\. They are from the reference/);
});

test('refuses too few ages', async () => {
  const fitting = schmertmann().fit(madeUpSurface({ firstAge: 25, lastAge: 34 }), {
    reference: [],
  });
  await assert.rejects(fitting, inputError(/needs 15 ages/));
});

test('the roughness of Poisson rates gives their exposure', () => {
  // A median of about 600 overlapping differences is good to about 8%, and W to twice that.
  assertClose(Math.log(impliedWomen(madeUpSurface({ women: 8000 })) / 8000), 0, 3 * 0.16);
});

test('the shipped history is what the HFD gives', needsData('asfrRR.txt'), async () => {
  const all = await loadAll(realFile('asfrRR.txt'));
  const reference = all.filter(({ population }) => !['DEUTNP', 'GBR_NP'].includes(population));
  const learnt = historyAtAges(learnHistory(reference, 14, 49), 15, 44);
  const shipped = historyAtAges(SHIPPED_HISTORY, 15, 44);
  assertClose(shipped.products.flat(), learnt.products.flat(), 1e-13);
  assertClose(shipped.slopeErrors, learnt.slopeErrors, 1e-15);
});

test('England and Wales scores as Hilton et al. report', needsData('asfrRR.txt'), async () => {
  const surface = await load(realFile('asfrRR.txt'), { population: 'GBRTENW' });
  const reference = await loadAll(realFile('asfrRR.txt'));
  const fit = await schmertmann({ preset: 'paper' }).fit(surface.until(2006), { reference });
  const held = score(fit.forecast({ horizon: 10, draws: 2 }), surface, { ages: [14, 49] });
  // Their cells are year by cohort, and from another release.
  assertClose(held.rateRmse, 0.0073, 0.0007);
  assertClose(held.coverage(0.9), 0.79, 0.1);
});
