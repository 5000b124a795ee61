// The scorecard of notebook 01 must tell the paper's results from those of a plainly wrong model.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { freeze, lexisMap, load, Series } from 'lexis-lab';
import { needsData, realFile } from '../support/real-data.js';
import { heldClaims, scorecardFunction } from '../support/scorecards.js';
import { bellRate, madeUpSurface } from '../support/surfaces.js';

const scorecardOf = await scorecardFunction('01-lexis-map');
const FALLING = ['SVK', 'HUN', 'POL', 'PRT', 'TWN'];
const RISING = ['ITA', 'ESP', 'RUS', 'DEUTW', 'DEUTE', 'NLD', 'CHE'];

async function forecastBy(model, surface) {
  const fit = await model.fit(surface.until(2008));
  return fit.forecast({ horizon: 44, draws: 1, checkIntervals: false, onWarning() {} });
}

/** Completed fertility that changes by `change` from the cohort of 1973 to that of 1978. */
const changing = (change) =>
  new Series('completed_fertility', 'made up', [
    { at: 1973, value: 1.7 },
    { at: 1978, value: 1.7 + change },
  ]);

const verdictsApart = (card, kind) =>
  card
    .toData()
    .lines.filter(({ apart }) => apart === kind)
    .map(({ verdict }) => verdict);

const ownWork = { byHand: { mean: 1.7, sd: 0.1 }, byEquation10: 1.7, gaps: { line: 0, gamma: 0 } };

test('every claim can hold, and none does for trends of the wrong sign', async () => {
  const populationsWith = (rate) =>
    [...FALLING, ...RISING].map((population) =>
      madeUpSurface({ population, lastYear: 2016, rate }),
    );
  const postponing = (year, age) => bellRate(2008, age - 0.1 * (year - 2008));
  const populations = populationsWith(postponing);
  const frozen = await forecastBy(freeze(), populations[0]);
  const results = { ...ownWork, populations, dutch: frozen, swiss: frozen };
  const signs = populations.map(({ population }) => (FALLING.includes(population) ? -1 : 1));

  const right = scorecardOf({ ...results, byLines: signs.map((sign) => changing(0.1 * sign)) });
  assert.equal(heldClaims(right).length, verdictsApart(right, undefined).length);

  const wrong = scorecardOf({
    ...results,
    populations: populationsWith(
      (year, age) => postponing(year, age) * 0.9 ** Math.max(0, year - 2008),
    ),
    byLines: signs.map((sign) => changing(-0.1 * sign)),
    byEquation10: 0.1,
    gaps: { line: 0.001, gamma: 0 },
  });
  assert.deepEqual(heldClaims(wrong), []);
  assert.ok(!verdictsApart(wrong, 'check').includes('held'));
});

test(
  'on the real data, frozen rates miss the paper’s Figure 3 and our own figures',
  needsData('asfrRR.txt'),
  async () => {
    const [netherlands, switzerland] = await Promise.all(
      ['NLD', 'CHE'].map((population) => load(realFile('asfrRR.txt'), { population })),
    );
    const cardBy = async (model) =>
      scorecardOf({
        ...ownWork,
        populations: [],
        byLines: [],
        dutch: await forecastBy(model, netherlands),
        swiss: await forecastBy(model, switzerland),
      });
    const [right, wrong] = [await cardBy(lexisMap({ preset: 'paper' })), await cardBy(freeze())];
    assert.deepEqual(verdictsApart(right, 'tuned'), ['held', 'held', 'held']);
    assert.equal(verdictsApart(right, 'check')[0], 'held');
    assert.equal(verdictsApart(wrong, 'tuned').at(-1), 'did not hold');
    assert.equal(verdictsApart(wrong, 'check')[0], 'did not hold');
  },
);
