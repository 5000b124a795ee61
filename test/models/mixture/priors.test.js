import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { fitFromBytes, fitToBytes, mean, mixture, modelNamed, openFit, sd } from 'lexis-lab';
import { serialExecutor } from '#lib/core/executor.js';
import { assertClose, inputError } from '../../support/assert.js';
import { madeUpSurface } from '../../support/surfaces.js';

const surface = madeUpSurface({ firstYear: 2000, lastYear: 2009, women: 2e4 });
/** So far from the bounds that cutting the prior off changes nothing. */
const INSIDE = {
  priorOnly: true,
  trend: false,
  priorLevelMean: 3,
  priorLevelSd: 0.2,
  priorLevelStep: 0.05,
  priorWeightMean: -1,
  priorWeightSd: 0.5,
  priorWeightStep: 0.3,
  priorSumMean: 56,
  priorSumSd: 1,
  priorSumStep: 0.2,
  priorGapMean: 9,
  priorGapSd: 0.7,
  priorGapStep: 0.1,
  priorSpreadMean: 4,
  priorSpreadSd: 0.3,
  priorSpreadStep: 0.03,
  priorDispersionMean: 6,
  priorDispersionSd: 0.4,
  priorDispersionStep: 0.25,
};
const prior = await mixture(INSIDE).fit(surface);

function assertMean(draws, expected, what) {
  assertClose(mean(draws), expected, (4 * sd(draws)) / Math.sqrt(draws.length), what);
}

function assertMoments(draws, centre, variance, what) {
  assertMean(draws, centre, what);
  const squares = draws.map((value) => (value - centre) ** 2);
  assertMean(squares, variance, `variance of ${what}`);
}

test('after n steps, a parameter has its first mean, and the variance sd² + n step²', () => {
  const cases = [
    ['level[2009]', 'Level', 9],
    ['logit_weight[2009]', 'Weight', 9],
    ['location_sum[2000]', 'Sum', 0],
    ['location_sum[2009]', 'Sum', 9],
    ['location_gap[2009]', 'Gap', 9],
    ['spread_young[2009]', 'Spread', 9],
    ['spread_old[2004]', 'Spread', 4],
    ['beta[6]', 'Dispersion', 5],
  ];
  for (const [name, key, steps] of cases) {
    const [centre, first, step] = ['Mean', 'Sd', 'Step'].map(
      (part) => INSIDE[`prior${key}${part}`],
    );
    assertMoments(prior.posterior.draws(name), centre, first ** 2 + steps * step ** 2, name);
  }
  assertMean(prior.posterior.draws('walk_sd[2]'), 0.3 * Math.sqrt(2 / Math.PI));
});

test("the forecast's TFR goes on from the prior, whatever the data", async () => {
  const options = { horizon: 5, draws: 2000, predictive: false };
  const forecast = prior.forecast(options);
  const { mean: centre, sd: spread } = forecast.tfr().at(2014);
  const expected = Math.sqrt(0.2 ** 2 + 14 * 0.05 ** 2);
  assertClose(centre, 3, (4 * expected) / Math.sqrt(2000));
  assertClose(spread / expected, 1, 4 / Math.sqrt(2000));
  const other = madeUpSurface({ firstYear: 2000, lastYear: 2009, rate: () => 0.01, women: 50 });
  assert.deepEqual((await mixture(INSIDE).fit(other)).forecast(options).draws, forecast.draws);
});

test('trends, correlations, moving averages and volatilities have their stated priors', async () => {
  const all = { trend: true, correlated: true, movingAverage: true, stochasticVolatility: true };
  const { posterior } = await mixture({ ...INSIDE, ...all }).fit(surface.until(2004));
  for (const name of ['walk_trend[2]', 'walk_ma[6]'])
    assertMoments(posterior.draws(name), 0, 1 / 3, name);
  // Under LKJ(η) in six dimensions, a correlation has the variance 1 / (2η + 5).
  for (const name of ['walk_cor[2,1]', 'walk_cor[6,5]'])
    assertMoments(posterior.draws(name), 0, 1 / 9, name);
  assertMoments(posterior.draws('log_volatility[2004]'), 0, 0.4 ** 2);
  assertMean(posterior.draws('volatility_persistence'), (2 * 20) / 22 - 1);
});

test('a prior whose mean is at a bound is cut off there', async () => {
  const { posterior } = await mixture({ ...INSIDE, priorGapMean: 2, priorGapStep: 0.001 }).fit(
    surface,
    { chains: 1 },
  );
  assertMean(posterior.draws('location_gap[2000]'), 2 + 0.7 * Math.sqrt(2 / Math.PI));
});

test('the outputs of a prior say so, also once it has been saved', async () => {
  const fit = await fitFromBytes(await fitToBytes(prior));
  const forecast = fit.forecast({ horizon: 2, draws: 20 });
  for (const output of [fit.dispersion(), fit.components(2005), fit.paths(), forecast])
    assert.match(String(output), /priorOnly\)/);
  assert.match(fit.notes[0], /from the prior/);
  assert.equal(fit.settings.bounded, false);
});

test('a tight prior, given as text, holds the posterior against the data', async () => {
  const model = modelNamed('mixture', {
    priorLevelMean: '2.5',
    priorLevelSd: '0.001',
    priorLevelStep: '0.001',
    priorDispersionMean: '0',
    priorDispersionSd: '0.01',
    priorDispersionStep: '0.01',
  });
  const options = { chains: 1, warmup: 80, draws: 40, executor: serialExecutor, onWarning() {} };
  const { posterior } = await model.fit(surface.until(2004), options);
  assert.ok(Math.abs(surface.tfr().at(2000) - 2.5) > 0.3);
  assertClose(posterior.summary('level[2000]').mean, 2.5, 0.003);
});

test('a fit of format 1 has the priors that it was fitted with', async () => {
  const file = new URL('../../node/fixtures/saved-fits-1/mixture.fit', import.meta.url);
  const { settings } = await openFit(fileURLToPath(file));
  assert.deepEqual(settings, { ...mixture().settings, bounded: false });
});

test('impossible priors, and cross-validation of a prior, are refused in one line', async () => {
  assert.throws(() => mixture({ priorLevelSd: 0 }), inputError(/priorLevelSd.*from 0.001/));
  const beforeOrigin = { priorSumMean: 37, priorSumSd: 0.1, priorGapMean: 30 };
  await assert.rejects(
    mixture({ ...INSIDE, ...beforeOrigin }).fit(surface),
    inputError(/outside the parameters' bounds/),
  );
  await assert.rejects(prior.loo(), inputError(/cannot be cross-validated/));
});
