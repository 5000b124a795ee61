// The scorecard of notebook 02 must tell the paper's results from those of a plainly wrong model.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { transform } from 'esbuild';
import { fitArima, gneitingVariogram, mean, Random, range, sum } from 'lexis-lab';
import { readNotebook, textOf } from '#lib/notebook/nbformat.js';
import { root } from '../support/cli.js';
import { heldClaims, scorecardFunction } from '../support/scorecards.js';
import { madeUpSurface } from '../support/surfaces.js';

const scorecardOf = await scorecardFunction('02-gamma-kriging');
const printed = JSON.parse(readFileSync(join(root, 'data/papers/de-iaco-maggio.json'), 'utf8'));
const italy = madeUpSurface({ firstYear: 1954, lastYear: 2012, firstAge: 13, lastAge: 50 });
const Z = (year) => italy.schedule(year).map((rate) => 1000 * rate);
const exponents = { alpha: 1, tau: 1, gamma: 1 };
const theirs = {
  nugget: 0.21232,
  sill: 97.168,
  a: 0.0045606,
  c: 0.048146,
  beta: 0.9438,
  ...exponents,
};

function arimasOf(rows, order) {
  const [N, A] = ['N', 'A'].map((name) =>
    fitArima(
      rows.map((row) => row[name]),
      order,
    ),
  );
  return { N, A };
}

function forecastsOf({ N, A }) {
  const coefficients = [N, A].flatMap((arima) => arima.coefficients().slice(0, 2));
  return { coefficients, N: N.forecast(8).mean, A: A.forecast(8).mean };
}

/** Results that are the paper's printed ones, or have its printed errors. */
function papersResults() {
  const random = new Random(1);
  const table1 = printed.table1.filter(({ year }) => year >= italy.firstYear);
  const order = { p: 1, d: 1, q: 1 };
  const observed = [...random.normals(2000)];
  const walks = table1.map((_, t) => ({
    N: sum(observed.slice(0, t)),
    A: sum(observed.slice(100, 100 + t)),
  }));
  const offBy = (year, size) => Z(year).map((rate, i) => rate + size * (-1) ** i * mean(Z(year)));
  return {
    italy,
    printed,
    trends: table1.map((row) => ({ ...row, errorsWithNu: { N: row.seN, A: row.seA } })),
    onTable1: [false, true].map((constant) =>
      forecastsOf(arimasOf(printed.table1, { ...order, constant })),
    ),
    arimas: arimasOf(walks, { ...order, constant: true }),
    sample: range(1, 5).map((lag) => ({
      spaceLag: lag,
      timeLag: lag,
      pairs: 100,
      value: (1 + Math.sqrt(0.019)) * gneitingVariogram(theirs, lag, lag),
    })),
    variogram: theirs,
    leftOut: { observed, kriged: observed.map((value) => value + 0.1 * random.normal()) },
    heldOut: range(2005, 2012).map((year) => ({
      year,
      forecast: offBy(year, 0.068),
      trend: offBy(year, 0.2),
    })),
    ahead: printed.table3.slice(8).map((row, h) => {
      const forecast = printed.table4.map(({ rates }) => rates[h]);
      return {
        ...row,
        forecast,
        trend: forecast.map((rate) => 1.1 * rate),
        sd: [0.009 * h * mean(forecast)],
      };
    }),
    gaps: [0],
  };
}

/** Curves that swing to and fro together, no useful kriging, and forecasts of a rising ramp. */
function wrongResults(right) {
  const random = new Random(2);
  const swinging = (rows) =>
    rows.map((row) => {
      const N = 18 + Math.sin(row.year) + 0.1 * random.normal() - 0.02 * (row.year - 1980);
      return { ...row, N, A: 100 * N + random.normal() };
    });
  const trends = swinging(right.trends);
  const ramp = (height) => italy.ages.map((age) => height * (age - 12) ** 2);
  const unrelated = forecastsOf(arimasOf(swinging(printed.table1), { p: 1, d: 1, q: 1 }));
  return {
    ...right,
    trends,
    onTable1: [unrelated, unrelated],
    arimas: arimasOf(trends, { p: 0, d: 0, q: 0, constant: false }),
    variogram: { ...theirs, nugget: 100, sill: 1 },
    leftOut: { ...right.leftOut, kriged: right.leftOut.observed.toReversed() },
    heldOut: right.heldOut.map((each) => ({ ...each, forecast: ramp(0.3) })),
    ahead: right.ahead.map((each, h) => {
      const forecast = ramp(0.3 + 0.01 * h).with(0, 20 * h);
      return {
        ...each,
        N: 10,
        A: 9000,
        forecast,
        trend: forecast.map((rate, i) => rate + (-1) ** i),
        sd: [1],
      };
    }),
  };
}

test('the claims about the model hold for the paper’s own figures, and fail for a wrong model', () => {
  const right = papersResults();
  const [card, wrongCard] = [right, wrongResults(right)].map(scorecardOf);
  // The abstract and sections 2 and 3 describe the data, before any model is fitted.
  const aboutModel = card
    .toData()
    .lines.filter(({ apart, place }) => !apart && !/^(Abstract|Section [23](,|$))/.test(place))
    .map(({ claim }) => claim);
  const [held, heldWrongly] = [card, wrongCard].map(heldClaims);
  // The paper's printed model does not give its own Table 3(a).
  assert.match(
    aboutModel.filter((claim) => !held.includes(claim)).join('\n'),
    /^The printed ARIMA.*$/,
  );
  assert.deepEqual(
    aboutModel.filter((claim) => heldWrongly.includes(claim)),
    [],
  );
});

test('the notebook’s copy of the printed tables is that of the data file', async () => {
  const { cells } = await readNotebook(join(root, 'notebooks/02-gamma-kriging.ipynb'));
  const source = cells
    .map((cell) => textOf(cell.source))
    .find((text) => /const printed =/.test(text));
  const { code } = await transform(`${source}\nexport { printed };`, { loader: 'ts' });
  const copy = (await import(`data:text/javascript,${encodeURIComponent(code)}`)).printed;
  const { table1, table2, table3, table4 } = printed;
  assert.deepEqual(copy, { table1, table2, table3, table4 });
});
