import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import {
  correlation,
  mean,
  modelNamed,
  range,
  sd,
  skewedProcess,
  sum,
  summarisePaths,
} from 'lexis-lab';
import { LEARNT_PRIOR_RULES } from '#lib/models/skewed-process/learnt/priors.js';
import { assertClose, inputError } from '../../support/assert.js';
import { bellRate, madeUpSurface } from '../../support/surfaces.js';
import { brief, quiet } from './support.js';

const DRAWS = 2000;
const run = { ...quiet, chains: 1, draws: DRAWS };
const surface = madeUpSurface({ firstYear: 2002 });

/** Asserts the mean and the sd of independent normal draws, within four standard errors. */
function assertNormal(draws, centre, spread, name) {
  assertClose(mean(draws), centre, (4 * spread) / Math.sqrt(DRAWS), `the mean of ${name}`);
  assertClose(sd(draws), spread, (4 * spread) / Math.sqrt(2 * DRAWS), `the sd of ${name}`);
}

test("priorOnly draws the paper's priors, in the fitted years and in the future", async () => {
  const priors = {
    locationMean: 27,
    locationSd: 2,
    locationYears: 5,
    skewnessMean: 1,
    scaleShape: 40,
    scaleRate: 900,
  };
  const fit = await skewedProcess({ preset: 'paper', priorOnly: true, ...priors }).fit(
    surface,
    run,
  );
  const paths = fit.paths({ horizon: 3, draws: DRAWS });
  const at = (year, key) => paths.map((path) => path[year - 2002][key]);
  for (const year of [2002, 2012]) {
    assertNormal(at(year, 'location'), 27, 2, 'ξ');
    assertNormal(at(year, 'skewness'), 1, 1, 'α');
    const precisions = at(year, 'scale').map((scale) => scale ** -2);
    assertNormal(precisions, 40 / 900, Math.sqrt(40) / 900, '1/ω²');
  }
  const expected = Math.exp(-((4 / 5) ** 2));
  const error = (4 * (1 - expected ** 2)) / Math.sqrt(DRAWS);
  assertClose(correlation(at(2007, 'location'), at(2011, 'location')), expected, error);
});

test('priorOnly draws each learnt parameter from the prior that was set', async () => {
  const given = {
    logTfrLongRun: '0.2',
    logTfrLongRunSd: '0.3',
    meanAgeTrendSd: '0.4',
    logSdNoiseSd: '0.01',
    priorSpread: '0.5',
    priorOnly: 'true',
  };
  const { posterior } = await modelNamed('skewed-process', given).fit(surface, run);
  assertNormal(posterior.draws('process_mean[log_tfr]'), 0.2, 0.3, 'the long-run mean');
  for (const [name, median, spread] of [
    ['trend_sd[mean_age]', 0.4, 0.25],
    ['noise_sd[log_sd]', 0.01, 0.5],
    ['return_years[moment_skewness]', 40, 0.35],
  ]) {
    assertNormal(posterior.draws(name).map(Math.log), Math.log(median), spread, name);
  }
});

test('with nearly known parameters, the prior of ln TFR is that of a linear recursion', async () => {
  const [longRun, longRunSd, trendSd, stepSd, noiseSd] = [0, 0.2, 0.03, 0.02, 0.01];
  const [rho, phi] = [Math.exp(-1 / 10), Math.exp(-1 / 4)];
  const { posterior } = await skewedProcess({
    priorOnly: true,
    priorSpread: 0.01,
    logTfrLongRun: longRun,
    logTfrLongRunSd: longRunSd,
    logTfrReturnYears: 10,
    logTfrTrendYears: 4,
    logTfrTrendSd: trendSd,
    logTfrStepSd: stepSd,
    logTfrNoiseSd: noiseSd,
  }).fit(surface, run);
  const lags = range(0, 6);
  const kept = rho ** lags.length;
  const variance =
    (kept * noiseSd) ** 2 +
    ((1 - kept) * longRunSd) ** 2 +
    stepSd ** 2 * sum(lags.map((i) => rho ** (2 * i))) +
    trendSd ** 2 *
      sum(lags.flatMap((i) => lags.map((j) => rho ** (i + j) * phi ** Math.abs(i - j))));
  const centre = longRun + kept * (Math.log(surface.tfr().at(2002)) - longRun);
  assertNormal(posterior.draws('tfr[2009]').map(Math.log), centre, Math.sqrt(variance), 'ln TFR');
});

test('a prior-only fit ignores the later years, and it and its forecast say so', async () => {
  const changed = madeUpSurface({
    firstYear: 2002,
    rate: (year, age) => bellRate(year, year > 2002 ? age - 4 : age),
  });
  for (const preset of [undefined, 'paper']) {
    const model = skewedProcess({ preset, priorOnly: true });
    const [fit, other] = [await model.fit(surface, brief), await model.fit(changed, brief)];
    assert.deepEqual(other.posterior.draw(19), fit.posterior.draw(19));
    const forecast = fit.forecast({ horizon: 2, draws: 20, onWarning() {} });
    for (const output of [fit, forecast, forecast.summary()])
      assert.match(String(output), /PRIOR ONLY/);
  }
});

test('a prior that is set moves the forecast, and is listed with the fit', async () => {
  const fit = await skewedProcess({
    logTfrLongRun: 0,
    logTfrLongRunSd: 0.001,
    logTfrReturnYears: 5,
    priorSpread: 0.01,
  }).fit(surface, brief);
  const paths = fit.paths({ horizon: 40, draws: 400 });
  const last = summarisePaths(paths, ({ tfr }) => Math.log(tfr)).at(-1);
  assertClose(last.mean, 0, (last.upper - last.lower) / Math.sqrt(400));
  assert.match(String(fit), /logTfrLongRun = 0,/);
  assert.doesNotMatch(String(fit), /meanAgeLongRun|locationMean/);
});

test('priors at the ends of their ranges give sound rates, or a plain refusal', async () => {
  const ends = Object.entries(LEARNT_PRIOR_RULES).map(([key, rule]) => [
    key,
    fc.constantFrom(...rule.range),
  ]);
  const settings = fc.record({
    ...Object.fromEntries(ends),
    priorSpread: fc.constantFrom(0.01, 2),
    priorOnly: fc.boolean(),
  });
  const property = fc.asyncProperty(settings, async (options) => {
    const fit = await skewedProcess(options).fit(surface, brief);
    try {
      const { draws } = fit.forecast({ horizon: 10, draws: 20, onWarning() {} });
      return draws.every((rate) => rate >= 0 && rate < Infinity);
    } catch (error) {
      return inputError(/overflows/)(error);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test('a prior that the other settings leave unused is refused', async () => {
  for (const [options, pattern] of [
    [{ preset: 'paper', logTfrLongRun: 0 }, /logTfrLongRun .* without \{ priors: 'learnt' \}/],
    [{ tempoSd: 1 }, /without the setting tempo/],
    [{ concentration: 2 }, /without the setting clusters/],
    [{ priorOnly: true, tempo: true }, /leave priorOnly out/],
  ]) {
    await assert.rejects(skewedProcess(options).fit(surface, brief), inputError(pattern));
  }
});

test('paths are summarised by their mean and central interval', () => {
  const paths = range(0, 100).map((tfr) => [{ year: 2000, tfr }]);
  const [{ year, mean: centre, lower, upper }] = summarisePaths(paths, ({ tfr }) => tfr, 0.9);
  assertClose([year, centre, lower, upper], [2000, 50, 5, 95], 1e-9);
  assert.throws(() => summarisePaths(paths, () => 0, 90), inputError(/between 0 and 1/));
});
