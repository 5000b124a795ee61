// How a table is laid out, given its header.
import { InputError } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import { listed, quoted } from '../../core/text.js';
import { filledCount, isFilled, type Grid, type GridRow } from '../grids/grid.js';
import { isSummaryLabel } from '../labels/ages.js';
import { isNumber, isValue } from '../labels/numbers.js';
import { FLAG, quantityNamed } from '../labels/vocabulary.js';
import { NoTableError } from '../messages.js';
import type { ReadOptions } from '../options.js';
import { Column, findKeys, findLabels, isAgeHeading, isYearHeading, type Keys } from './columns.js';
import { findValues } from './long.js';
import type { ValueColumn } from './value-column.js';
import { axisOf, withSubheadings, type Axis } from './wide.js';

/** How to read a grid's rows. */
export interface Layout {
  /** The lines above the table, and any of the header's words that apply to all of it. */
  title: string[];
  /** The line just above the header, which may name the table's one year. */
  caption?: string;
  headings: string[];
  /** The last line that is not data. */
  headerLine: number;
  across?: Axis['across'];
  keys: Keys;
  values: ValueColumn[];
  /** Columns such as sex, source or birth order. */
  labels: Column[];
  flags: Column[];
  /** Columns of numbers among the years or ages whose headings are neither. */
  leftOut?: string[];
}

/** Whether a row has a label and then numbers, or marks for missing ones. */
export function hasValues(row: GridRow): boolean {
  return (
    filledCount(row) > 1 &&
    row.cells.slice(1).some((cell) => isValue(cell) && !/^\p{L}$/u.test(cell))
  );
}

/** A grid cut where its numbers start. */
export interface Attempt {
  name: string;
  grid: Grid;
  above: GridRow[];
  body: GridRow[];
  options: ReadOptions;
}

/** R leaves out the heading over its row names, and aligned text has no empty corner. */
function cornerShift({ body, grid }: Attempt, header: GridRow): number {
  if (body[0].cells.length <= header.cells.length) return 0;
  const longer = body.filter(
    ({ cells }) => cells.length === header.cells.length + 1 && (grid.spaced || cells.at(-1) !== ''),
  );
  const rowNames = new Set(longer.map(({ cells }) => cells[0]));
  const fitting = body.filter(({ cells }) => cells.length === header.cells.length);
  return longer.length > fitting.length && rowNames.size === longer.length ? 1 : 0;
}

function shifted(row: GridRow, shift: number): GridRow {
  return shift ? { ...row, cells: ['', ...row.cells] } : row;
}

function completed(
  attempt: Attempt,
  header: GridRow | undefined,
  columns: Column[],
  parts: Pick<Layout, 'keys' | 'values' | 'across' | 'headings'>,
): Layout {
  const { grid, above, options } = attempt;
  const taken = new Set(
    [...Object.values(parts.keys), ...parts.values].map((column) => column?.index),
  );
  const others = columns.filter(({ index }) => !taken.has(index));
  const asked = columns.filter((column) =>
    Object.keys(options.where ?? {}).some((heading) => column.isCalled(heading)),
  );
  const titleRows = above.filter((row) => !header || row.line < header.line);
  const lines = titleRows.map(({ cells }) => cells.filter(isFilled).join(grid.spaced ? ' ' : ', '));
  return {
    ...parts,
    title: [...(grid.title ?? []), ...lines],
    caption: lines.at(-1),
    headerLine: header?.line ?? attempt.body[0].line - 1,
    labels: [...new Set([...findLabels(others), ...asked])],
    flags: others.filter((column) => FLAG.test(column.words)),
  };
}

/** The layout of a table with a row for each year and age. It may have no header. */
export function longLayout(attempt: Attempt, row: GridRow | undefined): Layout {
  const { name, body, options } = attempt;
  const header = row && shifted(row, cornerShift(attempt, row));
  const headings = header?.cells ?? body[0].cells.map(() => '');
  const columns = headings.map((heading, index) => new Column(index, heading, body));
  const keys = findKeys(name, columns, options);
  const found = header ? ` among ${listed(headings.filter(isFilled), 8)}` : '';
  if (!keys.age && !(keys.year && keys.cohort)) {
    throw new NoTableError(
      `has no age column${found}: give a table by age of mother, or name the column with ${option('columns', { age: 'HEADING' })}.`,
    );
  }
  const values = findValues(
    columns.filter((column) => !Object.values(keys).includes(column)),
    options,
  );
  if (values.length === 0) {
    throw new NoTableError(
      `has no column of rates, births or women${found}: name it with ${option('columns', { rates: 'HEADING' })} (or births, exposure).`,
    );
  }
  return completed(attempt, header, columns, { keys, values, headings });
}

