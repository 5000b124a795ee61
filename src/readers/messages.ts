import { InputError } from '../core/errors.js';
import { listed } from '../core/text.js';
import { isOfFathers } from './labels/vocabulary.js';
import type { ColumnRole, LoadOptions } from './options.js';

/** Options that might settle a refusal. They are named only once they have been seen to work. */
export interface Way {
  options: LoadOptions;
  /** When it is the right one, as in "if they are rates". */
  when?: string;
  /** The value stands in for one that only the user knows, so the option is named without it. */
  isExample?: boolean;
}

/** What is wrong, without the fix, and the ways that might settle it. */
export interface Choice {
  fault: string;
  ways: readonly Way[];
}

/** A refusal that options may settle. Its message gives the fix that needs none. */
export class ReadError extends InputError {
  constructor(
    message: string,
    readonly choice?: Choice,
  ) {
    super(message);
  }
}

/** The refusal of something that one of `ways` may settle, and `otherwise` would. */
export function ambiguity(
  fault: string,
  otherwise: string,
  ways: readonly Way[],
  Kind = ReadError,
): ReadError {
  return new Kind(`${fault}: ${otherwise}.`, { fault, ways });
}

/** The ways of giving a role to each of some columns. Fathers' ages are never offered. */
export function columnWays(role: ColumnRole, headings: readonly string[]): Way[] {
  return headings.flatMap((heading, i) =>
    isOfFathers(heading) ? [] : { options: { columns: { [role]: heading || `#${i + 1}` } } },
  );
}

/** The file holds no table of fertility by age at all, so a folder's reader may pass over it. */
export class NoTableError extends ReadError {}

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
