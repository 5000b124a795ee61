import { categoriesOf, extent, valuesOf, type Figure } from './figure.js';
import { textWidth, wrap } from './text.js';
import { FONT_SIZES } from './theme.js';
import { GROUPED_FROM } from './ticks.js';

/** The size of a plot, or of each of its panels. */
export interface Frame {
  width: number;
  height: number;
  columns: number;
  /** Empty for a single plot. */
  panels: string[];
}

/** The width that a chart aims at, with its axes. */
export const PAGE_WIDTH = 700;
/** About what a y axis with its labels takes. */
export const AXIS_ROOM = 48;

/** How many panels stand in a row by default. */
export function defaultColumns(count: number): number {
  if (count <= 3) return count;
  if (count === 4) return 2;
  return count <= 6 || count === 9 ? 3 : 4;
}

/** The sizes that fill `room` pixels across, unless the options set them. */
export function frameOf({ layers, options }: Figure, room: number): Frame {
  const panels = valuesOf(layers, 'panel');
  const columns = Math.max(
    1,
    Math.min(panels.length, options.columns ?? defaultColumns(panels.length)),
  );
  const rows = categoriesOf(layers, 'y');
  const labels = Math.max(0, ...rows.map((row) => textWidth(row, FONT_SIZES.label) - 24));
  const axes = (AXIS_ROOM + labels) * (options.freeY ? columns : 1) + 18 * columns;
  const width = options.width ?? Math.max(80, Math.floor((room - axes - 14) / columns));
  const dodged = valuesOf(
    layers.filter((layer) => layer.dodge),
    'series',
  ).length;
  const rowHeight = Math.max(rows.length > 15 ? 17 : 24, 9 * dodged + 8);
  const usual = Math.round(Math.min(panels.length > 1 ? 200 : 310, 0.78 * width));
  const height = options.height ?? (rows.length > 0 ? rowHeight * rows.length : usual);
  return { width, height, columns, panels };
}

function categoryAxis(figure: Figure, frame: Frame, axis: 'x' | 'y', names: string[]): object {
  const widest = Math.max(...names.map((name) => textWidth(name, FONT_SIZES.label)));
  const crowded = axis === 'x' && widest + 6 > frame.width / names.length;
  const tiled = figure.layers.some(({ mark }) => mark === 'cell');
  const filled = tiled || figure.layers.some(({ mark }) => mark === 'bar');
  const free = figure.options[axis === 'x' ? 'freeX' : 'freeY'] && frame.panels.length > 0;
  return {
    type: 'nominal',
    sort: null,
    scale: {
      type: 'band',
      ...(!free && { domain: names }),
      paddingInner: tiled ? 0.04 : 0.25,
      paddingOuter: tiled ? 0 : 0.15,
    },
    axis: {
      labelAngle: crowded ? -40 : 0,
      ticks: false,
      labelPadding: 6,
      domain: !tiled,
      grid: axis === 'y' && !filled,
    },
  };
}

/** The Vega-Lite encoding of an axis of numbers. */
export interface NumberAxis {
  type: 'quantitative';
  scale: { type?: string; zero?: boolean; nice?: boolean; padding?: number };
  axis: { tickCount: number; grid: boolean; [style: string]: unknown };
}

/** How an axis of numbers is scaled and marked. */
export function numberAxis({ layers, options }: Figure, frame: Frame, axis: 'x' | 'y'): NumberAxis {
  const has = (...marks: string[]): boolean => layers.some(({ mark }) => marks.includes(mark));
  const log = options[`${axis}Log`];
  const domain = options[`${axis}Domain`];
  const values = valuesOf(layers, axis, `${axis}2`);
  const [low, high] = extent(values);
  const whole = values.every(Number.isInteger);
  const zero = axis === 'y' && !log && options.yZero === true;
  const tight = has('cell') || (axis === 'x' && has('line', 'band'));
  const padded = !domain && !zero && !has('cell', 'bar') && (has('point') || low === high);
  const length = axis === 'x' ? frame.width / 70 : frame.height / 45;
  // Vega rounds a tick count to a step, which must not fall between whole numbers.
  const tickCount = Math.max(
    1,
    Math.min(
      Math.max(axis === 'x' ? 3 : 4, Math.round(length)),
      whole && !domain ? high - low : Infinity,
    ),
  );
  const tiny = Math.max(-low, high) < 1e-4 && low !== high;
  return {
    type: 'quantitative',
    scale: {
      ...(log ? { type: 'log' } : { zero }),
      ...(domain ? { domain } : { nice: !tight && !log && !padded }),
      ...(padded && { padding: 8 }),
    },
    axis: {
      format: log ? '~g' : tiny ? '~e' : Math.max(-low, high) >= GROUPED_FROM ? ',f' : 'f',
      tickCount,
      // A label that stuck out at the top would push its panel's heading out of line.
      labelFlush: axis === 'y' && options.freeY === true,
      labelOverlap: log ? 'greedy' : true,
      grid:
        !has('cell') &&
        (axis === 'y' || !has('line', 'band', 'bar') || categoriesOf(layers, 'y').length > 0),
    },
  };
}

/** An axis's title, in lines that fit along `length` pixels. */
export function axisTitle(title: string | undefined, length: number): string[] | null {
  return title ? wrap(title, length + 30, FONT_SIZES.axis) : null;
}

/** The Vega-Lite encoding of an axis, which all layers share. Panels have their titles outside. */
export function axisEncoding(figure: Figure, frame: Frame, axis: 'x' | 'y'): object {
  const names = categoriesOf(figure.layers, axis);
  const length = axis === 'x' ? frame.width : frame.height;
  return {
    field: axis,
    title: frame.panels.length > 0 ? null : axisTitle(figure.options[`${axis}Title`], length),
    ...(names.length > 0
      ? categoryAxis(figure, frame, axis, names)
      : numberAxis(figure, frame, axis)),
  };
}
