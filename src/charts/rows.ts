import type { Value } from '../core/csv.js';
import { InputError, nearest } from '../core/errors.js';
import { Tabular } from '../core/table.js';
import { MEASURE_TITLES } from '../demography/measures.js';
import { distinct, withDefaults, type Datum } from './figure.js';
import type { RowChartOptions } from './options.js';

/** Columns by name, as in a data frame. A single value is repeated in every row. */
export type ChartColumns = Readonly<Record<string, ArrayLike<Value> | Value>>;

/** What the general charts draw: plain objects, columns, or anything that shows as a table. */
export type ChartRows = readonly object[] | ChartColumns | Tabular;

type Row = Readonly<Record<string, unknown>>;

const COLUMN_TITLES = new Map<string, string>([
  ...Object.entries(MEASURE_TITLES),
  ['year', 'Year'],
  ['age', 'Age (years)'],
  ['cohort', 'Cohort (year of birth)'],
  ['horizon', 'Horizon (years ahead)'],
  ['meanAge', MEASURE_TITLES.mean_age],
  ['completedFertility', MEASURE_TITLES.completed_fertility],
]);

/** An axis's title for a column: with its unit, where the name is a well-known one. */
export function columnTitle(column: string): string {
  return COLUMN_TITLES.get(column) ?? column.replace(/^[a-z](?=[a-z]{2})/, (c) => c.toUpperCase());
}

const isColumn = (value: unknown): value is ArrayLike<Value> =>
  Array.isArray(value) || ArrayBuffer.isView(value);

/**
 * Turns columns of one length into rows, for a chart or a table. A single value is repeated.
 *
 * @example `new Table(toRows({ age: italy.ages, year: 2004, rate: italy.schedule(2004) }))`
 */
export function toRows(columns: ChartColumns): Record<string, Value>[] {
  const entries = Object.entries(columns ?? {});
  const lengths = entries.flatMap(([name, value]) =>
    isColumn(value) ? [{ name, length: value.length }] : [],
  );
  if (lengths.length === 0) {
    throw new InputError(
      'There are no rows or columns: give an array such as [{ year: 2000, tfr: 1.3 }], or columns such as { year: [2000], tfr: [1.3] }.',
    );
  }
  const [first] = lengths;
  const odd = lengths.find(({ length }) => length !== first.length);
  if (odd) {
    throw new InputError(
      `The column "${odd.name}" has ${odd.length} values, but "${first.name}" has ${first.length}: give columns of one length.`,
    );
  }
  return Array.from({ length: first.length }, (_, i) =>
    Object.fromEntries(entries.map(([name, value]) => [name, isColumn(value) ? value[i] : value])),
  );
}

/** The rows, once each column that is named has been found in them. */
export function checkedRows(
  source: ChartRows,
  columns: readonly (string | undefined)[],
): readonly Row[] {
  const given = source instanceof Tabular ? source.toTable().rows : source;
  const rows: readonly Row[] = Array.isArray(given) ? given : toRows(given as ChartColumns);
  for (const column of distinct(columns)) {
    if (rows.length === 0 || rows.some((row) => row[column] !== undefined)) continue;
    const known = nearest(column, distinct(rows.flatMap((row) => Object.keys(row))), Infinity);
    throw new InputError(
      `The chart's rows have no values in "${column}": use ${known.join(', ')}.`,
    );
  }
  return rows;
}

/** A value as a position: a number, a category, or null where it is missing. */
export function position(value: unknown): number | string | null {
  if (typeof value === 'number') return Number.isFinite(value) ? value : null;
  return value === undefined || value === null ? null : String(value);
}

/** The series and the panel that a row belongs to. */
export function membership(row: Row, options: Partial<RowChartOptions>): Datum {
  const series = options.series ? (position(row[options.series]) ?? '–') : options.label;
  return {
    ...(series !== undefined && { series }),
    ...(options.facet && { panel: String(row[options.facet]) }),
  };
}

/** Further columns that a chart reads. */
export interface ExtraColumns {
  lower?: string;
  upper?: string;
  text?: string;
  group?: string;
}

/** One datum for each row and each of its y columns. */
export function dataOf(source: ChartRows, options: RowChartOptions & ExtraColumns): Datum[] {
  const { x, y, series, facet, panels, lower, upper, text, group } = options;
  if (!x || !y || !lower !== !upper) {
    throw new InputError(
      'A chart needs the names of its columns: give x and y, and both or neither of lower and upper.',
    );
  }
  if (panels && facet) {
    throw new InputError('A chart has one set of panels: give either facet or panels.');
  }
  const columns = [y].flat();
  const rows = checkedRows(source, [x, ...columns, series, facet, lower, upper, text, group]);
  return columns.flatMap((column) =>
    rows.map((row) => ({
      x: position(row[x]),
      y: position(row[column]),
      ...membership(row, options),
      ...(panels
        ? { panel: column }
        : columns.length > 1 && { series: series ? `${row[series]}, ${column}` : column }),
      ...(lower && upper && { lower: Number(row[lower]), upper: Number(row[upper]) }),
      ...(text && { text: String(row[text] ?? '') }),
      ...(group && { group: String(row[group]) }),
    })),
  );
}

/** The options, with titles for the axes and the legend from the columns' names. */
export function withColumnTitles<Options extends RowChartOptions>(
  options: Options,
  data: readonly Datum[],
): Options {
  const { x, y, series } = options;
  const [first] = data;
  // Categories and named series explain themselves.
  const defaults = {
    xTitle: typeof first?.x === 'string' ? undefined : columnTitle(x),
    yTitle: typeof y === 'string' && typeof first?.y !== 'string' ? columnTitle(y) : undefined,
    legendTitle: series && typeof first?.series === 'number' ? columnTitle(series) : undefined,
  };
  return withDefaults(defaults, options);
}

/** The items that share each key, in the order met. */
export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => unknown[]): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = JSON.stringify(keyOf(item));
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** The smallest gap between some numbers, or 1 if they are all the same. */
export function smallestStep(values: readonly unknown[]): number {
  const ascending = distinct(values)
    .filter((v) => typeof v === 'number')
    .sort((a, b) => a - b);
  const gaps = ascending.slice(1).map((value, i) => value - ascending[i]);
  return gaps.length > 0 ? gaps.reduce((a, b) => Math.min(a, b)) : 1;
}
