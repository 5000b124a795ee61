import { InputError } from '../core/errors.js';

/** The file holds no table of fertility by age at all, so a folder's reader may pass over it. */
export class NoTableError extends InputError {}

/** The source is sound, but has no series of the population, shape or kind that was asked for. */
export class NoSeriesError extends InputError {}

/** Text from a file as one line, without the control characters that a terminal would obey. */
export function oneLine(text: string): string {
  return text
    .replace(/[\p{Cc}\s]+/gu, ' ')
    .trim()
    .normalize();
}

/** Text from a file, quoted and kept short. */
export function quoted(text: string): string {
  const line = oneLine(text.slice(0, 200));
  return `"${line.length > 60 ? `${line.slice(0, 59)}…` : line}"`;
}

/** The first few of some items, and how many more there are. */
export function listed(items: Iterable<string | number>, most = 6): string {
  const all = [...items];
  const shown = all.slice(0, most).map((item) => oneLine(String(item).slice(0, 64)));
  return `${shown.join(', ')}${all.length > most ? ` and ${all.length - most} more` : ''}`;
}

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

/** An option's argument as it would be typed. */
export function typed(argument: string): string {
  return /^[\p{L}\p{N}_=.+-]+$/u.test(argument) ? argument : `"${oneLine(argument.slice(0, 200))}"`;
}
