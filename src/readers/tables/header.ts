// Finds a table's header among a grid's titles and notes. Every way to read the first rows is tried,
// and the one that puts most numbers on the Lexis diagram is taken.
import { InputError } from '../../core/errors.js';
import { filledCount, isFilled, type Grid, type GridRow } from '../grids/grid.js';
import { isNumber } from '../labels/numbers.js';
import { areSuccessive, orderHeaded } from '../labels/orders.js';
import { COHORT, plain, quantityNamed, VALUE } from '../labels/vocabulary.js';
import { parseYear } from '../labels/years.js';
import { NoTableError } from '../messages.js';
import type { ReadOptions } from '../options.js';
import { isAgeHeading, isYearHeading, withoutLabel } from './columns.js';
import { hasValues, longLayout, wideLayout, type Attempt, type Layout } from './layout.js';
import { isHeaderPart, stackedHeader, withBrokenAgesJoined } from './stacked-headings.js';
import { namesTfr } from './tfr-columns.js';
import { axesOf, type Axis } from './wide.js';

/** A table starts within this many rows. */
const MOST_TITLE_ROWS = 120;
const MOST_ATTEMPTS = 8;
const SCORED_ROWS = 200;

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

/** Whether a row's numbers are headings that count up beside a known one, as birth orders do. */
function hasNumberedHeadings({ cells }: GridRow): boolean {
  const numbers = cells.filter(isNumber).map(Number);
  if (!cells.some((cell) => !/\d/.test(cell) && isAgeHeading(cell))) return false;
  return (
    (numbers.length > 2 && numbers.every((number, i) => number === i + Math.min(numbers[0], 1))) ||
    areSuccessive(cells.filter((cell) => /\d/.test(cell)).map(orderHeaded))
  );
}

/** The row with the highest score, the lower of two equals, if any scores at all. */
function bestRow(rows: readonly GridRow[], score: (row: GridRow) => number): GridRow | undefined {
  const scores = rows.map(score);
  return rows[scores.lastIndexOf(Math.max(Number.MIN_VALUE, ...scores))];
}

/** A header is as wide as its rows, or lacks only a corner. */
function fittingRows({ above, body, grid, options }: Attempt): { rows: GridRow[]; width: number } {
  const first = body.slice(0, 20).map(({ cells }) => cells);
  const width = Math.min(...first.map((cells) => cells.findLastIndex(isFilled) + 1));
  const rows = above.filter((row) =>
    grid.spaced
      ? first.some(({ length }) => length === row.cells.length || length === row.cells.length + 1)
      : row.cells.length + 1 >= width || knownHeadings(row, options) > 1,
  );
  return { rows, width };
}

/** `row` with the rows next to it, if it leaves some column of numbers without a heading of its own. */
function completeHeader({ above, body, grid }: Attempt, row: GridRow): GridRow | undefined {
  const own = body[0].cells.flatMap((cell, i) =>
    i > 0 && isNumber(cell) ? (row.cells[i] ?? '') : [],
  );
  if (grid.spaced || (own.every(isFilled) && new Set(own).size === own.length && row.cells[0]))
    return undefined;
  const stack = above.filter(
    (each) => Math.abs(each.line - row.line) <= 2 && isHeaderPart(each) && !hasValues(each),
  );
  return stack.length > 1 ? stackedHeader(stack) : undefined;
}

/** The readings of the rows above the numbers. Of two that do equally well, the first is taken. */
function readings(attempt: Attempt, axes: ReadonlyMap<GridRow, Axis>): (() => Layout)[] {
  const { rows, width } = fittingRows(attempt);
  const text = bestRow(
    rows.filter(
      (row) => filledCount(row) > 1 && (!row.cells.some(isNumber) || hasNumberedHeadings(row)),
    ),
    (row) =>
      (0.5 + knownHeadings(row, attempt.options)) * (filledCount(row) + 2 >= width ? 1 : 0.4),
  );
  const widest = (isOfYears: boolean): GridRow | undefined =>
    bestRow(
      attempt.above.filter((row) => rows.includes(row) || axes.get(row)?.columns.length !== 1),
      (row) => {
        const axis = axes.get(row);
        return axis && (axis.across === 'years') === isOfYears ? axis.columns.length : 0;
      },
    );
  const [years, ages] = [widest(true), widest(false)];
  // Beside columns of years and ages, a year in a heading is part of a name, as in "gdp_2020".
  const namesBoth =
    text?.cells.some(isAgeHeading) &&
    text.cells.some((cell) => isYearHeading(cell) && !/\d/.test(cell));
  const isNamed =
    text === years &&
    text?.cells.some(
      (cell) => !/\d/.test(cell) && (quantityNamed(cell) || VALUE.test(plain(cell))),
    );
  const single = [ages, namesBoth && isNamed ? undefined : years]
    .filter((row) => row !== undefined)
    .filter((row) => rows.includes(row));
  const both = years && ages ? [[years, ages].sort((a, b) => a.line - b.line)] : [];
  const wide = [...single.map((row) => [row]), ...both].map(
    (header) => () => wideLayout(attempt, header),
  );
  const long = (text ? [completeHeader(attempt, text), text] : [])
    .filter((header) => header !== undefined)
    .map((header) => () => longLayout(attempt, header));
  // A row of several years or ages must never be read as a row of a long table.
  const isOverData = single.some(
    (row) =>
      axes.get(row)!.columns.length > 1 && row !== text && !(namesBoth && text!.line > row.line),
  );
  if (isOverData) return wide;
  return namesBoth || (text && single.every(({ line }) => line < text.line))
    ? [...long, ...wide]
    : [...wide, ...long];
}

