import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';
import {
  correlation,
  fitArima,
  fitGammaCurve,
  gammaCurve,
  gammaKriging,
  krigeLeavingOneOut,
  load,
  mean,
  range,
  sd,
  skewNormalDensity,
  skewNormalMoments,
  sum,
} from 'lexis-lab';
import { assertClose, inputError } from '../support/assert.js';
import { needsData, realFile } from '../support/real-data.js';
import { bellRate, madeUpSurface } from '../support/surfaces.js';

const published = JSON.parse(
  readFileSync(new URL('../../data/papers/de-iaco-maggio.json', import.meta.url), 'utf8'),
);
const withItaly = needsData('asfrRR.txt');
const loadItaly = async () =>
  (await load(realFile('asfrRR.txt'), { population: 'ITA' })).withAges(13, 50);
const rms = (values) => Math.sqrt(mean(values.map((value) => value ** 2)));
const noisy = (options) => madeUpSurface({ women: 50_000, firstYear: 1985, ...options });

test('the gamma curve has area A and mean N/ν', () => {
  const ages = range(0, 150);
  const curve = gammaCurve(ages, { A: 1.5, N: 19, nu: 0.63 });
  assertClose(sum(curve), 1.5, 1e-9);
  assertClose(sum(curve.map((rate, age) => rate * age)) / 1.5, 19 / 0.63, 1e-8);
});

