import { requireWhole } from '../core/errors.js';
import { sorted } from '../numerics/sort.js';
import { quantileOfSorted, range } from '../numerics/vectors.js';
import type { Chart } from './chart.js';
import { distinct, extent, withDefaults, type Datum, type Layer } from './figure.js';
import { barChart, isSideways, needsDodging, whiskerData } from './general.js';
import type { MarkOptions, RowChartOptions } from './options.js';
import { plot } from './plot.js';
import {
  checkedRows,
  columnTitle,
  dataOf,
  groupBy,
  membership,
  withColumnTitles,
  type ChartRows,
} from './rows.js';

/** Options of {@link histogramChart}. */
export interface HistogramOptions extends MarkOptions {
  /** The column to count, if rows are given and not numbers. */
  x?: string;
  /** The column whose values get a colour each. */
  series?: string;
  /** The column whose values get a panel each. */
  facet?: string;
  /** About how many bars. Their edges are round numbers. */
  bins?: number;
  /** Scales the bars to an area of one, so that a density can be laid over them. */
  density?: boolean;
}

/** Options of {@link correlogramChart}. */
export interface CorrelogramOptions extends MarkOptions {
  /** The lag of the first value. Default 1. */
  firstLag?: number;
  /** The length of the series, for the 95% limits of white noise. */
  observations?: number;
}

/** Options of {@link boxChart}. */
export interface BoxChartOptions extends Omit<RowChartOptions, 'x'> {
  /** The column across. Without it, each of the `y` columns gets one box. */
  x?: string;
}

/** The nearest of 1, 2 and 5 times a power of ten. */
function roundStep(step: number): number {
  const power = 10 ** Math.floor(Math.log10(step));
  const factor = [1, 2, 5].find((round) => step / power < round * 1.5) ?? 10;
  return factor * power;
}

function binned(data: readonly Datum[], step: number, density?: boolean): Datum[] {
  // Rounding keeps a value that lies on an edge, such as 0.3 with a step of 0.1, in its own bin.
  const binOf = ({ x }: Datum): number => Math.floor(+(Number(x) / step).toPrecision(12));
  return groupBy(data, (datum) => [binOf(datum)]).map((members) => {
    const x = binOf(members[0]) * step;
    const y = density ? members.length / (data.length * step) : members.length;
    return { ...members[0], x, x2: x + step, xMiddle: x + step / 2, y, y2: 0 };
  });
}

/**
 * A histogram of some numbers, or of the column `x` of some rows.
 *
 * @example `histogramChart(forecast.rateDraws(2030, 30), { xTitle: 'Births per woman' })`
 */
export function histogramChart(
  values: ArrayLike<number> | ChartRows,
  options: HistogramOptions = {},
): Chart {
  const { x: column, series, facet, density, colour } = options;
  const all: Datum[] = column
    ? checkedRows(values as ChartRows, [column, series, facet]).map((row) => ({
        x: row[column] as number,
        ...membership(row, options),
      }))
    : Array.from(values as ArrayLike<number>, (x) => ({ x, ...membership({}, options) }));
  const data = all.filter(({ x }) => Number.isFinite(x));
  const groups = groupBy(data, (datum) => [datum.panel, datum.series]);
  const usual = Math.min(40, Math.ceil(2 * Math.cbrt(data.length / (groups.length || 1))) + 4);
  const bins = requireWhole('bins', options.bins ?? usual, 1, 1000);
  const bars = groups.flatMap((group) => {
    const peers = options.freeX ? data.filter(({ panel }) => panel === group[0].panel) : data;
    const [low, high] = extent(peers.map(({ x }) => x));
    return binned(group, roundStep((high - low || Math.abs(high) || 1) / bins), density);
  });
  const opacity = options.opacity ?? (series ? 0.55 : 0.8);
  const titles = { xTitle: column && columnTitle(column), yTitle: density ? 'Density' : 'Count' };
  return plot(
    'Histogram',
    [{ mark: 'bar', data: bars, colour, opacity }],
    withDefaults(titles, options),
  );
}

/**
 * Autocorrelations by lag, with the limits that white noise stays within 95% of the time.
 *
 * @example `correlogramChart(correlations, { observations: 53, title: 'Autocorrelation' })`
 */
export function correlogramChart(
  correlations: ArrayLike<number>,
  options: CorrelogramOptions = {},
): Chart {
  const { firstLag = 1, observations } = options;
  const rows = range(0, correlations.length - 1).map((i) => ({
    lag: firstLag + i,
    correlation: correlations[i],
  }));
  const limit = observations && 1.96 / Math.sqrt(observations);
  const defaults = {
    xTitle: 'Lag (years)',
    yDomain: [-1, 1] as const,
    ...(limit && { yRules: [-limit, limit], subtitle: 'Dashed: 95% limits of white noise.' }),
  };
  return barChart(rows, { ...withDefaults(defaults, options), x: 'lag', y: 'correlation' });
}

/**
 * Box plots of the numbers on one axis, for each category on the other. Whiskers reach the furthest
 * value within 1.5 boxes of the box.
 *
 * @example `boxChart(rows, { x: 'model', y: 'error' })`
 */
export function boxChart(rows: ChartRows, options: BoxChartOptions): Chart {
  const columns = [options.y].flat();
  const named = { ...options, x: options.x ?? columns[0] };
  const all = options.x
    ? dataOf(rows, named)
    : columns.flatMap((y) => dataOf(rows, { ...named, y }).map((datum) => ({ ...datum, x: y })));
  const given = all.filter(({ x, y }) => x !== null && y !== null);
  const [across, along] = isSideways(given) ? (['y', 'x'] as const) : (['x', 'y'] as const);
  const data = given.map((datum) => ({ ...datum, [across]: String(datum[across]) }));
  const boxes = groupBy(data, (datum) => [datum.panel, datum.series, datum[across]]).map(
    (group) => {
      const values = sorted(group.map((datum) => Number(datum[along])));
      const [q25, median, q75] = [0.25, 0.5, 0.75].map((p) => quantileOfSorted(values, p));
      const reach = 1.5 * (q75 - q25);
      const isNear = (value: number): boolean => value >= q25 - reach && value <= q75 + reach;
      const near = values.filter(isNear);
      const at = (value: number): Datum => ({ ...group[0], [along]: value });
      return {
        box: { ...at(median), lower: q25, upper: q75 },
        whisker: { ...at(median), lower: near[0], upper: near.at(-1) },
        outliers: distinct([...values].filter((value) => !isNear(value))).map(at),
      };
    },
  );
  const style = { colour: options.colour, dodge: needsDodging(data) };
  const medians = boxes.map(({ box }) => box);
  const layers: Layer[] = [
    { ...style, mark: 'rule', data: whiskerData(boxes.map(({ whisker }) => whisker)) },
    { ...style, mark: 'bar', data: whiskerData(medians), opacity: options.opacity ?? 0.6 },
    { ...style, mark: 'point', data: medians, colour: 'black', plain: true },
    {
      ...style,
      mark: 'point',
      data: boxes.flatMap(({ outliers }) => outliers),
      hollow: true,
      size: 16,
    },
  ];
  const subtitle = 'Point: median. Box: middle half. Rings: outliers.';
  return plot('Box plot', layers, withColumnTitles(withDefaults({ subtitle }, named), given));
}
