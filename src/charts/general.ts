import type { Chart } from './chart.js';
import { extent, type Datum, type Layer } from './figure.js';
import type { MarkOptions, RowChartOptions } from './options.js';
import { plot } from './plot.js';
import {
  checkedRows,
  dataOf,
  groupBy,
  membership,
  smallestStep,
  withColumnTitles,
  type ChartRows,
} from './rows.js';

/** Options of {@link lineChart}. */
export interface LineChartOptions extends RowChartOptions {
  /** The column of a band's lower edge. */
  lower?: string;
  /** The column of a band's upper edge. */
  upper?: string;
  /** One line for each of this column's values, all in one colour: for draws. */
  group?: string;
  /** Draws the lines dashed. */
  dashed?: boolean;
  /** Marks each row with a point too. */
  points?: boolean;
  /** In pixels. */
  lineWidth?: number;
}

/** Options of {@link scatterChart}. */
export interface ScatterChartOptions extends RowChartOptions {
  /** The column of an error bar's lower end. Bars run along x where y holds categories, else along y. */
  lower?: string;
  /** The column of an error bar's upper end. */
  upper?: string;
  /** The column that names each point. */
  text?: string;
  /** Draws the line on which y equals x. */
  diagonal?: boolean;
  /** Draws rings. */
  hollow?: boolean;
}

/** Options of {@link barChart}. */
export interface BarChartOptions extends RowChartOptions {
  /** The column of an error bar's lower end. */
  lower?: string;
  /** The column of an error bar's upper end. */
  upper?: string;
}

/** Options of {@link ruleChart}: one of `x` and `y`. */
export interface RuleChartOptions extends MarkOptions {
  /** The column of vertical lines' positions. */
  x?: string;
  /** The column of horizontal lines' positions. */
  y?: string;
  /** The column whose values get a colour each. */
  series?: string;
  /** The column whose values get a panel each. */
  facet?: string;
  /** Default true. */
  dashed?: boolean;
}

/** The band between each datum's `lower` and `upper`. */
export function bandData(data: readonly Datum[]): Datum[] {
  return data.map(({ lower, upper, ...datum }) => ({ ...datum, y: lower, y2: upper }));
}

/** The line from each datum's `lower` to its `upper`, along the axis that holds numbers. */
export function whiskerData(data: readonly Datum[]): Datum[] {
  if (!isSideways(data)) return bandData(data);
  return data.map(({ lower, upper, ...datum }) => ({ ...datum, x: lower, x2: upper }));
}

/** Whether the categories run down the y axis. */
export function isSideways(data: readonly Datum[]): boolean {
  return data.some(({ y }) => typeof y === 'string');
}

/** Whether some category has several series, which must then stand side by side. */
export function needsDodging(data: readonly Datum[]): boolean {
  const axis = isSideways(data) ? 'y' : 'x';
  if (!data.some((datum) => typeof datum[axis] === 'string')) return false;
  return groupBy(data, (datum) => [datum.panel, datum[axis]]).some((group) =>
    group.some(({ series }) => series !== group[0].series),
  );
}

/**
 * Lines, with bands and points if asked. A missing value breaks its line.
 *
 * @example `lineChart(rows, { x: 'year', y: 'tfr', series: 'model', lower: 'q05', upper: 'q95' })`
 */
export function lineChart(rows: ChartRows, options: LineChartOptions): Chart {
  const { colour, opacity, dashed, lineWidth, group } = options;
  const data = dataOf(rows, options);
  const layers: Layer[] = [
    { mark: 'band', data: options.lower ? bandData(data) : [], colour },
    {
      mark: 'line',
      data,
      colour,
      dashed,
      opacity: opacity ?? (group ? 0.4 : 1),
      size: lineWidth ?? (group ? 1 : undefined),
    },
    { mark: 'point', data: options.points ? data : [], colour, opacity },
  ];
  return plot('Line chart', layers, withColumnTitles(options, data));
}