test('fitGammaCurve recovers a curve, and its ν', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const ages = range(15, 49);
  const property = fc.property(between(0.5, 8), between(23, 34), between(0.5, 2), (A, age, nu) => {
    const fit = fitGammaCurve(ages, gammaCurve(ages, { A, N: age * nu, nu }));
    assertClose([fit.A / A, fit.N / (age * nu), fit.nu / nu], [1, 1, 1], 2e-4);
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

test("the paper's Table 2 is an ARIMA without drift, and its Table 3(a) one with", () => {
  for (const [name, tolerance] of [
    ['N', 0.012],
    ['A', 0.3],
  ]) {
    const series = published.table1.map((row) => row[name]);
    const [plain, drifting] = [false, true].map((constant) =>
      fitArima(series, { p: 1, d: 1, q: 1, constant }),
    );
    const table2 = published.table2.filter((row) => row.series === name).map((row) => row.estimate);
    assertClose([...plain.estimates.ar, ...plain.estimates.ma], table2, 0.015);
    const table3 = published.table3.slice(0, 8).map((row) => row[name]);
    assertClose(drifting.forecast(8).mean, table3, tolerance);
  }
});

// The expected figures on real data come from an independent implementation in SciPy and R.
test("Italy's trend in 2004 and its standard errors", withItaly, async () => {
  const italy = await loadItaly();
  const perThousand = italy.schedule(2004).map((rate) => 1000 * rate);
  const { N, A, errors, errorsWithNu } = fitGammaCurve(italy.ages, perThousand, { nu: 0.63 });
  assertClose([N, A, errors.N, errorsWithNu.N], [19.7232, 1474.445, 0.186, 1.676], 5e-4);
  assertClose([errors.A, errorsWithNu.A], [44.67, 55.77], 5e-3);
});

test("Italy's variogram and cross-validation", withItaly, async () => {
  const past = (await loadItaly()).until(2004);
  const { variogram } = await gammaKriging({ preset: 'paper', variogram: 'fitted' }).fit(past);
  const { nugget, sill, a, c, beta } = variogram.parameters;
  const ratios = [nugget / 0.776e-6, sill / 93.4e-6, a / 0.00198, c / 0.0492, beta];
  assertClose(ratios, [1, 1, 1, 1, 1], 3e-3);
  assertClose(variogram.relativeError, 0.0053, 5e-5);

  const paper = await gammaKriging({ preset: 'paper' }).fit(past);
  assertClose(paper.variogram.relativeError, 0.0362, 5e-5);
  const leftOut = krigeLeavingOneOut(paper.residuals, paper.variogram.parameters);
  const flat = leftOut.flatMap((row) => [...row]);
  assertClose(correlation(paper.residuals.flat(), flat), 0.9936, 5e-5);
});

test("the paper's forecast of Italy, 2005–2012 and 2013–2025", withItaly, async () => {
  const italy = await loadItaly();
  const model = gammaKriging({ preset: 'paper' });
  const fit = await model.fit(italy.until(2004));
  const cells = fit.decompose({ horizon: 8 });
  const truth = cells.map(({ year, age }) => italy.rate(year, age));
  const relativeRmse = (part) => rms(cells.map((cell, i) => cell[part] - truth[i])) / mean(truth);
  assertClose([relativeRmse('rate'), relativeRmse('trend')], [0.059, 0.234], 5e-4);
  assertClose(Math.min(...cells.map(({ rate }) => rate)), -0.0004, 5e-5);
  const floored = cells.map(({ rate }) => Math.max(0, rate));
  assertClose(fit.forecast({ horizon: 8, draws: 1 }).point, floored, 0);

  const later = (await model.fit(italy.until(2012))).decompose({ horizon: 13 });
  const gap = (h) =>
    rms(published.table4.map(({ rates }, i) => 1000 * later[38 * h + i].rate - rates[h]));
  assertClose([gap(0), gap(12)], [0.7, 4.5], 0.05);
});

test('ν is estimated for the gamma trend, and giving it chooses that trend', async () => {
  const N = (year) => 30 + 0.1 * (year - 1985);
  const rate = (year, age) => gammaCurve([age], { A: 1.7, N: N(year), nu: 1.1 })[0];
  const surface = noisy({ rate, women: 1e9 });
  for (const options of [{ trend: 'gamma' }, { nu: 1.1 }]) {
    const last = (await gammaKriging(options).fit(surface)).trendParameters().at(-1);
    assertClose([last.year, last.A, last.N], [2009, 1.7, N(2009)], 0.02);
  }
});

test('the skew-normal trend recovers its moments, skewed either way', async () => {
  const shapeIn = (year) => ({ location: 30, scale: 6, skewness: (1997 - year) / 6 });
  const rate = (year, age) => 1.6 * skewNormalDensity(age, shapeIn(year));
  const fit = await gammaKriging().fit(madeUpSurface({ rate, firstYear: 1985 }));
  for (const row of fit.trendParameters()) {
    const moments = skewNormalMoments(shapeIn(row.year));
    const expected = [1.6, moments.mean, Math.sqrt(moments.variance), moments.momentSkewness];
    assertClose([row.A, row.mean, row.sd, row.skewness], expected, 1e-4);
  }
});

test("draws hold the trend's uncertainty as well as the kriging's", async () => {
  const options = { trend: 'gamma', scale: 'rate', intervals: 'model', p: 0, q: 0 };
  const fit = await gammaKriging(options).fit(noisy());
  const draws = 4000;
  const drawn = sd(fit.forecast({ horizon: 3, draws }).rateDraws(2012, 30));

  // The delta method, with the two random walks' yearly steps.
  const [A, N] = ['A', 'N'].map((name) => fit.trendParameters().at(-1)[name]);
  const { nu } = fit.toRecord().state;
  const [stepsA, stepsN] = ['A', 'N'].map((name) => fit.arimas()[name].residuals());
  const at = (change) => gammaCurve([30], { A, N, nu, ...change })[0];
  const [byA, byN] = [at() / A, (at({ N: N + 1e-6 }) - at()) / 1e-6];
  const ofTrend = Math.sqrt(3) * rms(stepsA.map((step, t) => byA * step + byN * stepsN[t]));
  const { krigingSd } = fit.decompose({ horizon: 3 }).find((c) => c.year === 2012 && c.age === 30);
  assert.ok(ofTrend > krigingSd / 2);
  assertClose(drawn / Math.hypot(ofTrend, krigingSd), 1, 4 / Math.sqrt(2 * draws));
});

test('calibrated draws of a volatile TFR stay under the ceiling', async () => {
  const rate = (year, age) => bellRate(2000, age) * Math.exp(0.3 * Math.sin(year));
  const highest = async (intervals) => {
    const fit = await gammaKriging({ intervals, p: 0, q: 0, bounded: false }).fit(
      madeUpSurface({ rate }),
    );
    return fit.forecast({ draws: 100 }).tfr().at(2039).q975;
  };
  assert.ok((await highest('model')) > 5);
  assertClose(await highest('calibrated'), 4, 0.05);
});

test('awkward surfaces give finite rates that are not negative', async () => {
  const surfaces = [
    noisy({ women: 150 }),
    noisy({ firstYear: 2000, firstAge: 20, lastAge: 34, shape: 'VV' }),
    noisy({ rate: (year, age) => 4 * bellRate(year, age) }),
    madeUpSurface({ firstYear: 1990 }),
    madeUpSurface({ firstYear: 1990, rate: (_, age) => bellRate(2000, age) }),
    madeUpSurface({ firstYear: 1990, rate: () => 0.05 }),
  ];
  for (const surface of surfaces) {
    for (const options of [{}, { trend: 'gamma' }, { preset: 'paper' }]) {
      const { point, draws } = (await gammaKriging(options).fit(surface)).forecast({ draws: 10 });
      assert.ok(draws.every((rate) => rate >= 0));
      assert.ok(point.every((rate) => rate >= 0 && rate < 1));
    }
  }
});

test('the published variogram warns of a jump-off that it has seen past', async () => {
  const fit = await gammaKriging({ preset: 'paper' }).fit(noisy().until(2000), { onWarning() {} });
  assert.match(fit.warnings.join(), /seen years after the jump-off/);
});

test('late gaps are named, early ones are left out, and bad requests are refused', async () => {
  const rate = (year, age) => (year === 1990 && age === 20 ? NaN : bellRate(year, age));
  const refuses = (options, surface, pattern) =>
    assert.rejects(gammaKriging(options).fit(surface), inputError(pattern));
  await refuses({}, noisy({ rate, lastYear: 1999 }), /lacks 1990 age 20/);
  assert.equal((await gammaKriging().fit(noisy({ rate }))).residuals.length, 19);
  assert.equal((await gammaKriging({ window: 15 }).fit(noisy({ rate }))).residuals.length, 15);
  await refuses({}, noisy({ firstYear: 2005 }), /Too few years/);
  await refuses({}, noisy({ rate: () => 0 }), /has none in 2009/);
  await refuses({ firstAge: 50 }, noisy(), /at least 10 ages/);
  await refuses({ preset: 'paper', scale: 'root' }, noisy(), /use \{ scale: 'rate' \}/);
});
