// What every built-in model promises, whatever its method.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { modelNamed, openFit, saveFit, Surface } from 'lexis-lab';
import { serialExecutor } from '#lib/core/executor.js';
import { DEFINITIONS } from '#lib/models/registry.js';
import { dot, sum } from '#lib/numerics/vectors.js';
import { scratchFolder } from '../support/cli.js';
import { bellRate, madeUpSurface } from '../support/surfaces.js';

const ORIGIN = 1995;
const quiet = { onWarning() {} };
const quick = { ...quiet, chains: 2, draws: 20, warmup: 30, executor: serialExecutor };
const short = { ...quiet, horizon: 8, draws: 40 };

const population = (phase, options) =>
  madeUpSurface({
    ...{ population: `P${phase}`, seed: phase, women: 50_000, firstYear: 1968, lastYear: 2003 },
    rate: (year, age) => bellRate(year, age, phase),
    ...options,
  });
const own = population(0);
const others = [1, 2, 3, 4, 5, 6].map((phase) => population(phase, { firstYear: 1935 }));

/** The same population with another future. */
function rewritten(surface) {
  const after = surface.index(ORIGIN + 1, surface.firstAge);
  const change = (grid, factor) => grid.map((value, i) => (i < after ? value : value * factor));
  const { births, exposure } = surface;
  return new Surface({
    ...surface.toData(),
    rates: undefined,
    births: change(births, 3),
    exposure: change(exposure, 0.7),
  });
}

/** Fertility that falls, swings and is postponed faster than any country's, to about `last`. */
const turbulent = (last) =>
  population(0, {
    women: 5000,
    rate(year, age) {
      const level = last * Math.exp(0.03 * (ORIGIN - year) * (last < 2) + 0.1 * Math.sin(year));
      return (level / 1.8) * bellRate(1970 + 3 * (year - 1975), age);
    },
  });

for (const { name } of DEFINITIONS) {
  describe(name, () => {
    const fitTo = (surface, reference, options) =>
      modelNamed(name).fit(surface.until(ORIGIN), { ...quick, reference, ...options });
    let shared;
    const baseFit = () => (shared ??= fitTo(own, others));

    test('changing all data after the origin changes nothing, nor do threads', async () => {
      const expected = (await baseFit()).forecast(short);
      const threaded = { executor: undefined, threads: 2 };
      const changed = (await fitTo(rewritten(own), others.map(rewritten), threaded)).forecast(
        short,
      );
      assert.deepEqual(changed.point, expected.point);
      assert.deepEqual(changed.draws, expected.draws);
    });

    test('a saved fit forecasts and prints as it did', async (t) => {
      const path = join(scratchFolder(t), 'a.fit');
      const fit = await baseFit();
      await saveFit(fit, path);
      const opened = await openFit(path);
      assert.deepEqual(opened.forecast(short).draws, fit.forecast(short).draws);
      assert.equal(String(opened), String(fit));
    });

    test('it forecasts other ages and shapes, with no negative rate', async () => {
      for (const grid of [
        { shape: 'VH', firstAge: 15, lastAge: 44 },
        { shape: 'VV', firstAge: 15, lastAge: 49 },
      ]) {
        const surface = population(0, grid);
        const forecast = (await fitTo(surface, others)).forecast({ ...short, horizon: 30 });
        assert.deepEqual([forecast.shape, forecast.ages], [grid.shape, surface.ages]);
        assert.ok(forecast.draws.every((rate) => rate >= 0));
        const [year] = forecast.years;
        assert.ok(Math.abs(forecast.tfr().at(year).mean / surface.tfr().at(year) - 1) < 0.15);
      }
    });

    test('thirty years ahead, every draw is a schedule that a population could have', async () => {
      for (const [last, highestTfr] of [
        [0.8, 4],
        [6.5, 10],
      ]) {
        const fit = await fitTo(turbulent(last), others);
        const { draws, ages } = fit.forecast({ ...quiet, horizon: 30, draws: 300 });
        for (let start = 0; start < draws.length; start += ages.length) {
          const rates = draws.subarray(start, start + ages.length);
          const tfr = sum(rates);
          const meanAge = dot(rates, ages) / tfr + 0.5;
          assert.ok(tfr > 0.25 && tfr < highestTfr, `a TFR of ${tfr}`);
          assert.ok(meanAge > 19 && meanAge < 41, `a mean age of ${meanAge}`);
          const ceilingAt = (age) => (age <= 13 || age >= 49 ? 0.06 : 0.8);
          assert.ok(
            rates.every((rate, i) => rate < ceilingAt(ages[i])),
            `the rates ${rates}`,
          );
        }
      }
    });

    test('years that are missing decades before the jump-off do not stop it', async () => {
      const { firstYear } = population(0);
      const rate = (year, age) =>
        year === firstYear + 3 || year === ORIGIN - 20 ? NaN : bellRate(year, age);
      const surface = population(0, { rate });
      const { mean } = (await fitTo(surface, others))
        .forecast(short)
        .tfr()
        .at(ORIGIN + 1);
      assert.ok(Math.abs(mean / surface.tfr().at(ORIGIN) - 1) < 0.15, String(mean));
    });

    test('it handles a missing cell, or names it', async () => {
      const rate = (year, age) => (year === ORIGIN && age === 27 ? NaN : bellRate(year, age));
      const outcome = await fitTo(population(0, { rate }), others).catch((error) => error);
      if (outcome instanceof Error) {
        assert.match(`${outcome.name} ${outcome.message}`, /^InputError .*1995.*27/);
      } else {
        assert.ok(
          Math.abs(
            outcome.forecast(short).rate(ORIGIN + 1, 27).mean / bellRate(ORIGIN + 1, 27) - 1,
          ) < 0.2,
        );
      }
    });
  });
}
