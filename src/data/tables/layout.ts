// Finds the table among a grid's titles and notes, and works out how it is laid out.
import { InputError } from '../../core/errors.js';
import { isFilled, type Grid, type GridRow } from '../grids/grid.js';
import type { AgeGroup } from '../labels/ages.js';
import { isNumber, isValue } from '../labels/numbers.js';
import { COHORT, FLAG, plain, quantityNamed, VALUE } from '../labels/vocabulary.js';
import type { YearLabel } from '../labels/years.js';
import { listed, NoTableError } from '../messages.js';
import type { Quantity, ReadOptions } from '../options.js';
import { Column, findKeys, findLabels, isAgeHeading, isYearHeading, type Keys } from './columns.js';
import { findValues } from './long.js';
import { axisOf, withSubheadings, type Axis } from './wide.js';

/** A column of numbers, and what its heading says of them. */
export interface ValueColumn {
  index: number;
  heading: string;
  quantity?: Quantity;
  year?: YearLabel;
  age?: AgeGroup;
  population?: string;
  sex?: string;
  /** What tells it from other columns of the same year or age. */
  subheading?: string;
  /** Another column has the women, so this one has not. */
  besideExposure?: boolean;
}

/** How to read a grid's rows. */
export interface Layout {
  /** The lines above the table, and any of the header's words that apply to all of it. */
  title: string[];
  /** The lines above the header that have one cell. The last may name a year or a population. */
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
}

/** A table starts within this many rows. */
const MOST_TITLE_ROWS = 120;
const MOST_ATTEMPTS = 8;

const filledCount = (row: GridRow): number => row.cells.filter(isFilled).length;
const hasValues = (row: GridRow): boolean =>
  filledCount(row) > 1 &&
  row.cells.slice(1).some((cell) => isValue(cell) && !/^\p{L}$/u.test(cell));

/** A grid cut where its numbers start. */
interface Attempt {
  name: string;
  grid: Grid;
  above: GridRow[];
  body: GridRow[];
  options: ReadOptions;
}

