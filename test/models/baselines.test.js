import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { freeze, load, loadAll, myrskyla, score } from 'lexis-lab';
import { flooredMoment } from '#lib/models/shared/floored-normal.js';
import { mean, range, sd, sum } from '#lib/numerics/vectors.js';
import { assertClose, inputError } from '../support/assert.js';
import { needsData, realFile } from '../support/real-data.js';
import { bellRate, madeUpSurface } from '../support/surfaces.js';

const DRAWS = 4000;
const Z_975 = 1.959963984540054;
const noisy = madeUpSurface({ women: 50_000, firstAge: 20, lastAge: 35 });

/** The draws put the share p below the exact p quantile, within four Monte Carlo errors. */
function assertDrawsFollow(marginal, draws) {
  for (const p of [0.1, 0.5, 0.975]) {
    const limit = marginal.quantile(p);
    const share = mean(draws.map((value) => Number(value <= limit)));
    assertClose(share, p, 4 * Math.sqrt((p * (1 - p)) / DRAWS), `share below the ${p} quantile`);
  }
  assertClose(sd(draws) / marginal.sd, 1, 4 / Math.sqrt(DRAWS), 'ratio of sds');
}

test('the moments of a floored normal match quadrature', () => {
  const grid = range(0, 19_999).map((i) => (i + 0.5) / 2000);
  const density = (x) => Math.exp(-0.5 * ((x - 0.3) / 0.8) ** 2) / (0.8 * Math.sqrt(2 * Math.PI));
  for (const k of [1, 2, 4]) {
    assertClose(flooredMoment(0.3, 0.8, k), sum(grid.map((x) => x ** k * density(x))) / 2000, 1e-7);
  }
});

/** Five years at ages 30 and 31. */
const twoAges = (population, rates, firstYear = 2005) =>
  madeUpSurface({
    ...{ population, firstYear, lastYear: firstYear + 4, firstAge: 30, lastAge: 31 },
    rate: (year, age) => rates[age - 30][year - firstYear] / 1000,
  });
// The slopes are 2 and −1 per 1,000. Each shock is (2·Δ₃₀ − Δ₃₁)/5 − 1: 0, −1.4, 1 and 0.4.
const OWN = [
  [100, 102, 101, 105, 108],
  [90, 89, 89, 87, 86],
];
// The slopes are 0 and 1, so the shocks are 1, −1, 0 and 0.
const OTHER = [
  [50, 55, 45, 52, 50],
  [60, 62, 62, 63, 64],
];

test('myrskyla runs the slope for five years, with one index for all ages', async () => {
  const fit = await myrskyla().fit(twoAges('OWN', OWN), { reference: [] });
  const forecast = fit.forecast({ horizon: 8 });
  assertClose(forecast.rate(2011, 30).mean, 0.112, 1e-12);
  assertClose(forecast.rate(2017, 30).mean, 0.118, 1e-12);
  const spread = Math.sqrt((3.12 / 3) * (5 / 4 + 8));
  assertClose(forecast.rate(2017, 30).quantile(0.975), 0.118 + Z_975 * 0.002 * spread, 1e-12);
  assertClose(forecast.tfr().at(2017).sd, (0.002 - 0.001) * spread, 1e-12);
});

test('myrskyla pools the variance of the index over the populations with the same years', async () => {
  const own = twoAges('OWN', OWN);
  const reference = [own, twoAges('OTHER', OTHER), twoAges('STALE', OTHER, 2004)];
  const fit = await myrskyla().fit(own, { reference });
  const { sd: spread } = fit.forecast({ horizon: 2 }).rate(2011, 31);
  assertClose(spread, 0.001 * Math.sqrt(((3.12 + 2) / 7) * (2 / 4 + 2)), 1e-12);
  assert.match(fit.notes[1], /from 2 populations/);
});

test('the draws of myrskyla follow its exact TFR and cohorts', async () => {
  const fit = await myrskyla().fit(noisy.withAges(24, 31), { reference: [] });
  const forecast = fit.forecast({ horizon: 8, draws: DRAWS });
  const drawsOf = (cells, known = 0) =>
    cells
      .map(([year, age]) => forecast.rateDraws(year, age))
      .reduce(
        (total, each) => total.map((x, i) => x + each[i]),
        new Float64Array(DRAWS).fill(known),
      );
  const { ages } = forecast;
  const tfr = forecast.tfr().marginals.at(-1);
  const cohort = forecast.completedFertility().marginals.at(-1);
  assertDrawsFollow(tfr, drawsOf(ages.map((age) => [2017, age])));
  assertDrawsFollow(cohort, drawsOf(ages.map((age) => [1986 + age, age])));
  for (const exact of [tfr, cohort]) assertClose(exact.quantile(0.5), exact.mean, 1e-12);
});

