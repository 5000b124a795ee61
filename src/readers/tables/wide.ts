// Tables whose headings are years or ages.
import type { GridRow } from '../grids/grid.js';
import { ageReader, isSummaryLabel, parseAge, type AgeLabel } from '../labels/ages.js';
import { isNumber } from '../labels/numbers.js';
import { COHORT, plain } from '../labels/vocabulary.js';
import { parseYear } from '../labels/years.js';
import type { Across } from './columns.js';
import type { ValueColumn } from './value-column.js';

/** A row of headings that are years or ages. */
export interface Axis {
  across: Across;
  columns: ValueColumn[];
}

const isAgeLabel = (cell: string): boolean => /^\W?y?_?\d/i.test(cell) && !!parseAge(cell);

function yearColumns(cells: readonly string[]): ValueColumn[] | undefined {
  const columns: ValueColumn[] = [];
  for (const [index, heading] of cells.entries()) {
    const year =
      isSummaryLabel(heading) && !/^total/i.test(heading) ? undefined : parseYear(heading);
    if (year && year.year <= 2200) columns.push({ index, heading, year });
    else if (
      isNumber(heading) ||
      (columns.length === 0 && heading.length < 20 && isAgeLabel(heading))
    )
      return undefined;
  }
  // "2000; 15 anni; 1.605" and "2000; Total; 1850" are a year, a label and a number.
  const between = cells.slice(columns[0]?.index + 1, columns[1]?.index ?? 0);
  if (between.some((cell) => parseAge(cell) || (columns.length === 2 && isSummaryLabel(cell))))
    return undefined;
  // A first cell that is a year is a row's label, unless the header has no corner.
  if (columns.length <= (columns[0]?.index === 0 ? 1 : 0)) return undefined;
  // Beside calendar years, a cohort is only there for comparison.
  const calendar = columns.filter(({ heading }) => !COHORT.test(plain(heading)));
  return calendar.length > 0 ? calendar : columns;
}

/** A name that pandas or R gave to a column, or one with a small number, as in "ISO3" or "Rate (1)". */
const isMereName = (heading: string, { to, rest }: AgeLabel): boolean =>
  /^(?:unnamed|\.\.\.)/i.test(heading) || (to < 10 && (rest !== '' || /\p{L}\d/u.test(heading)));

/** Whether the same ages come again and again in the same order, as they do under several years. */
function isCyclic(columns: readonly ValueColumn[]): boolean {
  const headings = columns.map(({ heading }) => heading);
  const length = new Set(headings).size;
  return (
    headings.every((heading, i) => heading === headings[i % length]) ||
    headings.filter((heading, i) => heading !== headings[i - 1]).length === length
  );
}

function ageColumns(cells: readonly string[]): ValueColumn[] | undefined {
  const readAge = ageReader(cells);
  const columns: ValueColumn[] = [];
  for (const [index, heading] of cells.entries()) {
    // A heading may give both, as "births_2020_15-19" does.
    const [named] = /(?<!\d)(?:19|20)\d\d(?!\d)/.exec(heading) ?? [];
    const dated = named && readAge(heading.replace(named, ' '));
    const age = dated || readAge(heading);
    if (age && !isMereName(heading, age)) {
      columns.push({ index, heading, age, year: dated ? { year: Number(named) } : undefined });
    } else if (
      isNumber(heading) ||
      (columns.length === 0 && heading.length < 12 && parseYear(heading))
    ) {
      return undefined;
    }
  }
  // Ages step evenly through the twenties and thirties, which a row of counts does not.
  const starts = [...new Set(columns.map(({ age }) => age!.from))]
    .filter((age) => age >= 15 && age <= 40)
    .sort((a, b) => a - b);
  const even = starts.filter((age, i) => [1, 5, 10].includes(age - starts[i - 1])).length;
  return even >= 2 &&
    even >= 0.6 * (starts.length - 1) &&
    (starts.length >= columns.length / 12 ||
      !columns.every(({ heading }) => isNumber(heading)) ||
      isCyclic(columns))
    ? columns
    : undefined;
}

/** Reads a row as headings that are years or ages, if it is one. */
export function axisOf(cells: readonly string[]): Axis | undefined {
  const ages = ageColumns(cells);
  if (ages) return { across: ages.every(({ year }) => year) ? 'both' : 'ages', columns: ages };
  const years = yearColumns(cells);
  return years && { across: 'years', columns: years };
}

/** Whether years step as a calendar's do, which totals and TFRs per 1,000 hardly ever do. */
function isSteady({ columns }: Axis): boolean {
  const years = [...new Set(columns.flatMap(({ year }) => year?.year ?? []))];
  const steps = years.slice(1).map((year, i) => year - years[i]);
  return steps.every((step) => [1, 5, 10].includes(step * Math.sign(steps[0])));
}

/**
 * Whether a row under the header `above` holds numbers that only look like years or ages. `labels`
 * are its cells beside them.
 */
export function isLookalike(axis: Axis, labels: readonly string[], above: Axis): boolean {
  if (above.across !== 'years') return labels.some(parseYear);
  if (labels.some((label) => parseAge(label) || isSummaryLabel(label))) return true;
  const known = new Set(above.columns.map(({ year }) => year?.year));
  return !isSteady(axis) && !axis.columns.every(({ year }) => known.has(year?.year));
}

/** The rows that are headings of years or ages, with their axes. */
export function axesOf(rows: readonly GridRow[]): Map<GridRow, Axis> {
  const axes = new Map<GridRow, Axis>();
  let above: Axis | undefined;
  for (const row of rows) {
    const axis = axisOf(row.cells);
    if (!axis) continue;
    // A header without a corner stands one cell to the left of its numbers.
    const labels = row.cells.slice(0, above?.columns[0].index || 1);
    const fitsUnder = above && axis.columns.length <= above.columns.length + labels.length;
    if (fitsUnder && isLookalike(axis, labels, above!)) continue;
    axes.set(row, axis);
    if (axis.columns.length > 1) above = axis;
  }
  return axes;
}
