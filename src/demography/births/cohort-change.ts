// Hamilton and Perry's method: a cohort changes from one year to the next as those before it did at
// the same age. The ratios hold deaths and migration together.
import { mean, range, sum } from '../../numerics/vectors.js';
import type { Women } from './women.js';

// The constants were chosen on the HFD's women, from jump-offs up to 2003.
/** The years whose ratios are carried on at first. */
const RECENT_YEARS = 3;
/** The years whose ratios they fade to. */
const USUAL_YEARS = 10;
/** The years whose changes give the errors. */
const ERROR_YEARS = 30;
/** The share of the recent ratios' departure from the usual ones that is left after each year. */
const FADE = 0.8;
/** The correlation of one year's error with the next. */
const PERSISTENCE = 0.95;
/** A typical error counts as this many years of a population's own. */
const PRIOR_YEARS = 20;
/** The typical standard deviation of a year's log ratios. */
const TYPICAL_ERROR = 0.006;
/** Girls per birth. */
const SHARE_OF_GIRLS = 0.488;
/** The typical yearly change in the log of the entry ratio. */
const TYPICAL_ENTRY_ERROR = 0.01;

/** How a population's cohorts have changed, up to the last year that has women. */
export interface CohortChange {
  /** The ratios of the women at each age to those a year younger a year before, for each year ahead. */
  ratios: Float64Array[];
  /** The mean of the ratios that the others fade to. */
  usualRatio: number;
  /** The standard deviation of a year's log ratios, in the part that all ages share. */
  error: number;
  /** The girls at the youngest age for each birth of their cohort. Undefined if none was seen at both. */
  entry?: number;
  /** The standard deviation of the yearly change in the log of `entry`. */
  entryError: number;
}

/** A count, and the one that it is divided by. */
export type Pair = [count: number, base: number];

/** The ratio of the sums of those pairs that are known, or undefined if there is none. */
export function pooledRatio(pairs: readonly Pair[]): number | undefined {
  const known = pairs.filter((pair) => sum(pair) >= 0);
  const ratio = sum(known.map(([count]) => count)) / sum(known.map(([, base]) => base));
  return ratio > 0 && ratio < Infinity ? ratio : undefined;
}

/** The root mean square of some errors, drawn towards a typical one as far as they are few. */
function spreadOf(errors: readonly number[], typical: number): number {
  const squares = errors.filter(Number.isFinite).map((error) => error ** 2);
  return Math.sqrt((sum(squares) + PRIOR_YEARS * typical ** 2) / (squares.length + PRIOR_YEARS));
}

/** Measures the change. `cohortBirths` gives the births of the girls who enter in a year, or NaN. */
export function cohortChange(
  women: Women,
  cohortBirths: (year: number) => number,
  yearsAhead: number,
): CohortChange {
  const { firstAge, lastAge, lastYear } = women;
  const years = range(lastYear - ERROR_YEARS + 1, lastYear);
  const ages = range(firstAge, lastAge);
  const pairOf = (year: number, age: number): Pair => [
    women.count(year, age),
    women.count(year - 1, age - 1),
  ];
  const [recent, usual] = [RECENT_YEARS, USUAL_YEARS].map((count) =>
    ages.map((age) => pooledRatio(years.slice(-count).map((year) => pairOf(year, age))) ?? 1),
  );
  const growth = years
    .map((year) => Math.log(pooledRatio(ages.map((age) => pairOf(year, age))) ?? NaN))
    .filter(Number.isFinite);
  const entries = years.map((year): Pair => [women.count(year, firstAge), cohortBirths(year)]);
  const logEntries = entries.map(([girls, births]) => Math.log(girls / births));
  return {
    ratios: range(1, yearsAhead).map((step) =>
      Float64Array.from(usual, (ratio, i) => ratio + (recent[i] - ratio) * FADE ** step),
    ),
    usualRatio: mean(usual),
    error: spreadOf(
      growth.map((value) => value - mean(growth)),
      TYPICAL_ERROR,
    ),
    entry: pooledRatio(entries.slice(-RECENT_YEARS)),
    entryError: spreadOf(
      logEntries.map((value, i) => value - logEntries[i - 1]),
      TYPICAL_ENTRY_ERROR,
    ),
  };
}

/** What one path multiplies its ratios by, in each year ahead. */
export interface Shocks {
  cohorts: Float64Array;
  entry: Float64Array;
}

/**
 * One path's errors, from standard normal draws. Those of the cohorts' ratios persist from year to
 * year. The entry ratio walks at random, and takes up what the girls met before `firstAge`.
 */
export function shocksOf(change: CohortChange, firstAge: number, normal: () => number): Shocks {
  const { ratios, error, entry = SHARE_OF_GIRLS, entryError } = change;
  const logs = new Float64Array(ratios.length);
  const entries = new Float64Array(ratios.length);
  let shock = error * normal();
  let drift = 0;
  for (let step = 0; step < logs.length; step++) {
    shock = PERSISTENCE * shock + Math.sqrt(1 - PERSISTENCE ** 2) * error * normal();
    logs[step] = shock;
    drift += entryError * normal() + shock - (step >= firstAge ? logs[step - firstAge] : 0);
    entries[step] = entry * Math.exp(drift);
  }
  return { cohorts: logs.map(Math.exp), entry: entries };
}
