// Finds a table's header among a grid's titles and notes.
import { filledCount, isFilled, type Grid, type GridRow } from '../grids/grid.js';
import { isNumber } from '../labels/numbers.js';
import { COHORT, plain, quantityNamed, VALUE } from '../labels/vocabulary.js';
import { NoTableError } from '../messages.js';
import type { ReadOptions } from '../options.js';
import { isAgeHeading, isYearHeading } from './columns.js';
import { hasValues, longLayout, wideLayout, type Attempt, type Layout } from './layout.js';
import { axesOf, type Axis } from './wide.js';

/** A table starts within this many rows. */
const MOST_TITLE_ROWS = 120;
const MOST_ATTEMPTS = 8;

/** How many of a row's cells are headings that are known. */
function knownHeadings({ cells }: GridRow, options: ReadOptions): number {
  const given = Object.values(options.columns ?? {});
  const tests = [isAgeHeading, isYearHeading, quantityNamed];
  const isKnown = (cell: string): boolean =>
    given.includes(cell) ||
    tests.some((test) => test(cell)) ||
    [COHORT, VALUE].some((list) => list.test(plain(cell)));
  return cells.slice(0, 100).filter((cell) => cell.length < 60 && isKnown(cell)).length;
}

/** The row with the highest score, the lower of two equals, if any scores at all. */
function bestRow(rows: readonly GridRow[], score: (row: GridRow) => number): GridRow | undefined {
  const scores = rows.map(score);
  return rows[scores.lastIndexOf(Math.max(Number.MIN_VALUE, ...scores))];
}

/** The readings of the rows above the numbers, likeliest first. */
function readings(attempt: Attempt, axes: ReadonlyMap<GridRow, Axis>): (() => Layout)[] {
  const { above, body, grid, options } = attempt;
  const first = body.slice(0, 20).map(({ cells }) => cells);
  const width = Math.min(...first.map((cells) => cells.findLastIndex(isFilled) + 1));
  // A header is as wide as its rows, or lacks only a corner.
  const fitting = above.filter((row) =>
    grid.spaced
      ? first.some(({ length }) => length === row.cells.length || length === row.cells.length + 1)
      : row.cells.length + 1 >= width || knownHeadings(row, options) > 1,
  );
  const axisSize = (row: GridRow): number => axes.get(row)?.columns.length ?? 0;
  const axis = bestRow(fitting, axisSize);
  const text = bestRow(
    fitting.filter((row) => filledCount(row) > 1 && !row.cells.some(isNumber)),
    (row) => (0.5 + knownHeadings(row, options)) * (filledCount(row) + 2 >= width ? 1 : 0.4),
  );
  const long = text ? [() => longLayout(attempt, text)] : [];
  if (!axis) return long;
  const wide = (): Layout => wideLayout(attempt, axis);
  const namesBoth = text?.cells.some(isAgeHeading) && text.cells.some(isYearHeading);
  const isLower = text && text.line > axis.line;
  // One year may be a title's, but a row of several must never be read as a row of a long table.
  if (axisSize(axis) === 1) return isLower || namesBoth ? [...long, wide] : [wide, ...long];
  return isLower && namesBoth ? [...long, wide] : [wide];
}

/** The rows at which the numbers may start, likeliest first. */
function startsOf(head: readonly GridRow[], axes: ReadonlyMap<GridRow, Axis>): number[] {
  const isData = head.map((row) => hasValues(row) && !axes.has(row));
  const starts = isData
    .flatMap((data, i) => (data && !isData[i - 1] ? i : []))
    .slice(0, MOST_ATTEMPTS);
  // A title with numbers in it looks like a start too, but a header of its own soon follows it.
  const isTitle = (start: number, i: number): boolean =>
    starts[i + 1] <= start + 12 &&
    !isData.slice(start, start + 3).every(Boolean) &&
    head
      .slice(start + 1, starts[i + 1])
      .some((row) => filledCount(row) > 1 && (axes.has(row) || knownHeadings(row, {}) > 1));
  return [...starts.filter((start, i) => !isTitle(start, i)), ...starts.filter(isTitle)];
}

/** Works out the layout of a grid, or says what it lacks. */
export function findLayout(name: string, grid: Grid, options: ReadOptions): Layout {
  const head = grid.head.slice(0, MOST_TITLE_ROWS);
  const axes = axesOf(head);
  const attempts = startsOf(head, axes).map((start) => ({
    name,
    grid,
    options,
    above: grid.head.slice(0, start),
    body: grid.head.slice(start).filter(hasValues),
  }));
  const [likeliest = [], ...others] = attempts.map((attempt) => readings(attempt, axes));
  const headerless =
    attempts.length > 0 && likeliest.length === 0 ? [() => longLayout(attempts[0], undefined)] : [];
  let failure: NoTableError | undefined;
  for (const read of [...likeliest, ...others.flat(), ...headerless]) {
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