/** The columns beside an axis, with headings from any of the header's rows. */
function sideColumns(
  { body }: Attempt,
  header: GridRow,
  rows: readonly GridRow[],
  values: readonly ValueColumn[],
): Column[] {
  const isAxis = new Set(values.map(({ index }) => index));
  return header.cells
    .flatMap((_, index) => (isAxis.has(index) ? [] : index))
    .map(
      (index) =>
        new Column(index, rows.find(({ cells }) => cells[index])?.cells[index] ?? '', body),
    )
    .filter(
      ({ index, heading, isNumeric }) =>
        index < values[0].index || (heading !== '' && !isNumeric) || isKeyHeading(heading),
    );
}

function requireOneTable(
  { name, body }: Attempt,
  columns: readonly Column[],
  age: Column,
  values: readonly ValueColumn[],
): void {
  const twin = columns.find(
    ({ index, words }) =>
      index > values[0].index && index < values.at(-1)!.index && isAgeHeading(words),
  );
  if (!twin || body.every(({ cells }) => (cells[twin.index] ?? '') === cells[age.index])) return;
  throw new InputError(
    `${name} has two tables side by side, with different ages: put each in a file or sheet of its own.`,
  );
}

function strayColumns({ body }: Attempt, { headings, keys, values }: Layout): string[] {
  const used = new Set([...Object.values(keys), ...values].map((column) => column?.index));
  const firstKey = Math.max(
    -1,
    ...[keys.age, keys.year, keys.cohort].map((key) => key?.index ?? -1),
  );
  return headings.flatMap((heading, index) => {
    const isStray =
      index > firstKey &&
      !used.has(index) &&
      !isSummaryLabel(heading) &&
      isNumber(body[0].cells[index] ?? '');
    return isStray ? (heading ? quoted(heading) : `number ${index + 1}`) : [];
  });
}

/** The layout of a table whose header, `row`, has years or ages. */
export function wideLayout(attempt: Attempt, row: GridRow): Layout {
  const { name, above, options } = attempt;
  const header = shifted(row, cornerShift(attempt, row));
  const axis = axisOf(header.cells)!;
  const before = above.filter(({ line }) => line < row.line);
  // A lone label under the header opens a section, unless it is the heading of the rows.
  const below = above.filter(
    (each) =>
      each.line > row.line &&
      !hasValues(each) &&
      (filledCount(each) > 1 || each.cells.some(isKeyHeading)),
  );
  const values = withSubheadings(axis, header, before, below);
  const over = before.slice(-1).filter((each) => filledCount(each) > 1);
  const columns = sideColumns(attempt, header, [...below.toReversed(), header, ...over], values);
  const keys = findKeys(name, columns, options, axis.across);
  if (axis.across === 'years' && !keys.age && !keys.cohort) {
    throw new NoTableError(
      `has years across, but no age column: give a table by age of mother, or name the column with ${option('columns', { age: 'HEADING' })}.`,
    );
  }
  if (keys.age) requireOneTable(attempt, columns, keys.age, values);
  const layout = completed(attempt, header, columns, {
    keys,
    values,
    across: axis.across,
    headings: header.cells,
  });
  // The corner, and words that all the columns share, may say what the numbers are.
  const [first] = values;
  const corner = [keys.age, keys.year]
    .map((key) => header.cells[key?.index ?? -1] ?? '')
    .filter((text) => quantityNamed(text) !== 'exposure');
  const shared =
    first.subheading === undefined
      ? [first.heading.replace(/\d+/g, ' '), ...below.map(({ cells }) => cells[first.index] ?? '')]
      : [];
  const words = [...corner, ...shared].filter((text) => /\p{L}/u.test(text));
  return {
    ...layout,
    title: [...layout.title, ...words],
    leftOut: strayColumns(attempt, layout),
    headerLine: below.at(-1)?.line ?? row.line,
  };
}

function isKeyHeading(cell: string): boolean {
  return !/\d/.test(cell) && cell.length < 40 && (isAgeHeading(cell) || isYearHeading(cell));
}
