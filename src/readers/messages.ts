import { InputError } from '../core/errors.js';
import { listed } from '../core/text.js';

/** The file holds no table of fertility by age at all, so a folder's reader may pass over it. */
export class NoTableError extends InputError {}

/** The source is sound, but has no series of the population, shape or kind that was asked for. */
export class NoSeriesError extends InputError {}

/** Years as runs: "1990–1994, 2001". */
export function yearRuns(years: Iterable<number>): string {
  const runs: [number, number][] = [];
  for (const year of [...new Set(years)].sort((a, b) => a - b)) {
    const run = runs.at(-1);
    if (run?.[1] === year - 1) run[1] = year;
    else runs.push([year, year]);
  }
  return listed(runs.map(([first, last]) => (first === last ? first : `${first}–${last}`)));
}
