// The scorecard of notebook 04, given results as the paper describes them and plainly wrong ones.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { range } from 'lexis-lab';
import { root } from '../support/cli.js';
import { heldClaims, scorecardFunction } from '../support/scorecards.js';

const scorecardOf = await scorecardFunction('04-mixture');
const stan = JSON.parse(readFileSync(join(root, 'data/papers/hilton-stan.json'), 'utf8'));

/** `means` gives each quantity from a cohort's place between 0 (1926) and 1 (1992). */
function resultsOf({ means, width, misfit1950, rmse, bias }) {
  const paths = Object.entries(means).flatMap(([quantity, at]) =>
    range(1926, 1992).map((cohort) => {
      const place = (cohort - 1926) / 66;
      return { quantity, cohort, mean: at(place), q05: 0, q95: width(place) };
    }),
  );
  return {
    data: [],
    paths,
    misfits: range(1926, 1962).map((cohort) => ({
      cohort,
      rmse: cohort === 1950 ? misfit1950 : 0.004,
    })),
    scores: [rmse, 0.0068, 0.0067, 0.0073].map((each) => ({ rmse: each })),
    agreement: [{ library: 2, 'by hand': 2 + bias, error: 0.001 }],
    summaries: Object.entries(stan.parameters).map(([variable, [mean]]) => ({
      variable,
      mean: mean + bias,
      mcseMean: 1e-5,
    })),
  };
}

const verdictsOf = (card) => new Set(card.toData().lines.map(({ verdict }) => verdict));

test("a fit as the paper describes it holds every claim, and Stan's means every check", () => {
  const means = {
    level: (place) => 1.9 + 0.1 * place,
    weight: (place) => 0.6 - 0.4 * place,
    location_young: (place) => 25 - 5 * place,
    location_old: () => 33,
  };
  const right = { means, width: (place) => 1 + place, misfit1950: 0.006, rmse: 0.0053, bias: 0 };
  const card = scorecardOf(resultsOf(right));
  assert.deepEqual(verdictsOf(card), new Set(['held']));
  assert.equal(heldClaims(card).length, 8);
});

test('a model of falling fertility and ever younger mothers holds nothing', () => {
  const means = {
    level: (place) => 2 - 0.7 * place,
    weight: (place) => 0.3 + 0.4 * place,
    location_young: (place) => 24 - 6 * place,
    location_old: () => 31,
  };
  const wrong = { means, width: () => 1, misfit1950: 0.003, rmse: 0.007, bias: 0.05 };
  assert.deepEqual(verdictsOf(scorecardOf(resultsOf(wrong))), new Set(['did not hold']));
});
