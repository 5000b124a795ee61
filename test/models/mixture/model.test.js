import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  mean,
  mixture,
  mixtureDensity,
  openFit,
  Random,
  saveFit,
  score,
  sd,
  Surface,
} from 'lexis-lab';
import { serialExecutor } from '#lib/core/executor.js';
import { GROUPS } from '#lib/models/mixture/density/cells.js';
import { spreadApart } from '#lib/models/mixture/loo.js';
import { continuedWalks } from '#lib/models/mixture/projection.js';
import { assertClose, inputError } from '../../support/assert.js';
import { scratchFolder } from '../../support/cli.js';
import { emptyProblem } from '../../support/mixture-calibration.js';
import { madeUpSurface } from '../../support/surfaces.js';

const [young, old] = [mixtureDensity('gamma', 21, 3.5), mixtureDensity('weibull', 31, 4)];
const rate = (_year, age) => 1.8 * (0.3 * young(age + 0.5) + 0.7 * old(age + 0.5));
const surface = madeUpSurface({ firstYear: 1995, rate, women: 2e4 });
const brief = { chains: 2, draws: 60, warmup: 60, executor: serialExecutor, onWarning() {} };
const byPeriod = mixture({ trend: false });
const fit = await byPeriod.fit(surface.until(2002), { executor: serialExecutor });

test('left to itself, a fit converges and recovers the schedule', () => {
  assert.deepEqual(fit.warnings, []);
  assert.ok(fit.posterior.convergence().converged);
  const truth = {
    level: 1.8,
    location_sum: 52,
    location_gap: 10,
    spread_young: 3.5,
    spread_old: 4,
  };
  for (const [name, value] of Object.entries(truth)) {
    const summary = fit.posterior.summary(`${name}[2000]`);
    assertClose(summary.mean, value, 4 * summary.sd, name);
  }
  const weight = fit.paths().rows.find((row) => row.quantity === 'weight' && row.year === 2000);
  assertClose(weight.mean, 0.3, weight.q975 - weight.q025);
  const total = fit
    .components(2000)
    .rows.find((row) => row.component === 'total' && row.age === 30);
  assertClose(total.mean, rate(2000, 30), total.q975 - total.q025);
});

test('predictive intervals cover held-out rates, and are wider than those of the curves', () => {
  const [predictive, curves] = [true, false].map((flag) =>
    fit.forecast({ horizon: 7, predictive: flag }),
  );
  assert.deepEqual(predictive.point, curves.point);
  assert.ok(predictive.rate(2003, 18).sd > 1.5 * curves.rate(2003, 18).sd);
  assert.ok(score(predictive, surface, { ages: [15, 45] }).coverage(0.9) > 0.82);
  const { observed, replicates } = fit.replicate(2000);
  const atThirty = replicates.map((rates) => rates[16]);
  assertClose(observed[16], mean(atThirty), 4 * sd(atThirty));
});

test('a short run warns that it has not converged, and is the same on any threads', async () => {
  const serial = await byPeriod.fit(surface.until(2002), brief);
  const threaded = await byPeriod.fit(surface.until(2002), {
    ...brief,
    executor: undefined,
    threads: 2,
  });
  assert.match(serial.warnings[0], /NOT CONVERGED/);
  assert.equal(serial.posterior.drawsPerChain, 60);
  assert.deepEqual(threaded.posterior.draw(119), serial.posterior.draw(119));
});

test('a saved fit forecasts the same', async (t) => {
  const file = join(scratchFolder(t), 'fit.lexis');
  await saveFit(fit, file);
  const options = { horizon: 3, draws: 20 };
  assert.deepEqual((await openFit(file)).forecast(options).draws, fit.forecast(options).draws);
});

