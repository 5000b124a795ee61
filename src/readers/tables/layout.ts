// How a table is laid out, given its header.
import { InputError } from '../../core/errors.js';
import { listed, quoted } from '../../core/text.js';
import { filledCount, isFilled, type Grid, type GridRow } from '../grids/grid.js';
import { ageReader, isSummaryLabel, summaryNamed, type AgeLabel } from '../labels/ages.js';
import { isNumber, isValue } from '../labels/numbers.js';
import { FLAG, quantityNamed } from '../labels/vocabulary.js';
import { ambiguity, columnWays, NoTableError } from '../messages.js';
import type { ReadOptions } from '../options.js';
import {
  Column,
  findKeys,
  findLabels,
  isAgeHeading,
  isYearHeading,
  type Across,
  type Keys,
} from './columns.js';
import { findValues, withOrderColumns } from './long.js';
import { columnsUnder } from './stacked-headings.js';
import { agelessKeys, findTfrColumns, NO_AGE } from './tfr-columns.js';
import type { ValueColumn } from './value-column.js';
import { axisOf } from './wide.js';

/** How to read a grid's rows. */
export interface Layout {
  /** The lines above the table, and any of the header's words that apply to all of it. */
  title: string[];
  /** The line just above the header, which may name the table's one year. */
  caption?: string;
  headings: string[];
  /** The last line that is not data. */
  headerLine: number;
  across?: Across;
  keys: Keys;
  values: ValueColumn[];
  /** Columns with the table's own TFR or total. */
  summaries: ValueColumn[];
  /** Columns that divide the values by birth order. */
  orders?: ValueColumn[];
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
  /** A table of TFRs is sought, which has no ages. */
  ofTfrs: boolean;
}

const BY_AGE_OR_TFR = 'give a table by age of mother, or write "TFR" over total fertility rates';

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
  parts: Pick<Layout, 'keys' | 'values' | 'summaries' | 'orders' | 'across' | 'headings'>,
): Layout {
  const { grid, above, options } = attempt;
  const taken = new Set(
    [
      ...Object.values(parts.keys),
      ...parts.values,
      ...parts.summaries,
      ...(parts.orders ?? []),
    ].map((column) => column?.index),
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
  if (attempt.ofTfrs) {
    const free = columns.filter((column) => column !== keys.year && column !== keys.code);
    const parts = {
      keys: agelessKeys(keys, columns),
      values: findTfrColumns(free, attempt.above),
      summaries: [],
      headings,
    };
    if (!keys.year || parts.values.length === 0) throw new NoTableError('has no column of TFRs.');
    return completed(attempt, header, columns, parts);
  }
  const found = header ? ` among ${listed(headings.filter(isFilled), 8)}` : '';
  if (!keys.age && !(keys.year && keys.cohort)) {
    throw ambiguity(
      `has no age column${found}`,
      BY_AGE_OR_TFR,
      columnWays('age', headings),
      NoTableError,
    );
  }
  const free = columns.filter((column) => !Object.values(keys).includes(column));
  const { values, orders } = withOrderColumns(findValues(free, options), free);
  if (values.length === 0) {
    throw new NoTableError(
      `has no column of rates, births or women${found}: give a table with one of these.`,
    );
  }
  const summaries = columns
    .filter((column) => column.isNumeric && summaryNamed(column.heading) === 'tfr')
    .filter((column) => !values.some(({ index }) => index === column.index))
    .map(({ index, heading }) => ({ index, heading, summary: 'tfr' as const }));
  return completed(attempt, header, columns, { keys, values, summaries, orders, headings });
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

function strayColumns({ body }: Attempt, { headings, keys, values, summaries }: Layout): string[] {
  const used = new Set(
    [...Object.values(keys), ...values, ...summaries].map((column) => column?.index),
  );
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

/** The one age that a line above the table gives, as in "Age class", "15 years". */
function ageInTitle(rows: readonly GridRow[]): AgeLabel | undefined {
  const pairs = rows.map(({ cells }) => cells.filter(isFilled).join(':').split(/:+ */));
  const label = pairs.find((pair) => pair.length === 2 && isAgeHeading(pair[0]))?.[1];
  return label === undefined ? undefined : ageReader([])(label);
}

/** Words that all the columns share, and those in the corner, may say what the numbers are. */
function sharedWords(
  header: GridRow,
  below: readonly GridRow[],
  { keys, values }: Layout,
): string[] {
  const [first] = values;
  const corner = [keys.age, keys.year].map((key) => header.cells[key?.index ?? -1] ?? '');
  const shared =
    first.subheading === undefined
      ? [
          first.age?.rest ?? first.heading.replace(/\d+/g, ' '),
          ...below.map(({ cells }) => cells[first.index] ?? ''),
        ]
      : [];
  return [...corner.filter((text) => quantityNamed(text) !== 'exposure'), ...shared].filter(
    (text) => /\p{L}/u.test(text),
  );
}

/** The layout of a table whose header has a row of years, a row of ages, or one of each. */
export function wideLayout(attempt: Attempt, rows: readonly GridRow[]): Layout {
  const { name, above, options } = attempt;
  const axes = rows
    .map((row) => shifted(row, cornerShift(attempt, row)))
    .map((row) => ({ row, ...axisOf(row.cells)! }));
  const { row: header } = axes[0];
  const before = above.filter(({ line }) => line < header.line);
  // A lone label under the header opens a section, unless it is the heading of the rows.
  const below = above.filter(
    (each) =>
      each.line > header.line &&
      !rows.includes(each) &&
      !hasValues(each) &&
      (filledCount(each) > 1 ||
        each.cells.some(isKeyHeading) ||
        (axes[0].columns.length === 1 && !each.cells[0])),
  );
  const all = columnsUnder(axes, before, below);
  let values = all.filter(({ summary }) => !summary);
  if (values.length === 0)
    throw new NoTableError('has no column with both a year and an age: check its headings.');
  const over = before.slice(-1).filter((each) => filledCount(each) > 1);
  const headerRows = [...below.toReversed(), ...axes.map(({ row }) => row).reverse(), ...over];
  const columns = sideColumns(attempt, header, headerRows, values).filter(
    ({ index }) => !all.some((column) => column.index === index),
  );
  let across = axes.length > 1 ? 'both' : axes[0].across;
  let keys = findKeys(name, columns, options, across);
  if (attempt.ofTfrs) {
    if (across !== 'years' || ageInTitle(before)) throw new NoTableError('has ages.');
    keys = agelessKeys(keys, columns);
    values = values.map((column) => ({ ...column, age: NO_AGE, quantity: 'rates' }));
  } else if (across === 'years' && !keys.age && !keys.cohort) {
    const age = ageInTitle(before);
    const ways = columnWays('age', header.cells.slice(0, values[0].index));
    if (!age)
      throw ambiguity('has years across, but no age column', BY_AGE_OR_TFR, ways, NoTableError);
    [across, values] = ['both', values.map((column) => ({ ...column, age }))];
  }
  if (keys.age) requireOneTable(attempt, columns, keys.age, values);
  const summaries = all.filter(({ summary }) => summary);
  const layout = completed(attempt, header, columns, {
    keys,
    values,
    summaries,
    across,
    headings: header.cells,
  });
  return {
    ...layout,
    title: [...layout.title, ...sharedWords(header, below, layout)],
    leftOut: strayColumns(attempt, layout),
    headerLine: Math.max(...[...rows, ...below].map(({ line }) => line)),
  };
}

function isKeyHeading(cell: string): boolean {
  return !/\d/.test(cell) && cell.length < 40 && (isAgeHeading(cell) || isYearHeading(cell));
}
