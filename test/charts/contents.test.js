import assert from 'node:assert/strict';
import { test } from 'node:test';
import { inspect } from 'node:util';
import fc from 'fast-check';
import * as lab from 'lexis-lab';
import { bellRate } from '../support/surfaces.js';
import { forecastOf, madeUpPosterior, marksOf, surfaceWith } from './support.js';

const surface = surfaceWith();
const { forecast } = await forecastOf(surface);
const rounded = (value) => +value.toPrecision(6);
const of = (series) => (row) => row.series === series;

test("a fan's bands are the estimate's intervals, and start from the last observation", () => {
  const tfr = forecast.tfr();
  const bands = marksOf(lab.fanChart(tfr), 'area');
  const ends = (x) => bands.filter((row) => row.x === x).map(({ y, y2 }) => [y, y2]);
  assert.deepEqual(
    ends(2005),
    [0.95, 0.8, 0.5].map((level) => tfr.interval(2005, level).map(rounded)),
  );
  assert.deepEqual([...new Set(ends(1999).flat())], [rounded(surface.tfr().at(1999))]);
});

test('held-out points are the outcomes of the same measure, in the forecast years only', () => {
  const cases = [
    [forecast.tfr(), 2004, surface.tfr().at(2004)],
    [forecast.meanAge(), 2004, surface.meanAge().at(2004)],
    [forecast.completedFertility(), 1960, surface.completedFertility().at(1960)],
    [forecast.atAge(25), 2004, surface.rate(2004, 25)],
    [forecast.schedule(2004), 25, surface.rate(2004, 25)],
    [forecast.cohortSchedule(1975), 29, surface.rate(2004, 29)],
  ];
  for (const [estimate, x, expected] of cases) {
    const points = marksOf(lab.fanChart(estimate, { heldOut: surface }), 'point');
    assert.equal(points.find((row) => row.x === x).y, rounded(expected));
  }
  const years = marksOf(lab.fanChart(forecast.tfr(), { heldOut: surface }), 'point');
  assert.deepEqual(
    years.map(({ x }) => x),
    lab.range(2000, 2009),
  );
});

test('several models share one history, which since cuts', () => {
  const lines = marksOf(
    lab.fanChart({ a: forecast.tfr(), b: forecast.tfr() }, { since: 1990 }),
    'line',
  );
  assert.deepEqual(
    lines.filter(of('Observed')).map(({ x }) => x),
    lab.range(1990, 1999),
  );
  assert.equal(lines.filter(of('b')).filter(({ group }) => !group).length, 13);
});

test('a forecast of one year, with no history to start from, is still visible', () => {
  const chart = lab.fanChart(forecast.tfr(), { since: 2011, levels: [0.9] });
  const [{ y, y2 }] = marksOf(chart, 'rule');
  assert.deepEqual([y, y2], forecast.tfr().interval(2011, 0.9).map(rounded));
  assert.equal(marksOf(chart, 'point').length, 1);
});

test('missing is not zero: lines break, lone years become points and cells stay blank', () => {
  const rate = (year, age) => (year === 1980 || year === 1982 ? NaN : bellRate(year, age));
  const gappy = surfaceWith({}, { rate, women: undefined });
  const chart = lab.seriesChart(gappy.tfr());
  assert.deepEqual(
    marksOf(chart, 'line')
      .filter(({ y }) => y === null)
      .map(({ x }) => x),
    [1980, 1982],
  );
  assert.deepEqual(
    marksOf(chart, 'point').map(({ x }) => x),
    [1981],
  );
  assert.equal(marksOf(lab.lexisChart(gappy), 'rect').length, 38 * 44);
});

test("a cohort's schedule is solid to the jump-off and dashed from it", () => {
  const rows = marksOf(lab.scheduleChart(forecast, { cohorts: [1970] }), 'line');
  const ages = (keep) => rows.filter(keep).map(({ x }) => x);
  assert.deepEqual(
    ages((row) => row.y !== null && row.lower === undefined),
    lab.range(12, 29),
  );
  assert.deepEqual(
    ages((row) => row.lower !== undefined),
    lab.range(29, 41),
  );
});

test('a Lexis map of errors is forecast less observed, on a scale even about zero', () => {
  const chart = lab.lexisChart(forecast, { heldOut: surface });
  const cell = marksOf(chart, 'rect').find((row) => row.xMiddle === 2005 && row.yMiddle === 30);
  assert.equal(cell.value, rounded(surface.rate(1999, 30) - surface.rate(2005, 30)));
  const [low, high] = chart.toSpec().layer[0].encoding.fill.scale.domain;
  assert.equal(low, -high);
});

test("the parallelograms of a Lexis diagram lie within their cohort's year of birth", () => {
  for (const shape of ['VH', 'VV']) {
    const regions = [{ label: shape, shape, cells: [{ year: 2001, age: 21 }] }];
    const corners = marksOf(
      lab.lexisDiagram({ years: [2000, 2003], ages: [20, 23], regions }),
      'line',
    );
    assert.deepEqual(corners.map(({ x, y }) => x - y).sort(), [1980, 1980, 1981, 1981]);
  }
});

