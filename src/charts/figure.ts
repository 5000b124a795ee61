import type { ChartColour, ChartOptions } from './options.js';

/** One mark. A position is a number or a category, and `null` breaks a line. */
export interface Datum {
  x?: number | string | null;
  y?: number | string | null;
  x2?: number | null;
  y2?: number | null;
  /** A cell's or a bar's own position, between its edges, for the tooltip. */
  xMiddle?: number;
  yMiddle?: number;
  /** What a cell's colour shows. */
  value?: number | null;
  text?: string;
  series?: string | number;
  /** A layer without panels is drawn in every panel. */
  panel?: string;
  /** Keeps apart the lines of one series. */
  group?: string | number;
  /** The ends of an interval, for the tooltip. */
  lower?: number | null;
  upper?: number | null;
}

/** Marks of one kind and one style. All its data have the same keys. */
export interface Layer {
  mark: 'line' | 'band' | 'point' | 'bar' | 'rule' | 'cell' | 'polygon' | 'text';
  data: Datum[];
  colour?: ChartColour;
  opacity?: number;
  dashed?: boolean;
  /** A line's width, or a point's area. */
  size?: number;
  /** Points are rings. */
  hollow?: boolean;
  /** Text stands beside its position, not on it. */
  beside?: boolean;
  /** The series of one category stand side by side. */
  dodge?: boolean;
  /** It keeps its own colour whatever its series, and stays out of the legend. */
  plain?: boolean;
}

/** How cells' values become colours. */
export interface Shading {
  title: string;
  /** Two hues that meet at `centre`. */
  diverging?: boolean;
  centre?: number;
  domain?: readonly [number, number];
}

/** A chart before it becomes Vega-Lite: marks on one pair of axes, in one panel or several. */
export interface Figure {
  /** The kind of chart, as its alt text begins. */
  kind: string;
  layers: Layer[];
  options: ChartOptions;
  /** The labels of the surfaces that it draws on. */
  labels: string[];
  shading?: Shading;
}

/** Each value once, in the order met, without the missing ones. */
export function distinct<Value>(values: readonly (Value | undefined | null)[]): Value[] {
  return [...new Set(values)].filter((value) => value !== undefined && value !== null);
}

/** The values that some layers have under some keys. */
export function valuesOf<Key extends keyof Datum>(
  layers: readonly Layer[],
  ...keys: Key[]
): NonNullable<Datum[Key]>[] {
  const values = new Set<Datum[Key]>();
  for (const key of keys) {
    for (const { data } of layers) for (const datum of data) values.add(datum[key]);
  }
  return distinct([...values]) as NonNullable<Datum[Key]>[];
}

/** The smallest and the largest of the finite numbers among `values`. */
export function extent(values: readonly unknown[]): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (typeof value !== 'number' || !Number.isFinite(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return [low, high];
}

/** At most `count` of some values, evenly spread, with the first and the last. */
export function spread<Value>(values: readonly Value[], count: number): Value[] {
  if (values.length <= count) return [...values];
  const step = (values.length - 1) / (count - 1);
  return Array.from({ length: count }, (_, i) => values[Math.round(i * step)]);
}

/** The categories along an axis, in the order met. Empty if the axis holds numbers. */
export function categoriesOf(layers: readonly Layer[], axis: 'x' | 'y'): string[] {
  return valuesOf(layers, axis).filter((value) => typeof value === 'string');
}

/** The labels that `options.surface` gives. */
export function labelsOf({ surface = [] }: ChartOptions): string[] {
  return [surface].flat().map(({ label }) => label);
}

/** `defaults`, overridden by the options that are not undefined. */
export function withDefaults<Options extends ChartOptions>(
  defaults: ChartOptions,
  options: Options,
): Options {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return { ...defaults, ...Object.fromEntries(given) } as Options;
}