/**
 * Points, with error bars and names if asked. Either axis may hold categories.
 *
 * @example `scatterChart(rows, { x: 'observed', y: 'predicted', diagonal: true })`
 */
export function scatterChart(rows: ChartRows, options: ScatterChartOptions): Chart {
  const { colour, hollow } = options;
  const data = dataOf(rows, options).filter(({ x, y }) => x !== null && y !== null);
  const dodge = needsDodging(data);
  const crowded = data.length > 300;
  const opacity = options.opacity ?? (crowded ? 0.55 : undefined);
  const ends =
    options.diagonal && data.length > 0 ? extent(data.flatMap(({ x, y }) => [x, y])) : [];
  const names = options.text ? data.map(({ x, y, text, panel }) => ({ x, y, text, panel })) : [];
  const layers: Layer[] = [
    { mark: 'line', data: ends.map((end) => ({ x: end, y: end })), colour: 'grey', size: 1 },
    { mark: 'rule', data: options.lower ? whiskerData(data) : [], colour, dodge, size: 1.5 },
    { mark: 'point', data, colour, opacity, hollow, dodge, size: crowded ? 14 : undefined },
    { mark: 'text', data: names, beside: true },
  ];
  return plot('Scatter plot', layers, withColumnTitles(options, data));
}

/** Bars at numbers have no band to fill, so each is given its edges. */
function barsAtNumbers(data: readonly Datum[]): Datum[] {
  const names = [...new Set(data.map(({ series }) => series))];
  const shared = groupBy(data, ({ panel, x }) => [panel, x]).some((group) => group.length > 1);
  const whole = 0.8 * smallestStep(data.map(({ x }) => x));
  const width = shared ? whole / names.length : whole;
  return data.map((datum) => {
    const xMiddle = Number(datum.x);
    const x = xMiddle - whole / 2 + (shared ? names.indexOf(datum.series) * width : 0);
    return { ...datum, x, x2: x + width, xMiddle, y2: 0 };
  });
}

/**
 * Bars from zero. They lie sideways where `y` holds the categories.
 *
 * @example `barChart(rows, { y: 'model', x: 'rmse' })`
 */
export function barChart(rows: ChartRows, options: BarChartOptions): Chart {
  const { colour, opacity } = options;
  const data = dataOf(rows, options).filter(({ x, y }) => x !== null && y !== null);
  const dodge = needsDodging(data);
  const atNumbers = !isSideways(data) && data.every(({ x }) => typeof x === 'number');
  const base = isSideways(data) ? { x2: 0 } : { y2: 0 };
  const bars = atNumbers ? barsAtNumbers(data) : data.map((datum) => ({ ...datum, ...base }));
  const middles = atNumbers
    ? data.map((d, i) => ({ ...d, x: (Number(bars[i].x) + Number(bars[i].x2)) / 2 }))
    : data;
  const layers: Layer[] = [
    { mark: 'bar', data: bars, colour, opacity, dodge },
    {
      mark: 'rule',
      data: options.lower ? whiskerData(middles) : [],
      colour: 'black',
      dodge,
      plain: true,
    },
  ];
  return plot('Bar chart', layers, withColumnTitles(options, data));
}

/**
 * Reference lines that differ by panel or by series, to lay over another chart. Lines that are the
 * same everywhere need only the options `xRules` and `yRules`.
 *
 * @example `chart.with(ruleChart(jumpOffs, { x: 'age', facet: 'cohort' }))`
 */
export function ruleChart(rows: ChartRows, options: RuleChartOptions): Chart {
  const { x, y, series, facet, dashed = true, opacity } = options;
  const [axis, column = 'x'] = y ? ['y', y] : ['x', x];
  const data = checkedRows(rows, [column, series, facet]).map((row) => ({
    [axis]: Number(row[column]),
    ...membership(row, options),
  }));
  const colour = options.colour ?? (series ? undefined : 'black');
  return plot('Reference lines', [{ mark: 'rule', data, colour, dashed, opacity }], options);
}
