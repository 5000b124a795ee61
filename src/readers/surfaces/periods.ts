// Rates for periods of several years, as rates for single years.
import { splitPeriods } from '../../demography/split-periods.js';
import { OPEN } from '../labels/ages.js';
import type { YearLabel } from '../labels/years.js';
import type { Schedules } from './schedules.js';

/**
 * Whether each period stops short of its second year, as in 1950–1955, 1955–1960. Moving averages
 * such as 2000–2002, 2001–2003, 2002–2004 also begin where others end, but they overlap.
 */
function areHalfOpen(ends: ReadonlyMap<number, number>, starts: readonly number[]): boolean {
  const meeting = starts.filter((start, i) => ends.get(start) === starts[i + 1]);
  return meeting.length > 0 && meeting.length >= (starts.length - 1) / 2;
}

/** The calendar years of each period, by the first year that its label gives. */
function spansOf(
  ends: ReadonlyMap<number, number>,
  starts: readonly number[],
): { start: number; from: number; to: number }[] {
  const excluded = Number(areHalfOpen(ends, starts));
  const spans = starts.map((start) => ({
    start,
    from: start,
    to: ends.get(start)! - excluded,
  }));
  if (spans.every(({ from }, i) => i === 0 || from > spans[i - 1].to)) return spans;
  // Moving averages overlap, and each stands for its middle year.
  return starts
    .map((start) => {
      const middle = Math.floor((start + ends.get(start)!) / 2);
      return { start, from: middle, to: middle };
    })
    .filter(({ from }, i, all) => i === 0 || from > all[i - 1].from);
}

/** Schedules by year, from schedules by each period's first year. `ends` has the last years. */
export function yearlySchedules(byPeriod: Schedules, ends: ReadonlyMap<number, number>): Schedules {
  const spans = spansOf(
    ends,
    [...byPeriod.keys()].sort((a, b) => a - b),
  );
  const schedules: Schedules = new Map();
  for (let age = 0; age <= OPEN; age++) {
    const periods = spans
      .map(({ start, from, to }) => ({ from, to, value: byPeriod.get(start)![age] }))
      .filter(({ value }) => value >= 0);
    for (const [year, value] of splitPeriods(periods)) {
      if (!schedules.has(year)) schedules.set(year, new Float64Array(OPEN + 1).fill(NaN));
      schedules.get(year)![age] = value;
    }
  }
  return schedules;
}

/** The last year of each period among some labels, by its first. */
export function periodEnds(labels: readonly YearLabel[]): Map<number, number> {
  return new Map(labels.flatMap(({ year, until }) => (until ? [[year, until]] : [])));
}

/** Values by year, from values by year or, if `ends` has any, by each period's first year. */
export function yearlyValues(
  values: Map<number, number>,
  ends: ReadonlyMap<number, number>,
): Map<number, number> {
  if (ends.size === 0) return values;
  const starts = [...ends.keys()].sort((a, b) => a - b);
  return splitPeriods(
    spansOf(ends, starts)
      .map(({ start, from, to }) => ({ from, to, value: values.get(start) ?? NaN }))
      .filter(({ value }) => value >= 0),
  );
}