/** The rows at which the numbers may start. */
function startsOf(head: readonly GridRow[], axes: ReadonlyMap<GridRow, Axis>): number[] {
  const isData = head.map((row) => hasValues(row) && !axes.has(row) && !hasNumberedHeadings(row));
  return isData.flatMap((data, i) => (data && !isData[i - 1] ? i : [])).slice(0, MOST_ATTEMPTS);
}

/** How many different cells of the Lexis diagram a layout finds numbers for in some rows. */
function scoreOf(
  layout: Layout,
  rows: readonly GridRow[],
  axes: ReadonlyMap<GridRow, Axis>,
): number {
  const { keys, labels, headerLine, across } = layout;
  let { values } = layout;
  const dated = keys.year ?? keys.cohort;
  const naming = [...Object.values(keys), ...labels].filter((column) => column !== undefined);
  const cells = new Set<string>();
  for (const each of rows) {
    const { cells: row, line } = each;
    // A wide table may go on below with other years or ages across.
    if (across && line > headerLine && axes.get(each)?.across === across) {
      values = axes.get(each)!.columns;
      continue;
    }
    const isPlaced = [keys.age, dated].every(
      (key) =>
        !key ||
        !row[key.index] ||
        (key === dated ? parseYear(withoutLabel(row[key.index])) : key.ageOf(row[key.index])),
    );
    if (line <= headerLine || !isPlaced) continue;
    const name = naming.map(({ index }) => row[index]).join('\n');
    for (const { index, year, age } of values) {
      if (isNumber(row[index] ?? '')) cells.add(`${name} ${year?.year} ${age?.from} ${age?.to}`);
    }
  }
  return cells.size;
}

/** A year beside a TFR per 1,000 women looks like a row of years, but stands under headings. */
function dropRowsOfTfrs(head: readonly GridRow[], axes: Map<GridRow, Axis>): void {
  for (const [row, { columns }] of axes) {
    const isHeader = ({ cells, line }: GridRow): boolean =>
      line < row.line &&
      columns.some(({ index }) => namesTfr(cells[index] ?? '')) &&
      columns.some(({ index }) => isYearHeading(cells[index] ?? ''));
    if (head.some(isHeader)) axes.delete(row);
  }
}

/** Works out the layout of a grid, or says what it lacks. `ofTfrs` seeks TFRs, and not ages. */
export function findLayout(name: string, grid: Grid, options: ReadOptions, ofTfrs = false): Layout {
  const head = withBrokenAgesJoined(grid.head.slice(0, MOST_TITLE_ROWS));
  const axes = axesOf(head);
  if (ofTfrs) dropRowsOfTfrs(head, axes);
  const attempts = startsOf(head, axes).map((start) => ({
    name,
    grid,
    options,
    ofTfrs,
    above: head.slice(0, start),
    body: grid.head.filter((row) => row.line >= head[start].line && hasValues(row)),
  }));
  const candidates = attempts.map((attempt) => readings(attempt, axes));
  if (candidates[0]?.length === 0) candidates.push([() => longLayout(attempts[0], undefined)]);

  const failures: InputError[] = [];
  const layouts = candidates.flat().flatMap((read) => {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failures.push(error);
      return [];
    }
  });
  // An ambiguous reading may be the right one, so no other is taken in its place.
  const doubt = failures.find((error) => !(error instanceof NoTableError));
  if (doubt) throw doubt;
  if (layouts.length === 1) return layouts[0];
  const scores = layouts.map((layout) => scoreOf(layout, grid.head.slice(0, SCORED_ROWS), axes));
  if (layouts.length > 0) return layouts[scores.indexOf(Math.max(...scores))];

  const lack = grid.head.length === 0 ? 'is empty' : 'has no rows of numbers';
  const { message = `${lack}: give a table of rates or births by year and age.`, choice } =
    (failures[0] ?? {}) as Partial<NoTableError>;
  throw new NoTableError(
    `${name} ${message}`,
    choice && { ...choice, fault: `${name} ${choice.fault}` },
  );
}