/** R leaves out the heading over its row names, and aligned text has no empty corner. */
function cornerShift({ body, grid }: Attempt, header: GridRow): number {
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

function longLayout(attempt: Attempt, row: GridRow | undefined): Layout {
  const { name, body, options } = attempt;
  const header = row && shifted(row, cornerShift(attempt, row));
  const headings = header?.cells ?? body[0].cells.map(() => '');
  const columns = headings.map((heading, index) => new Column(index, heading, body));
  const keys = findKeys(name, columns, options);
  const found = header ? ` among ${listed(headings.filter(isFilled), 8)}` : '';
  if (!keys.age && !(keys.year && keys.cohort)) {
    throw new NoTableError(
      `has no age column${found}: give a table by age of mother, or name the column with --column age=HEADING.`,
    );
  }
  const values = findValues(
    columns.filter((column) => !Object.values(keys).includes(column)),
    options,
  );
  if (values.length === 0) {
    throw new NoTableError(
      `has no column of rates, births or women${found}: name it with --column rates=HEADING (or births, exposure).`,
    );
  }
  return completed(attempt, header, columns, { keys, values, headings });
}

function wideLayout(attempt: Attempt, row: GridRow): Layout {
  const { name, above, body, options } = attempt;
  const header = shifted(row, cornerShift(attempt, row));
  const axis = axisOf(header.cells)!;
  const before = above.filter(({ line }) => line < row.line);
  // A lone label under the header opens a section, unless it is the heading of the rows.
  const below = above.filter(
    (each) =>
      each.line > row.line && !hasValues(each) && (filledCount(each) > 1 || isHeadingRow(each)),
  );
  const values = withSubheadings(axis, header, before, below);
  const headerRows = [
    ...below.toReversed(),
    header,
    ...before.slice(-1).filter((each) => filledCount(each) > 1),
  ];
  const isAxis = new Set(values.map(({ index }) => index));
  const columns = header.cells
    .flatMap((_, index) => (isAxis.has(index) ? [] : index))
    .map(
      (index) =>
        new Column(index, headerRows.find(({ cells }) => cells[index])?.cells[index] ?? '', body),
    )
    .filter(
      (column) =>
        column.index < values[0].index ||
        (column.heading !== '' && !column.isNumeric) ||
        isHeadingRow({ cells: [column.heading], line: 0 }),
    );
  const keys = findKeys(name, columns, options, axis.across);
  if (axis.across === 'years' && !keys.age && !keys.cohort) {
    throw new NoTableError(
      'has years across, but no age column: give a table by age of mother, or name the column with --column age=HEADING.',
    );
  }
  const twin = columns.find(
    (column) => column !== keys.age && column.index > values[0].index && isAgeHeading(column.words),
  );
  if (
    twin &&
    keys.age &&
    values.at(-1)!.index > twin.index &&
    body.some(({ cells }) => (cells[twin.index] ?? '') !== cells[keys.age!.index])
  ) {
    throw new InputError(
      `${name} has two tables side by side, with different ages: put each in a file or sheet of its own.`,
    );
  }
  const layout = completed(attempt, header, columns, {
    keys,
    values,
    across: axis.across,
    headings: header.cells,
  });
  const shared =
    values[0].subheading === undefined
      ? [
          values[0].heading.replace(/\d+/g, ' '),
          ...below.map(({ cells }) => cells[values[0].index] ?? ''),
        ]
      : [];
  const corner = header.cells
    .slice(0, values[0].index)
    .filter(
      (cell) =>
        !columns.some(
          (column) => column.heading === cell && column !== keys.age && column !== keys.year,
        ),
    );
  return {
    ...layout,
    title: [...layout.title, ...[...corner, ...shared].filter((text) => /\p{L}/u.test(text))],
    headerLine: below.at(-1)?.line ?? row.line,
  };
}

function isHeadingRow(row: GridRow): boolean {
  return row.cells.some(
    (cell) => !/\d/.test(cell) && cell.length < 40 && (isAgeHeading(cell) || isYearHeading(cell)),
  );
}

/** How many of a row's cells are headings that are known. */
function headingScore({ cells }: GridRow, options: ReadOptions): number {
  const given = Object.values(options.columns ?? {});
  const isKnown = (cell: string): boolean =>
    isAgeHeading(cell) ||
    isYearHeading(cell) ||
    COHORT.test(plain(cell)) ||
    VALUE.test(plain(cell)) ||
    !!quantityNamed(cell) ||
    given.includes(cell);
  return cells.slice(0, 100).filter((cell) => cell.length < 60 && isKnown(cell)).length;
}

/** The readings of the rows above the numbers, likeliest first. */
function readings(attempt: Attempt): (() => Layout)[] {
  const { above, body, grid, options } = attempt;
  const width = Math.min(
    ...body.slice(0, 20).map(({ cells }) => cells.findLastIndex(isFilled) + 1),
  );
  const widths = new Set(body.slice(0, 20).map(({ cells }) => cells.length));
  const fitting = above.filter(
    (row) =>
      (grid.spaced
        ? widths.has(row.cells.length) || widths.has(row.cells.length + 1)
        : row.cells.length + 1 >= width) ||
      (headingScore(row, options) > 1 && !grid.spaced),
  );
  const [axis] = fitting
    .map((row) => ({ row, size: axisOf(row.cells)?.columns.length ?? 0 }))
    .filter(({ size }) => size > 0)
    .reverse()
    .sort((a, b) => b.size - a.size);
  const [text] = fitting
    .filter((row) => filledCount(row) > 1 && !row.cells.some(isNumber))
    .map((row) => ({
      row,
      score: headingScore(row, options) * (filledCount(row) + 2 >= width ? 1 : 0.4),
    }))
    .reverse()
    .sort((a, b) => b.score - a.score);
  const long = text ? [() => longLayout(attempt, text.row)] : [];
  if (!axis) return long;
  const wide = (): Layout => wideLayout(attempt, axis.row);
  const namesBoth = text?.row.cells.some(isAgeHeading) && text.row.cells.some(isYearHeading);
  const isLong =
    text &&
    (axis.size === 1
      ? text.row.line > axis.row.line || namesBoth
      : text.row.line > axis.row.line && namesBoth);
  // A header of years or ages must never be read as a row of a long table.
  return isLong ? [...long, wide] : axis.size === 1 ? [wide, ...long] : [wide];
}

/** Works out the layout of a grid, or says what it lacks. */
export function findLayout(name: string, grid: Grid, options: ReadOptions): Layout {
  const isData = grid.head
    .slice(0, MOST_TITLE_ROWS)
    .map((row) => hasValues(row) && !axisOf(row.cells));
  const attempts = isData
    .flatMap((data, i) => (data && !isData[i - 1] ? i : []))
    .slice(0, MOST_ATTEMPTS)
    .map((start) => ({
      name,
      grid,
      options,
      above: grid.head.slice(0, start),
      body: grid.head.slice(start).filter(hasValues),
    }));
  // A title with numbers in it looks like the start of a table, but no table follows it.
  const real = attempts.filter(
    ({ above }, i) =>
      i === attempts.length - 1 ||
      isData.slice(above.length, above.length + 3).every(Boolean) ||
      attempts[i + 1].above.length > above.length + 12,
  );
  const ordered = [...real, ...attempts.filter((attempt) => !real.includes(attempt))];
  const tries = ordered.flatMap(readings);
  if (ordered.length > 0 && readings(ordered[0]).length === 0)
    tries.push(() => longLayout(ordered[0], undefined));
  let failure: NoTableError | undefined;
  for (const read of tries) {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof NoTableError)) throw error;
      failure ??= error;
    }
  }
  const lack = grid.head.length === 0 ? 'is empty' : 'has no rows of numbers';
  throw new NoTableError(
    `${name} ${failure?.message ?? `${lack}: give a table of rates or births by year and age.`}`,
  );
}
