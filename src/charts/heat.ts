import { formatValue } from '../core/table.js';
import type { Chart } from './chart.js';
import { withDefaults, type Datum, type Layer } from './figure.js';
import type { ChartOptions } from './options.js';
import { plot } from './plot.js';
import { checkedRows, columnTitle, dataOf, smallestStep, type ChartRows } from './rows.js';

/** How a heat map's values become colours. */
export interface ShadingOptions extends ChartOptions {
  /** What the colours show, with the unit. */
  valueTitle?: string;
  /** Blue below `centre` and red above it: for residuals, differences and ratios. */
  diverging?: boolean;
  /** Default 0. */
  centre?: number;
  /** The values at the ends of the colour scale. Those beyond take the end's colour. */
  valueDomain?: readonly [number, number];
}

/** Options of {@link heatChart}. */
export interface HeatChartOptions extends ShadingOptions {
  /** The column across. It holds numbers, or text for categories. */
  x: string;
  /** The column up the side, of either kind. */
  y: string;
  /** The column that the colours show. */
  value: string;
  /** One panel for each of this column's values. */
  facet?: string;
  /** Writes in each cell its value, or the column with this name. */
  text?: boolean | string;
}

/** Gives cells at numbers their edges, halfway to their neighbours. */
function withEdges(cells: readonly Datum[], axis: 'x' | 'y'): Datum[] {
  if (cells.some((cell) => typeof cell[axis] === 'string')) return [...cells];
  const half = smallestStep(cells.map((cell) => cell[axis])) / 2;
  return cells.map((cell) => {
    const middle = Number(cell[axis]);
    return {
      ...cell,
      [axis]: middle - half,
      [`${axis}2`]: middle + half,
      [`${axis}Middle`]: middle,
    };
  });
}

/**
 * A heat map. Cells with no value stay blank.
 *
 * @example `heatChart(rows, { x: 'old', y: 'young', value: 'rmse', text: true })`
 */
export function heatChart(rows: ChartRows, options: HeatChartOptions): Chart {
  const { value, text, valueTitle, diverging, centre, valueDomain } = options;
  const records = checkedRows(rows, [value, typeof text === 'string' ? text : undefined]);
  const columns = { ...options, text: undefined };
  const known = records.filter((row) => Number.isFinite(row[value]));
  const cells = dataOf(known, columns).map((cell, i) => ({
    ...cell,
    value: known[i][value] as number,
  }));
  const wording = (i: number): string =>
    formatValue(known[i][typeof text === 'string' ? text : value] as number | string);
  const layers: Layer[] = [
    { mark: 'cell', data: withEdges(withEdges(cells, 'x'), 'y') },
    { mark: 'text', data: text ? cells.map((cell, i) => ({ ...cell, text: wording(i) })) : [] },
  ];
  const shading = {
    title: valueTitle ?? columnTitle(value),
    diverging,
    centre,
    domain: valueDomain,
  };
  const titles = { xTitle: columnTitle(options.x), yTitle: columnTitle(options.y) };
  return plot('Heat map', layers, withDefaults(titles, options), shading);
}
