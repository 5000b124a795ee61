// Tables of people who are counted on several dates in a year. One date must stand for the year.
import { parseYear, type YearLabel } from '../labels/years.js';
import type { Layout } from './layout.js';

/** The months whose counts can give a year's exposure, the best first. */
const MONTHS = [6, 7, 1, 12];

/** Which of a table's dates are read. */
export interface DateChoice {
  isKept(label: YearLabel): boolean;
  /** The dates are months, which only a table of people may have. */
  hasMonths: boolean;
}

/**
 * Whether people are counted on "1 January" and again later in the same year. Dates in figures do
 * not count, since they may be the months of births.
 */
function isCountedOften(dates: readonly YearLabel[]): boolean {
  const starts = new Set(
    dates.flatMap(({ year, countedAt, rest }) => (rest && countedAt === 'start' ? year : [])),
  );
  return dates.some(({ year, countedAt, rest }) => rest && !countedAt && starts.has(year));
}

/** Chooses one date in each year, from the labels in a table's first rows or across it. */
export function chooseDates({ keys, values }: Layout): DateChoice {
  const down = [...(keys.year?.sample.keys() ?? [])].flatMap((cell) => parseYear(cell) ?? []);
  if (isCountedOften(down))
    return { isKept: ({ countedAt }) => countedAt === 'start', hasMonths: false };
  const months = new Set(
    [...down, ...values.flatMap(({ year }) => year ?? [])].flatMap(({ month }) => month ?? []),
  );
  if (months.size < 2) return { isKept: () => true, hasMonths: false };
  const best = MONTHS.find((month) => months.has(month)) ?? [...months][0];
  return { isKept: ({ month = best }) => month === best, hasMonths: true };
}