test(
  'myrskyla covers as often as in Tables 2 and 3 of Hilton et al.',
  needsData('asfrRR.txt'),
  async () => {
    const paper = {
      GBRTENW: [0.18, 0.41],
      FRATNP: [0.08, 0.28],
      SWE: [0.11, 0.23],
      USA: [0.11, 0.25],
    };
    const reference = (await loadAll(realFile('asfrRR.txt')))
      .filter(({ population }) => population in paper)
      .map((surface) => surface.withAges(14, 49));
    for (const truth of reference) {
      const fit = await myrskyla({ preset: 'paper' }).fit(truth.until(2006), { reference });
      const result = score(fit.forecast({ horizon: 10, draws: 10 }), truth);
      // Their cells have another shape, and 0.035 is one of the 36 ages and a little more.
      for (const [i, level] of [0.5, 0.9].entries()) {
        assertClose(result.coverage(level), paper[truth.population][i], 0.035, truth.population);
      }
    }
  },
);

test('freeze shrinks the errors of years whose fertility was far higher', async () => {
  const rate = (year, age) => bellRate(2000, age) * (year < 2009 ? 3 : 1);
  const surface = madeUpSurface({ rate, firstYear: 2008 }).withAges(28, 30);
  const upperRoot = async (bounded) => {
    const fit = await freeze({ bounded }).fit(surface, { onWarning() {} });
    const marginal = fit.forecast({ horizon: 1, draws: 1 }).rate(2010, 28);
    return Math.sqrt(marginal.quantile(0.9)) - Math.sqrt(marginal.mean);
  };
  assertClose((await upperRoot(true)) / (await upperRoot(false)), Math.sqrt(2 / 3), 1e-12);
});

test('freeze takes its interval from past errors of √rate at the same horizon', async () => {
  const forecast = (await freeze().fit(noisy)).forecast({ horizon: 5 });
  const root = (year) => Math.sqrt(noisy.rate(year, 25));
  const spread = Math.sqrt(mean(range(1979, 2004).map((t) => (root(t + 5) - root(t)) ** 2)));
  const marginal = forecast.rate(2014, 25);
  assert.equal(marginal.mean, noisy.rate(2009, 25));
  assertClose(marginal.quantile(0.975), (root(2009) + Z_975 * spread) ** 2, 1e-12);
});

for (const model of [freeze(), myrskyla()]) {
  test(`the draws of ${model.name} follow its exact quantiles`, async () => {
    const forecast = (await model.fit(noisy)).forecast({ horizon: 20, draws: DRAWS });
    for (const year of [2010, 2016, 2029]) {
      assertDrawsFollow(forecast.rate(year, 30), forecast.rateDraws(year, 30));
    }
  });

  test(`${model.name} never gives a negative rate`, async () => {
    const settings = fc.record({
      women: fc.integer({ min: 20, max: 5000 }),
      seed: fc.nat(1000),
      firstYear: fc.integer({ min: 1970, max: 2000 }),
    });
    const property = fc.asyncProperty(settings, async (made) => {
      const forecast = (await model.fit(madeUpSurface(made))).forecast({ horizon: 12, draws: 20 });
      assert.ok([...forecast.draws, ...forecast.point].every((rate) => rate >= 0));
      assert.ok(forecast.ages.every((age) => forecast.rate(2021, age).quantile(0.025) >= 0));
    });
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });
}

test('freeze steps over a missing cell, and myrskyla names it', async () => {
  const rate = (year, age) => (year === 2009 && age === 30 ? NaN : bellRate(year, age));
  const surface = madeUpSurface({ rate });
  const fit = await freeze().fit(surface);
  assert.match(fit.warnings[0], /2009 has no rate at age 30/);
  assert.equal(fit.forecast({ draws: 2 }).rate(2010, 30).mean, bellRate(2008, 30));
  await assert.rejects(myrskyla().fit(surface), inputError(/lacks 2009 age 30/));
});

test('myrskyla completes the cohorts that an old missing cell leaves whole', async () => {
  const rate = (year, age) => (year === 1995 && age === 20 ? NaN : bellRate(year, age));
  const fit = await myrskyla().fit(madeUpSurface({ rate }));
  const { index } = fit.forecast({ draws: 10 }).completedFertility();
  assert.ok(index.includes(1976) && !index.includes(1975));
});

test('freeze refuses an age that was never observed', async () => {
  const rate = (year, age) => (age === 30 ? NaN : bellRate(year, age));
  await assert.rejects(freeze().fit(madeUpSurface({ rate })), inputError(/none at age 30/));
});

test('freeze and myrskyla give the hold-out errors of NumPy', needsData('asfrRR.txt'), async () => {
  const expected = {
    GBRTENW: [0.0069, 0.0068],
    FRATNP: [0.0051, 0.0062],
    SWE: [0.0041, 0.0101],
    USA: [0.0106, 0.0121],
  };
  for (const [population, errors] of Object.entries(expected)) {
    const truth = (await load(realFile('asfrRR.txt'), { population })).withAges(14, 49);
    for (const [i, model] of [freeze(), myrskyla()].entries()) {
      const forecast = (await model.fit(truth.until(2006))).forecast({ horizon: 10, draws: 10 });
      assertClose(
        score(forecast, truth).rateRmse,
        errors[i],
        0.00005,
        `${model.name} ${population}`,
      );
    }
  }
});
