import { InputError } from '../core/errors.js';
import { range } from '../numerics/vectors.js';
import { midAge, type Shape } from './shape.js';

/** A summary of fertility, by the name that it has in exported files. */
export type Measure =
  | 'rate'
  | 'tfr'
  | 'mean_age'
  | 'completed_fertility'
  | 'births'
  | `${'tfr' | 'mean_age'}${'1' | '2' | '3' | '4' | '5p'}`
  | 'adjusted_tfr'
  | 'childless';

/** Each measure in words, with its unit. */
export const MEASURE_TITLES: Readonly<Record<Measure, string>> = {
  rate: 'Fertility rate (births per woman)',
  tfr: 'Total fertility rate (children per woman)',
  mean_age: 'Mean age at childbearing (years)',
  completed_fertility: 'Completed fertility (children per woman)',
  births: 'Births (number a year)',
  tfr1: 'Total fertility rate of first births (children per woman)',
  tfr2: 'Total fertility rate of second births (children per woman)',
  tfr3: 'Total fertility rate of third births (children per woman)',
  tfr4: 'Total fertility rate of fourth births (children per woman)',
  tfr5p: 'Total fertility rate of fifth and later births (children per woman)',
  mean_age1: 'Mean age at first birth (years)',
  mean_age2: 'Mean age at second birth (years)',
  mean_age3: 'Mean age at third birth (years)',
  mean_age4: 'Mean age at fourth birth (years)',
  mean_age5p: 'Mean age at fifth and later births (years)',
  adjusted_tfr: 'Tempo-adjusted total fertility rate (children per woman)',
  childless: 'Childlessness (share of women)',
};

/** One cell of a surface. */
export interface Cell {
  /** The calendar year. */
  year: number;
  /** The mother's age. */
  age: number;
}

/** The ages over which a cohort's fertility is cumulated. By default, all of them. */
export interface AgeSpan {
  /** The first age that is counted. */
  fromAge?: number;
  /** The last age that is counted. */
  toAge?: number;
}

/** The years and ages that a grid covers. */
export interface Extent {
  firstYear: number;
  lastYear: number;
  firstAge: number;
  lastAge: number;
}

/** A cohort counts as complete when it was followed over these ages. */
export const MAIN_AGES = { first: 15, last: 44 } as const;

/** The mean age of a schedule whose first rate is at `firstAge`. */
export function meanAgeOf(rates: ArrayLike<number>, firstAge: number, shape: Shape): number {
  let total = 0;
  let weighted = 0;
  for (let i = 0; i < rates.length; i++) {
    total += rates[i];
    weighted += rates[i] * midAge(shape, firstAge + i);
  }
  return weighted / total;
}

function agesWithin(extent: Extent, span: AgeSpan): { from: number; to: number } {
  const { fromAge: from = extent.firstAge, toAge: to = extent.lastAge } = span;
  if (from >= extent.firstAge && from <= to && to <= extent.lastAge) return { from, to };
  throw new InputError(
    `Fertility cannot be cumulated over ages ${from}–${to}: choose within ${extent.firstAge}–${extent.lastAge}.`,
  );
}

/** The cohorts that a grid follows over the ages asked for, or else over the main ages. */
export function completedCohorts(extent: Extent, span: AgeSpan): number[] {
  const { from, to } = agesWithin(extent, span);
  const youngest = span.fromAge ?? Math.min(to, Math.max(from, MAIN_AGES.first));
  const oldest = span.toAge ?? Math.max(from, Math.min(to, MAIN_AGES.last));
  return range(extent.firstYear - youngest, extent.lastYear - oldest);
}

/** A cohort's cells. Where it runs off the grid, the nearest year stands in. */
export function cohortCells(extent: Extent, cohort: number, span: AgeSpan): Cell[] {
  const { from, to } = agesWithin(extent, span);
  return range(from, to).map((age) => ({
    year: Math.min(extent.lastYear, Math.max(extent.firstYear, cohort + age)),
    age,
  }));
}
