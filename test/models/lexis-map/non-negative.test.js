import assert from 'node:assert/strict';
import { test } from 'node:test';
import { lexisMap, mean, Random, sd } from 'lexis-lab';
import { CholeskyDecomposition } from 'ml-matrix';
import { assertClose, inputError } from '../../support/assert.js';
import { madeUpSurface } from '../../support/surfaces.js';
import { densePosterior } from './dense.js';

// The youngest age heads for zero, and a strong shape prior ties the others to it.
const surface = madeUpSurface({
  firstYear: 2000,
  lastYear: 2005,
  firstAge: 18,
  lastAge: 20,
  rate: (year, age) => 0.01 * (age - 17) - 0.0016 * (year - 2000),
});
const options = {
  preset: 'paper',
  nonNegative: true,
  forecastYears: 6,
  components: 1,
  shapeWeight: 2e4,
};

/** Exact draws of the restricted posterior: those of the Gaussian that have no negative cell. */
function rejectionDraws(settings, count) {
  const { mean: centre, covariance } = densePosterior(surface, settings, settings.forecastYears);
  const symmetric = covariance.add(covariance.transpose()).div(2);
  const lower = new CholeskyDecomposition(symmetric).lowerTriangularMatrix.to2DArray();
  const random = new Random(7);
  const kept = [];
  let tried = 0;
  for (; kept.length < count; tried++) {
    const z = random.normals(centre.length);
    const draw = lower.map((row, i) =>
      row.reduce((total, value, j) => total + value * z[j], centre[i]),
    );
    if (draw.every((rate) => rate >= 0)) kept.push(draw.slice(surface.rates.length));
  }
  assert.ok(tried > 2 * count, 'the restriction should bind');
  return kept;
}

test('the sampler agrees with rejection sampling, in every future cell', async () => {
  const fit = await lexisMap(options).fit(surface, { draws: 2000, threads: 1 });
  assert.deepEqual(fit.warnings, []);
  const exact = rejectionDraws(fit.settings, 3000);
  fit.posterior.summaries().forEach((ours, cell) => {
    const values = exact.map((draw) => draw[cell]);
    const error = Math.hypot(ours.mcseMean, sd(values) / Math.sqrt(values.length));
    assertClose(ours.mean, mean(values), 4 * error, `mean of ${ours.variable}`);
    assertClose(ours.sd, sd(values), 4 * error, `sd of ${ours.variable}`);
  });
  const forecast = fit.forecast({ horizon: 6 });
  assert.ok(forecast.draws.every((rate) => rate >= 0));
  assertClose(forecast.rate(2011, 18).mean, fit.posterior.summary('rate[2011,18]').mean, 1e-12);
  assert.throws(() => fit.forecast({ horizon: 7 }), inputError(/\{ forecastYears: 7 \}/));
});

test('a short run says that it has not converged, and is the same on any number of threads', async () => {
  const run = (threads) => lexisMap(options).fit(surface, { chains: 2, draws: 20, threads });
  const [one, two] = [await run(1), await run(2)];
  assert.match(one.warnings[0], /NOT CONVERGED/);
  assert.deepEqual(one.posterior.draw(39), two.posterior.draw(39));
});

test('it is refused with priors that the sampler does not cover', async () => {
  await assert.rejects(lexisMap({ nonNegative: true }).fit(surface), inputError(/preset "paper"/));
});