test("a row of a Lexis diagram's cells is one polygon, up to a gap", () => {
  const cells = [2001, 2000, 2003].map((year) => ({ year, age: 20 }));
  const chart = lab.lexisDiagram({
    years: [2000, 2003],
    ages: [20, 21],
    regions: [{ label: 'a', cells }],
  });
  assert.deepEqual(
    marksOf(chart, 'line').map(({ x }) => x),
    [2000, 2002, 2002, 2000, 2003, 2004, 2004, 2003],
  );
});

test('a histogram counts every value once, and its density has an area of one', () => {
  const values = fc.array(
    fc.integer({ min: -9999, max: 9999 }).map((n) => n / 100),
    { minLength: 1, maxLength: 80 },
  );
  const property = fc.property(values, (numbers) => {
    const bars = marksOf(lab.histogramChart(numbers), 'bar');
    for (const { x, x2, y } of bars)
      assert.equal(y, numbers.filter((n) => n >= x && n < x2).length);
    assert.equal(lab.sum(bars.map(({ y }) => y)), numbers.length);
    const densities = marksOf(lab.histogramChart(numbers, { density: true }), 'bar');
    assert.ok(Math.abs(lab.sum(densities.map(({ x, x2, y }) => (x2 - x) * y)) - 1) < 1e-4);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('a box plot has the quartiles, the whiskers and the outliers', () => {
  const rows = [1, 2, 3, 4, 5, 6, 7, 8, 100].map((error) => ({ model: 'a', error }));
  const chart = lab.boxChart(rows, { x: 'model', y: 'error' });
  const ends = (type) => marksOf(chart, type).map(({ y, y2 }) => [y, y2]);
  assert.deepEqual([ends('bar'), ends('rule')], [[[3, 7]], [[1, 8]]]);
  assert.deepEqual(
    marksOf(chart, 'point').map(({ y }) => y),
    [5, 100],
  );
});

test('MCMC charts lead with the worst parameter, and ranks show the chain that stands apart', () => {
  const posterior = madeUpPosterior(200);
  assert.equal(marksOf(lab.traceChart(posterior), 'line')[0].panel, 'level[1950]');
  const outline = marksOf(lab.rankChart(posterior, 'level[1950]'), 'line').filter(of('3'));
  assert.equal(lab.sum(outline.map(({ y }) => y)) / 2, 200);
  assert.ok(outline.every(({ x, y }) => x >= 390 || y === 0));
});

test('a predictive check counts the replicates that reach the observed value', () => {
  assert.match(lab.predictiveChart(3, [1, 2, 3, 4, 5]).alt, /3 of 5 replicates/);
});

test('layers keep the first title, and one with no facet is drawn in every panel', () => {
  const rows = ['a', 'b'].flatMap((panel) => [1, 2].map((x) => ({ panel, x, y: x })));
  const chart = lab
    .scatterChart(rows, { x: 'x', y: 'y', facet: 'panel', title: 'First' })
    .with(lab.lineChart(rows.slice(0, 2), { x: 'x', y: 'y', title: 'Second', surface }));
  assert.equal(chart.title, 'First: TEST');
  assert.deepEqual(
    marksOf(chart, 'line')
      .map(({ panel }) => panel)
      .sort(),
    ['a', 'a', 'b', 'b'],
  );
});

test('a title of many populations still says that some are simulated or split', () => {
  const sources = [{}, { simulated: true }, {}, { split: true }, {}];
  const charts = sources.map((source, i) =>
    lab.seriesChart(surfaceWith({ name: `P${i}`, source }).tfr()),
  );
  assert.equal(
    lab.smallMultiples(charts).title,
    'Total fertility rate (some simulated, some split from age groups)',
  );
});

test('a chart prints as its alt text, not as its data', () => {
  assert.match(
    inspect(lab.lexisChart(surface)),
    /^\[Chart.* Heat map\. Fertility by age: TEST\. .{50,300}$/,
  );
});

test('mistakes are refused with their remedy', () => {
  const rows = [{ year: 2000, tfr: 1.3 }];
  const cases = [
    [() => lab.lineChart(rows, { x: 'year', y: 'TFR' }), /no values in "TFR": use tfr, year/],
    [() => lab.lineChart([], { x: 'year', y: 'tfr' }), /nothing to draw/],
    [() => lab.lineChart(rows, { x: 'year', y: 'tfr', lower: 'tfr' }), /both or neither/],
    [
      () =>
        lab.lineChart(
          [
            { x: 1, y: 0 },
            { x: 2, y: 1 },
          ],
          { x: 'x', y: 'y', yLog: true },
        ),
      /logarithmic y axis cannot show 0/,
    ],
    [() => lab.histogramChart(rows), /nothing to draw/],
    [() => lab.fanChart(forecast), /forecast\.tfr\(\)/],
    [() => lab.fanChart([forecast.tfr(), forecast.meanAge()]), /one measure/],
    [() => lab.fanChart(forecast.tfr(), { levels: [95] }), /such as 0\.95/],
    [() => lab.scheduleChart(surface, { years: [1900] }), /covers the years 1970–2009/],
    [() => lab.lexisChart(surface, { heldOut: surface }), /pass a Forecast/],
    [() => lab.traceChart(undefined), /sampled model/],
    [() => lab.predictiveChart([1, 2], [[1]]), /2 values each/],
  ];
  for (const [draw, message] of cases) assert.throws(draw, { name: 'InputError', message });
});
