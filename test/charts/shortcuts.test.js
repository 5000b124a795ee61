// What saves a caller from reshaping rows: columns, panels, names, and rates by age over time.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as lab from 'lexis-lab';
import { inputError } from '../support/assert.js';
import { forecastOf, marksOf, surfaceWith } from './support.js';

const italy = surfaceWith({ population: 'ITA', name: 'Italy' });
const sweden = surfaceWith({ population: 'SWE', name: 'Sweden' });
const { forecast } = await forecastOf(italy);
const valuesIn = (chart, mark, field) => [
  ...new Set(marksOf(chart, mark).map((row) => row[field])),
];
const columns = { age: [20, 21, 22], a: Float64Array.of(1, 2, 3), b: [4, 5, 9], kind: 'seen' };

test('columns draw what their rows draw, and a single value is repeated', () => {
  const rows = lab.toRows(columns);
  assert.deepEqual(rows[2], { age: 22, a: 3, b: 9, kind: 'seen' });
  const options = { x: 'age', y: ['a', 'b'], facet: 'kind' };
  assert.deepEqual(lab.lineChart(columns, options).toSpec(), lab.lineChart(rows, options).toSpec());
  assert.throws(() => lab.toRows({ ...columns, b: [1] }), inputError(/"b" has 1 .*"age" has 3/));
  assert.throws(() => lab.toRows({ age: 20 }), inputError(/no rows or columns/));
});

test('several columns can have a panel or a box each', () => {
  const options = { x: 'age', y: ['a', 'b'], panels: true };
  assert.deepEqual(valuesIn(lab.lineChart(columns, options), 'line', 'panel'), ['a', 'b']);
  assert.throws(() => lab.lineChart(columns, { ...options, facet: 'kind' }), inputError(/either/));
  const medians = marksOf(lab.boxChart(columns, { y: ['a', 'b'] }), 'point');
  assert.deepEqual(
    medians.map(({ x, y }) => `${x} ${y}`),
    ['a 2', 'b 5'],
  );
});

test('series and estimates can have a panel each', () => {
  const series = lab.seriesChart([italy.tfr(), sweden.tfr()], { panels: true });
  assert.deepEqual(valuesIn(series, 'line', 'panel'), ['Italy', 'Sweden']);
  const fans = lab.fanChart({ a: forecast.tfr(), b: forecast.tfr() }, { panels: true });
  assert.deepEqual(valuesIn(fans, 'area', 'panel'), ['a', 'b']);
  assert.match(fans.alt, /50%, 80% and 95%/);
});

test('the codes of the given surfaces become names in every layer, unless a name is shared', () => {
  const rows = { code: ['ITA', 'SWE', 'XYZ'], error: [1, 2, 3] };
  const options = { x: 'error', y: 'code' };
  const names = (surface) => {
    const chart = lab.scatterChart(rows, { ...options, surface });
    return valuesIn(chart.with(lab.scatterChart(rows, options)), 'point', 'y');
  };
  assert.deepEqual(names([italy, sweden]), ['Italy', 'Sweden', 'XYZ']);
  assert.deepEqual(names({ label: 'a back-test', data: [sweden] }), ['ITA', 'Sweden', 'XYZ']);
  assert.deepEqual(names([italy, surfaceWith({ population: 'SWE', name: 'Italy' })]), rows.code);
});

test('rates over time follow the data into the forecast, over points for what was observed', () => {
  const chart = lab.ageTrendChart(forecast, { ages: [25], since: 1999, observed: italy });
  const at = (mark, year) => marksOf(chart, mark).find(({ x }) => x === year)?.y;
  const rounded = (value) => +value.toPrecision(6);
  assert.equal(at('line', 1998), undefined);
  assert.equal(at('line', 1999), rounded(italy.rate(1999, 25)));
  assert.equal(at('line', 2005), rounded(forecast.rate(2005, 25).mean));
  assert.equal(at('point', 2005), rounded(italy.rate(2005, 25)));
  assert.equal(at('point', 2011), undefined);
  assert.match(chart.title, /Italy/);
  const grid = { years: [1, 2], ages: [30], rate: (year) => -year };
  assert.deepEqual(valuesIn(lab.ageTrendChart(grid), 'line', 'y'), [-1, -2]);
  assert.throws(() => lab.ageTrendChart(grid, { ages: [31] }), inputError(/no age 31/));
});
