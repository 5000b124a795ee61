import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { gammaKriging, hyndmanUllah, lee, skewedProcess } from 'lexis-lab';
import { inputError } from '../support/assert.js';
import { bellRate, madeUpSurface } from '../support/surfaces.js';

const OPTIONS = { chains: 1, warmup: 20, draws: 20, threads: 1, onWarning() {} };
const SHORT = { horizon: 3, draws: 20 };

/** 1980–2010, with `value` in the cells that `isChanged` picks. */
function surfaceWith(isChanged, value = NaN) {
  const rate = (year, age) =>
    isChanged(year, age) ? value : bellRate(year, age) * (1 + 0.03 * Math.sin(year * age));
  return madeUpSurface({ firstYear: 1980, lastYear: 2010, rate });
}

for (const model of [lee(), hyndmanUllah(), gammaKriging(), skewedProcess({ preset: 'paper' })]) {
  describe(`${model.name}, which needs an unbroken series,`, () => {
    test('forecasts from the years after the last gap, and says so', async () => {
      const surface = surfaceWith((year, age) => year === 1983 || (year === 1998 && age === 30));
      const fit = await model.fit(surface, OPTIONS);
      const cut = await model.fit(surface.since(1999), OPTIONS);
      assert.deepEqual(fit.forecast(SHORT).draws, cut.forecast(SHORT).draws);
      assert.deepEqual(
        fit.notes.filter((note) => !cut.notes.includes(note)),
        [
          '1998 has no rate at age 30, and the model needs an unbroken series, so 1980–1998 are left out.',
        ],
      );
      assert.equal(fit.forecast(SHORT).observed.firstYear, 1980);
    });

    test('takes a year without births for a gap', async () => {
      const { notes } = await model.fit(
        surfaceWith((year) => year === 1998, 0),
        OPTIONS,
      );
      assert.match(notes.join(' '), /1998 has no births/);
    });

    test('names a gap that leaves too few years', async () => {
      const surface = surfaceWith((year, age) => year === 1983 || (year === 2009 && age === 30));
      await assert.rejects(model.fit(surface, OPTIONS), inputError(/lacks 2009 age 30: choose/));
    });
  });
}

test('ten years after a gap are enough for a time series, and nine are not', async () => {
  const { notes } = await lee().fit(
    surfaceWith((year) => year === 2000),
    OPTIONS,
  );
  assert.equal(notes[0], 'Fitted to 2001–2010.');
  const refused = lee().fit(
    surfaceWith((year) => year === 2001),
    OPTIONS,
  );
  await assert.rejects(refused, inputError(/needs every cell of 2001–2010/));
});
