import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { freeze, load, loadAll, score, skewedProcess, skewNormalShares } from 'lexis-lab';
import { pack, unpack } from '#lib/core/pack.js';
import { centredCurve } from '#lib/models/skewed-process/curves.js';
import { definition } from '#lib/models/skewed-process/model.js';
import { nearestCurve } from '#lib/models/skewed-process/nearest-curve.js';
import { assertClose, inputError } from '../../support/assert.js';
import { needsData } from '../../support/real-data.js';
import { bellRate, madeUpSurface } from '../../support/surfaces.js';
import { brief, quiet } from './support.js';

const isSound = (forecast) => forecast.draws.every((rate) => rate >= 0 && rate < 2);

test('the nearest curve to a skew-normal is that curve, though the ages cut it off', () => {
  const { ages } = madeUpSurface({ firstAge: 15, lastAge: 44 });
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(between(23, 34), between(1.4, 2), between(-0.9, 0.9), (...truth) => {
    assertClose(nearestCurve(ages, skewNormalShares(ages, centredCurve(...truth))), truth, 2e-3);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test('the default converges, continues a trend and covers what comes', async () => {
  const surface = madeUpSurface({ women: 20_000 });
  const fit = await skewedProcess().fit(surface.until(1999), quiet);
  assert.deepEqual(fit.warnings, []);
  const forecast = fit.forecast({ horizon: 10, draws: 400 });
  assertClose(forecast.meanAge().at(2009).mean, surface.meanAge().at(2009), 0.3);
  assert.ok(score(forecast, surface, { ages: [15, 44] }).coverage(0.95) > 0.9);
});

test('a shape that no skew-normal has is carried forward', async () => {
  const humped = (_, age) => bellRate(2020, age) + 0.04 * Math.exp(-(((age - 19) / 2) ** 2));
  const surface = madeUpSurface({ rate: humped, women: 1e6 });
  const forecast = (await skewedProcess().fit(surface, brief)).forecast({ horizon: 1 });
  assertClose(forecast.point, surface.schedule(2009), 1e-3);
});

test('any ages, shape and size of population give sound rates', async () => {
  const grid = fc.record({
    shape: fc.constantFrom('RR', 'VH', 'VV'),
    firstYear: fc.integer({ min: 1975, max: 2005 }),
    firstAge: fc.integer({ min: 12, max: 25 }),
    lastAge: fc.integer({ min: 30, max: 55 }),
    women: fc.constantFrom(undefined, 10, 1e6),
    rate: fc.constantFrom(bellRate, () => 0.1),
  });
  const property = fc.asyncProperty(grid, async (options) => {
    const fit = await skewedProcess().fit(madeUpSurface(options), brief);
    // Ten women an age give wild schedules, so only the mean of the draws need be plausible.
    const { draws, point } = fit.forecast({ horizon: 40, draws: 20 });
    return draws.every((rate) => rate >= 0) && point.every((rate) => rate < 1);
  });
  await fc.assert(property, { seed: 1, numRuns: 20 });
});

test('years with missing cells are left out and named, loudly if the last is one', async () => {
  const without = (...years) =>
    madeUpSurface({ rate: (y, age) => (years.includes(y) && age === 30 ? NaN : bellRate(y, age)) });
  const middle = await skewedProcess().fit(without(2000, 2001), brief);
  assert.match(middle.notes.join(), /left out: 2000, 2001/);
  const truth = without().tfr().at(2000);
  assertClose(middle.posterior.summary('tfr[2000]').mean, truth, 0.02);
  const last = await skewedProcess().fit(without(2009), brief);
  assert.match(last.warnings.join(), /left out: 2009/);
  assert.ok(isSound(last.forecast({ horizon: 2, draws: 20 })));
});

test('a fit is the same on threads, and after it is saved', async () => {
  const surface = madeUpSurface({ women: 1e4 });
  const run = { ...brief, chains: 2 };
  const draws = (fit) => fit.forecast({ horizon: 3, draws: 10 }).draws;
  const fit = await skewedProcess().fit(surface, run);
  const threaded = await skewedProcess().fit(surface, { ...run, executor: undefined, threads: 2 });
  const record = fit.toRecord();
  const reopened = definition.assemble({ ...record, state: unpack(pack(record.state)) });
  assert.deepEqual(draws(threaded), draws(fit));
  assert.deepEqual(draws(reopened), draws(fit));
  assert.match(fit.warnings.join(), /NOT CONVERGED/);
});

test('the window is the latest 25 years, or as many as asked for, or all', async () => {
  for (const [window, first] of [
    [undefined, 1985],
    [10, 2000],
    ['all', 1970],
  ]) {
    const fit = await skewedProcess({ window }).fit(madeUpSurface(), brief);
    assert.equal(fit.posterior.names[0], `location[${first}]`);
  }
});

test('what it cannot take is refused', async () => {
  const refuses = (options, grid, pattern) =>
    assert.rejects(skewedProcess(options).fit(madeUpSurface(grid), brief), inputError(pattern));
  await refuses({}, { firstYear: 2006 }, /Too few years/);
  await refuses({}, { rate: () => 0 }, /needs 5 with births/);
  await refuses({}, { rate: (_, age) => (age === 12 ? NaN : 0.1) }, /lacks 1970 age 12/);
  await refuses({}, { firstAge: 20, lastAge: 22 }, /at least 5 ages/);
  await refuses({ sampler: 'gibbs' }, {}, /no effect without \{ priors: 'fixed' \}/);
});

test('Italy from 1991 is forecast better than by freezing', needsData('asfrRR.txt'), async () => {
  const italy = await load('ITA', { file: 'asfrRR.txt' });
  const error = async (model) => {
    const fit = await model.fit(italy.until(1991), brief);
    return score(fit.forecast({ horizon: 10, draws: 200 }), italy).rateRmse;
  };
  assert.ok((await error(skewedProcess())) < (await error(freeze())));
});

test('every population is forecast from three jump-offs', needsData('asfrRR.txt'), async () => {
  for (const surface of await loadAll(undefined, { file: 'asfrRR.txt' })) {
    for (const back of [0, 4, 9]) {
      const fit = await skewedProcess().fit(surface.until(surface.lastYear - back), brief);
      assert.ok(isSound(fit.forecast({ draws: 5 })), `${surface.population}, ${back} years back`);
    }
  }
});
