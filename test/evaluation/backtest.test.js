import assert from 'node:assert/strict';
import { test } from 'node:test';
import { backtest, Backtest, freeze, range, sum } from 'lexis-lab';
import { serialExecutor } from '#lib/core/executor.js';
import { assertClose, inputError } from '../support/assert.js';
import { scaledForecast } from '../support/forecasts.js';
import { needsData } from '../support/real-data.js';
import { bellRate, madeUpSurface } from '../support/surfaces.js';

const data = ['A', 'B', 'C'].map((population, phase) =>
  madeUpSurface({ population, women: 20000, rate: (year, age) => bellRate(year, age, phase) }),
);
const small = { data, reference: data, origins: [1988, 1989, 1999, 2000], forecastDraws: 50 };
const untimed = (result) => result.cases.map((each) => JSON.stringify({ ...each, seconds: 0 }));

const ownFreeze = {
  name: 'own',
  async fit(surface) {
    if (surface.population === 'B') throw new Error('B is not to my taste.');
    return { forecast: ({ horizon }) => scaledForecast(surface, horizon, [1]) };
  },
};

test('a case needs 20 years up to its origin and 10 after it', async () => {
  const { cases } = await backtest(['freeze'], { ...small, executor: serialExecutor });
  assert.deepEqual(
    cases.map(({ population, origin }) => population + origin),
    ['A1989', 'B1989', 'C1989', 'A1999', 'B1999', 'C1999'],
  );
});

test('scores are those of a steady trend, worked by hand', async () => {
  const rate = (year) => 0.05 + (year - 1995) / 1000;
  const result = await backtest([ownFreeze], { data: [madeUpSurface({ rate })], origins: [1995] });
  const { rateRmse, tfrMae, cohortMape, crps, coverage95 } = result.scoresOf('own');
  const cumulated = sum(range(1980, 2005).map(rate));
  assertClose(
    [rateRmse, tfrMae, crps, coverage95],
    [Math.sqrt(38.5) / 1000, 0.165, 0.0055, 0],
    1e-12,
  );
  assertClose(cohortMape, (100 * 0.055) / cumulated, 1e-10);
  assertClose(
    result.by('horizon').map((row) => 1000 * row.rateRmse),
    range(1, 10),
    1e-9,
  );
  assert.deepEqual(
    result.by('age').map((row) => row.age),
    range(15, 44),
  );
});

test('a failed fit is counted and shown, and comparisons leave its case out', async () => {
  const result = await backtest([freeze(), ownFreeze], small);
  assert.deepEqual(
    result.summary().map(({ cases, failed }) => [cases, failed]),
    [
      [6, 0],
      [6, 2],
    ],
  );
  assert.match(String(result), /own failed in 2 of 6 cases.*B 1989: B is not to my taste/);
  const { cases, difference } = result.compare('own', 'freeze');
  assert.equal(cases, 4);
  assertClose(difference, 0, 1e-12);
  assert.equal(result.shared().scoresOf('freeze').cases, 4);
});

test('a model is handed nothing after the origin, in any population', async () => {
  const latest = [];
  const spy = {
    name: 'spy',
    fit(surface, { reference }) {
      latest.push(Math.max(...[surface, ...reference].map((each) => each.lastYear)));
      return ownFreeze.fit(surface);
    },
  };
  const { cases } = await backtest([spy], small);
  assert.deepEqual(
    latest,
    cases.map((each) => each.origin),
  );
});

test('results are the same on any number of threads', async () => {
  const run = async (options) =>
    untimed(await backtest(['freeze', 'myrskyla'], { ...small, ...options }));
  assert.deepEqual(await run({ threads: 2 }), await run({ executor: serialExecutor }));
});

test('a stopped run keeps its finished cases, and resumes with the rest', async () => {
  const entries = new Map();
  const stop = new AbortController();
  let writes = 0;
  const cache = {
    get: async (key) => entries.get(key),
    async set(key, bytes) {
      entries.set(key, bytes);
      if (++writes === 4) stop.abort(new Error('stopped'));
    },
  };
  const options = { ...small, executor: serialExecutor };
  await assert.rejects(backtest(['freeze'], { ...options, cache, signal: stop.signal }), /stopped/);
  const resumed = await backtest(['freeze'], { ...options, cache });
  assert.equal(writes, 6);
  assert.deepEqual(untimed(resumed), untimed(await backtest(['freeze'], options)));
  await backtest(['freeze'], { ...options, cache, seed: 2 });
  assert.equal(writes, 12);
});

test('the bootstrap resamples populations, not cases', () => {
  const gaps = range(1, 40).map((i) => (i % 2 ? 1 : 3));
  const cases = gaps.flatMap((gap, population) =>
    range(1, 25).flatMap((origin) => [
      { model: 'a', population, origin, scores: { rateRmse: 1 + gap } },
      { model: 'b', population, origin, scores: { rateRmse: 1 } },
    ]),
  );
  const { difference, differenceLower, differenceUpper } = new Backtest(cases, {}, []).compare(
    'a',
    'b',
  );
  // A resampled mean is 1 + 2·Binomial(40, ½)/40, whose 2.5% and 97.5% points are 14 and 26.
  assertClose([differenceLower, difference, differenceUpper], [1.7, 2, 2.3], 0.05 + 1e-12);
});

test('a design with no case says which origins would do', async () => {
  await assert.rejects(
    backtest(['freeze'], { ...small, origins: [2005] }),
    inputError(/1989 to 1999/),
  );
  await assert.rejects(backtest(['freeze'], { ...small, populations: ['D'] }), inputError(/try A/));
  await assert.rejects(backtest(['freeze', 'freeze'], small), inputError(/label them/));
});

test(
  'the standard back-test gives the figures of an independent NumPy one',
  needsData('asfrRR.txt'),
  async () => {
    const all = await backtest(['freeze', 'myrskyla'], { forecastDraws: 2, reference: [] });
    const later = all.where(({ origin }) => origin >= 1997);
    const figures = (result) =>
      result
        .summary()
        .map((s) => [
          s.cases,
          s.failed,
          +s.rateRmse.toFixed(5),
          +s.tfrMae.toFixed(4),
          +s.cohortMape.toFixed(2),
        ]);
    assert.deepEqual(figures(all), [
      [692, 0, 0.01268, 0.1515, 3.71],
      [692, 0, 0.01165, 0.1801, 2.42],
    ]);
    assert.deepEqual(figures(later), [
      [344, 0, 0.01008, 0.1125, 4.68],
      [344, 0, 0.00922, 0.1495, 2.64],
    ]);
  },
);