test('any ages, shape and form of walk will do, with missing cells', async () => {
  const holed = (year, age) => (year === 1999 && age < 30 ? NaN : rate(year, age));
  const cases = [
    [{ firstAge: 15, lastAge: 44, shape: 'VH' }, { trend: true }],
    [{ firstAge: 13, lastAge: 55, shape: 'VV' }, { correlated: true }],
    [{ firstAge: 10, lastAge: 58 }, { young: 'hadwiger' }],
    [
      { firstAge: 15, lastAge: 49 },
      { axis: 'period', trend: true },
    ],
  ];
  for (const [grid, settings] of cases) {
    const data = madeUpSurface({ ...grid, firstYear: 1995, rate: holed, women: 2e4 });
    const past = await mixture({ preset: 'paper', ...settings }).fit(data.until(2005), {
      ...brief,
      chains: 1,
    });
    const forecast = past.forecast({ horizon: 30, draws: 60 });
    assert.ok(score(forecast, data).rateRmse < 0.004, JSON.stringify(grid));
    assertClose(forecast.completedFertility().at(1982).mean, 1.8, 0.1);
  }
});

test('an outlier has a high Pareto k, and its refit scores it worse than the fit did', async () => {
  const data = surface.until(2000).toData();
  const births = data.births.map((count, cell) =>
    cell === surface.index(2000, 14) ? 20 * count : count,
  );
  const spoilt = await byPeriod.fit(new Surface({ ...data, births, rates: undefined }), {
    ...brief,
    draws: 300,
  });
  const point = 5 * GROUPS;
  assert.ok((await spoilt.loo({ refits: 0 })).unreliable.includes(point));
  const exact = await spoilt.loo({ executor: serialExecutor });
  assert.deepEqual(exact.unreliable, []);
  assert.ok(exact.points[point].refitted && exact.points[point].elpd < exact.points[point].lpd - 1);
});

test('cross-validation is cached for the same draws and refits', async () => {
  const kept = new Map();
  const cache = { get: async (key) => kept.get(key), set: async (...entry) => kept.set(...entry) };
  const options = { ...brief, chains: 1, draws: 30, warmup: 30 };
  const [one, other] = await Promise.all(
    [1, 2].map((seed) => byPeriod.fit(surface.until(1999), { ...options, seed })),
  );
  const first = await one.loo({ refits: 0, cache });
  const again = await one.loo({ refits: 0, cache, onProgress: () => assert.fail('computed') });
  assert.deepEqual(again.points, first.points);
  assert.notEqual((await other.loo({ refits: 0, cache })).looic, first.looic);
  assert.equal(kept.size, 2);
});

test('neighbouring cells go to different refits', () => {
  const cells = [0, 1, 2, 30, 31, 32].map((cohort) => cohort * GROUPS);
  const sets = spreadApart(cells, 3);
  assert.deepEqual(
    sets.flat().sort((a, b) => a - b),
    cells,
  );
  assert.ok(sets.every(([first, second]) => second - first > 20 * GROUPS));
});

test('later cohorts continue the trend, with correlated steps, inside the bounds', () => {
  const problem = emptyProblem(2, { trend: true, correlated: true });
  const cohorts = [2, 0, 55, 2.01, 4, 4, 2.1, 0, 55, 2.01, 4, 4];
  const scales = [...Array(7).fill(0.1), 0.5, 0, 0, 0, 0, 0, 0.8, ...Array(14).fill(0)];
  const draw = Float64Array.from([...cohorts, ...Array(6).fill(0), ...scales]);
  const random = new Random(1);
  const next = Array.from({ length: 4000 }, () =>
    continuedWalks(problem, draw, 3, random).slice(12),
  );
  assertClose(mean(next.map((own) => own[0])), 2.15, 4 * (0.1 / Math.sqrt(4000)));
  assertClose(
    mean(next.map((own) => (own[0] - 2.15) * own[1])),
    0.008,
    4 * (0.013 / Math.sqrt(4000)),
  );
  assert.ok(next.every((own) => own[3] > 2));
});

test('bad input is refused in one line', async () => {
  await assert.rejects(mixture().fit(madeUpSurface()), inputError(/needs births and exposure/));
  await assert.rejects(mixture().fit(surface.until(1997)), inputError(/Too few years/));
  await assert.rejects(
    mixture().fit(madeUpSurface({ rate: () => 0, women: 10 })),
    inputError(/no births/),
  );
  await assert.rejects(mixture().fit(surface, { chains: 64, draws: 1e5 }), inputError(/limit/));
  assert.throws(() => mixture({ young: 'normal' }), inputError(/gamma or hadwiger or weibull/));
  assert.throws(() => fit.components(1900), inputError(/no schedule for 1900/));
});
