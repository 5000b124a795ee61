// The scorecard of notebook 05, given the paper's own figures and plainly wrong ones.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { root } from '../support/cli.js';
import { heldClaims, scorecardFunction } from '../support/scorecards.js';
import { madeUpSurface } from '../support/surfaces.js';

const scorecardOf = await scorecardFunction('05-mixture-comparison');
const paper = JSON.parse(readFileSync(join(root, 'data/papers/hilton.json'), 'utf8'));
const CODES = ['GBRTENW', 'FRATNP', 'SWE', 'USA'];
const PAIRS = Object.keys(paper.rmse).filter((model) => model.includes('/'));
const BEST_FIRST = [...new Set(['gamma/weibull', 'weibull/weibull', 'gamma/gamma', ...PAIRS])];

const hump = (age, peak, width) => Math.exp(-(((age - peak) / width) ** 2));
/** Births that come later each year, with a shoulder of young mothers or without. */
const postponing = (shoulder) =>
  madeUpSurface({
    firstYear: 1950,
    lastYear: 2020,
    rate: (year, age) => 0.1 * hump(age, 24 + (year - 1950) / 8, 6) + shoulder * hump(age, 20, 3),
  });

/** The paper's results. The Monte Carlo errors and the effect of shape are those of a real run. */
function asPrinted() {
  const errors = { rmse: 0.0001, coverage50: 0.015, coverage90: 0.01 };
  const scores = CODES.flatMap((code) =>
    Object.keys(paper.rmse).map((model) => ({
      code,
      model,
      rmse: paper.rmse[model][code] ?? 0.01,
      coverage50: paper.coverage50[model]?.[code] ?? 0.3,
      coverage90: paper.coverage90[model]?.[code] ?? 0.7,
      errors: PAIRS.includes(model) ? errors : undefined,
    })),
  );
  const fits = CODES.flatMap((code) => PAIRS.map((model) => ({ code, model })));
  return {
    data: [],
    rates: [0.04, 0, 0, 0.04].map(postponing),
    scores,
    sampling: fits.map(({ code, model }) => ({
      model,
      converged: true,
      modes: model === 'gamma/hadwiger' ? 2 : 1,
      divergences: +(model === 'hadwiger/hadwiger' && ['FRATNP', 'USA'].includes(code)),
    })),
    looRows: fits.map((fit) => {
      const place = BEST_FIRST.indexOf(fit.model);
      return { ...fit, rank: place + 1, behind: 100 * place, se: 30 };
    }),
    refits: [{ after: 100 }],
    dispersion: { byAge: 0.004, constant: 0.006 },
    shapes: [
      { rmse: 0.0069, coverage50: 0.32, coverage90: 0.7 },
      {},
      { rmse: 0.0074, coverage50: 0.29, coverage90: 0.71 },
    ],
  };
}

const failed = (results) =>
  scorecardOf(results)
    .toData()
    .lines.filter(({ verdict }) => verdict !== 'held');

/** The paper's results, with some figures of every mixture changed. */
function withMixtures(change) {
  const results = asPrinted();
  const scores = results.scores.map((row) => (row.errors ? { ...row, ...change(row) } : row));
  return { ...results, scores };
}

test("the paper's own figures hold every claim but the one that its Table 1 contradicts", () => {
  assert.deepEqual(
    failed(asPrinted()).map(({ claim }) => claim.slice(0, 33)),
    ['Frozen rates beat Weibull/Weibull'],
  );
});

test('one coverage in every cell fails Tables 2 and 3, in a full run and in a plain one', () => {
  for (const coverage of [0.5, 0.85]) {
    const full = withMixtures(() => ({ coverage50: coverage, coverage90: coverage }));
    const scores = full.scores.filter(
      ({ errors, code, model }) => !errors || (code === 'GBRTENW' && model.endsWith('/weibull')),
    );
    for (const results of [full, { ...full, scores, sampling: [], shapes: [] }]) {
      const places = failed(results).map(({ place }) => place);
      assert.ok(places.includes('Table 2') && places.includes('Table 3'), String(places));
      assert.ok(!places.includes('Table 1'));
    }
  }
});

test('one RMSE that is 30% too low fails Table 1', () => {
  const results = withMixtures(({ code, model }) =>
    code === 'GBRTENW' && model === 'weibull/gamma' ? { rmse: 0.0053 } : {},
  );
  assert.ok(failed(results).some(({ place }) => place === 'Table 1'));
});

test('with wrong forecasts, rankings, sampling and data, no claim holds', () => {
  const right = asPrinted();
  const wrongScore = ({ code, model, errors }) => ({
    rmse: errors ? (code === 'USA' ? 0.02 : 0.03) : 0.01,
    coverage50: model === 'schmertmann' ? 1 : 0.5,
    coverage90: model === 'schmertmann' ? 1 : 0.95,
  });
  const scores = right.scores.map((row) => ({
    ...row,
    ...wrongScore(row),
    ...(row.model === 'freeze' && { rmse: paper.rmse.freeze[row.code] }),
    ...(row.model === 'weibull/weibull' && { rmse: row.code === 'SWE' ? 0.003 : 0.05 }),
  }));
  const lowest = (code) => (code === 'SWE' ? 'weibull/weibull' : 'gamma/gamma');
  const card = scorecardOf({
    ...right,
    rates: CODES.map(() =>
      madeUpSurface({ firstYear: 1950, rate: (_, age) => 0.1 * hump(age, 28, 6) }),
    ),
    scores,
    sampling: right.sampling.map((fit) => ({ ...fit, modes: 2, divergences: 5 })),
    looRows: right.looRows.map((row) => ({
      ...row,
      rank: row.model === lowest(row.code) ? 1 : 9,
      behind: row.model === lowest(row.code) ? 0 : 500,
    })),
    refits: [{ after: -50 }],
    dispersion: { byAge: 0.007, constant: 0.006 },
  });
  assert.deepEqual(heldClaims(card), []);
});

test('a plain run words its claims as the full run does', () => {
  const full = asPrinted();
  const claims = (results) =>
    scorecardOf(results)
      .toData()
      .lines.map(({ claim }) => claim);
  const plain = claims({ ...full, sampling: [], refits: [], shapes: [], dispersion: false });
  assert.equal(plain.length, 8);
  assert.ok(plain.every((claim) => claims(full).includes(claim)));
});
