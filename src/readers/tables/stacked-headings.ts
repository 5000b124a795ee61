// Headers of several rows. A merged cell's text stands in the first of the columns that it spans.
import { filledCount, isFilled, type GridRow } from '../grids/grid.js';
import { OPEN, summaryNamed } from '../labels/ages.js';
import { parseYear } from '../labels/years.js';
import type { ValueColumn } from './value-column.js';
import { axisOf, type Axis } from './wide.js';

/** A row of the header that holds years or ages. */
export interface AxisRow extends Axis {
  row: GridRow;
}

/** The index of the cell whose text stands over a column, looking no further left than `first`. */
function spanningIndex(cells: readonly string[], index: number, first: number): number {
  let at = index;
  while (at >= first && !cells[at]) at--;
  return at >= first ? at : -1;
}

const spanning = (cells: readonly string[], index: number, first: number): string =>
  cells[spanningIndex(cells, index, first)] ?? '';

function joinedCells(upper: readonly string[], lower: readonly string[]): string[] {
  const length = Math.max(upper.length, lower.length);
  return Array.from({ length }, (_, i) => [upper[i], lower[i]].filter(Boolean).join(' '));
}

/** How much a row tells of ages: each group counts, and an open one a little more. */
function ageEvidence(cells: readonly string[]): number {
  const ages = axisOf(cells)?.columns.flatMap(({ age }) => age ?? []) ?? [];
  return ages.length + ages.filter(({ from, to }) => from === 0 || to === OPEN).length / 4;
}

/** Joins two rows over which age labels were broken, as in "Under" above "20". */
export function withBrokenAgesJoined(rows: readonly GridRow[]): GridRow[] {
  const mended: GridRow[] = [];
  for (const row of rows) {
    const upper = mended.at(-1)?.cells ?? [];
    const couldBeHalves = [upper, row.cells].every(
      (cells) =>
        cells.slice(1).some((cell) => /\p{L}|[-–+]|^\d\d$/u.test(cell)) && !cells.some(parseYear),
    );
    const cells = joinedCells(upper, row.cells);
    const evidence = couldBeHalves ? ageEvidence(cells) : 0;
    if (evidence > 0 && evidence > Math.max(ageEvidence(upper), ageEvidence(row.cells))) {
      mended[mended.length - 1] = { cells, line: row.line };
    } else mended.push(row);
  }
  return mended;
}

/** The rows of a long table's header as one. Words span the headings that stand under them. */
export function stackedHeader(rows: readonly GridRow[]): GridRow {
  return rows.reduceRight((lower, upper) => {
    const spanned = joinedCells(upper.cells, lower.cells).map((_, i) =>
      lower.cells[i] ? spanning(upper.cells, i, Math.min(i, 1)) : (upper.cells[i] ?? ''),
    );
    return { cells: joinedCells(spanned, lower.cells), line: lower.line };
  });
}

/** Whether a row could be one of several that make up a header. */
export function isHeaderPart(row: GridRow): boolean {
  return filledCount(row) > 1 || (!row.cells[0] && row.cells.some(isFilled));
}

/** A column with what each axis says of it, unless it lies outside one of them. */
function placed(
  index: number,
  axes: readonly AxisRow[],
  byIndex: readonly Map<number, ValueColumn>[],
): ValueColumn | undefined {
  let column: ValueColumn = { index, heading: '' };
  for (const [i, { row, columns, across }] of axes.entries()) {
    const own = byIndex[i].get(spanningIndex(row.cells, index, columns[0].index));
    const summary = across === 'years' ? undefined : summaryNamed(row.cells[index] ?? '');
    if (!own && !summary) return undefined;
    const heading = own?.heading ?? row.cells[index];
    column = {
      index,
      heading,
      year: own?.year ?? column.year,
      age: own?.age ?? column.age,
      summary: own ? column.summary : summary,
    };
  }
  return column;
}

/** The words that go with each column's year or age. Ages without any take those before them. */
function ownWords(columns: readonly ValueColumn[]): string[] {
  let words = '';
  return columns.map(({ year, age }) => (age ? (words = age.rest || words) : (year?.rest ?? '')));
}

/**
 * Where the ages start again under another heading, only headings with the main ages of
 * childbearing are kept. The others are of such things as the population at 0–14 and 65+.
 */
function withoutStrayAges(
  columns: ValueColumn[],
  headingOf: (column: ValueColumn) => string,
): ValueColumn[] {
  const aged = columns.filter(({ age, year }) => age && !year);
  if (aged.every(({ age }, i) => i === 0 || age!.from >= aged[i - 1].age!.from)) return columns;
  const isMain = ({ age }: ValueColumn): boolean => age!.from >= 20 && age!.to < 40;
  const kept = new Set(aged.filter(isMain).map(headingOf));
  return columns.filter((column) => !aged.includes(column) || kept.has(headingOf(column)));
}

/**
 * The columns of numbers under a row of years, a row of ages, or both. Where several columns have
 * one year and age, the words above, below or beside them tell them apart.
 */
export function columnsUnder(
  axes: readonly AxisRow[],
  above: readonly GridRow[],
  below: readonly GridRow[],
): ValueColumn[] {
  const rows = [...axes.map(({ row }) => row), ...below];
  const byIndex = axes.map(
    ({ columns }) => new Map(columns.map((column) => [column.index, column])),
  );
  const first = Math.min(...axes.map(({ columns }) => columns[0].index));
  const width = Math.max(...rows.map(({ cells }) => cells.length));
  const all: ValueColumn[] = [];
  for (let index = 0; index < width; index++) {
    const column = rows.some(({ cells }) => cells[index]) && placed(index, axes, byIndex);
    if (column) all.push(column);
  }
  const over = above.slice(-2).filter(({ cells }) => cells.slice(first).some(Boolean));
  const wordsOver = ({ index }: ValueColumn): string[] =>
    over.map(({ cells }) => spanning(cells, index, first));
  const columns = withoutStrayAges(all, (column) => wordsOver(column).join());
  const values = columns.filter(({ summary }) => !summary);
  const places = new Set(values.map(({ year, age }) => [year?.year, age?.from, age?.to].join()));
  if (places.size === values.length) return columns;
  const own = ownWords(columns);
  return columns.map((column, i) => {
    const parts = [
      ...wordsOver(column),
      own[i].length > 1 ? own[i] : '',
      ...below.map(({ cells }) => cells[column.index]),
    ];
    return { ...column, subheading: parts.filter(Boolean).join(' ') };
  });
}
