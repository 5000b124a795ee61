// Offices withhold or omit cells with very few births. One such cell must not cost a year its TFR.
import type { SurfaceData } from '../../demography/surface.js';
import { range } from '../../numerics/vectors.js';
import { yearRuns } from '../messages.js';
import { totalOf } from './plausible.js';

/** The most that the filled cells of a year may add to its TFR. */
const LARGEST_SHARE = 0.015;

/** Whether an age has almost no births. */
export const isTailAge = (age: number): boolean => age <= 17 || age >= 43;

/** A surface's grids, which are changed in place. */
export type Grids = Pick<SurfaceData, 'firstYear' | 'firstAge' | 'lastAge'> &
  Record<'rates', Float64Array> &
  Partial<Record<'births' | 'exposure', Float64Array>>;

/** A cell's rate in the last year before that has one, or else in the first after. */
function nearestRate(rates: Float64Array, cell: number, width: number): number {
  for (const step of [-width, width]) {
    for (let at = cell + step; at >= 0 && at < rates.length; at += step)
      if (rates[at] >= 0) return rates[at];
  }
  return 0;
}

/** Fills a year's empty cells from other years, if all are at ages with almost no births. */
export function fillThinTails(
  { rates, births, exposure, firstYear, firstAge, lastAge }: Grids,
  notes: Set<string>,
): void {
  if (!rates.some(Number.isNaN)) return;
  const width = lastAge - firstAge + 1;
  const given = rates.slice();
  const filled = { years: [] as number[], ages: new Set<number>(), share: 0 };
  for (let start = 0; start < rates.length; start += width) {
    const gaps = range(start, start + width - 1).filter((cell) => Number.isNaN(given[cell]));
    const ageOf = (cell: number): number => firstAge + cell - start;
    // A model of counts would find a rate without its women.
    const canFill = (cell: number): boolean =>
      isTailAge(ageOf(cell)) && (!births || !exposure || exposure[cell] > 0);
    if (gaps.length === 0 || !gaps.every(canFill)) continue;
    const values = gaps.map((cell) => nearestRate(given, cell, width));
    const share = totalOf(values) / totalOf(given.subarray(start, start + width));
    if (!(share <= LARGEST_SHARE)) continue;
    gaps.forEach((cell, i) => {
      rates[cell] = values[i];
      if (births && exposure) births[cell] = values[i] * exposure[cell];
      filled.ages.add(ageOf(cell));
    });
    filled.years.push(firstYear + start / width);
    filled.share = Math.max(filled.share, share);
  }
  if (filled.years.length === 0) return;
  notes.add(
    `Empty cells at ages with almost no births (${yearRuns(filled.ages)}) were filled from the nearest year in ${yearRuns(filled.years)}. They add at most ${(Math.ceil(1000 * filled.share) / 10).toFixed(1)}% to a TFR.`,
  );
}
