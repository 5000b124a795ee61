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
  | `${'tfr' | 'mean_age'}${'1' | '2' | '3' | '4' | '2p' | '3p' | '4p' | '5p'}`
  | `progression${'1' | '2' | '3' | '4'}`
  | 'adjusted_tfr'
  | 'childless';

const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth'];

/** Birth orders are told apart up to this one, which has all higher ones too. */
export const MOST_ORDERS = 5;

/** "second", or "fifth and later" for the last of `count` orders. */
export function orderInWords(order: number, count: number): string {
  return `${ORDINALS[order - 1]}${order === count ? ' and later' : ''}`;
}

/** The titles of the measures of one birth order, which is the last if `count` is no higher. */
function orderTitles(order: number, count: number): string[][] {
  const words = orderInWords(order, count);
  const key = order === count ? `${order}p` : order;
  return [
    [`tfr${key}`, `Total fertility rate of ${words} births (children per woman)`],
    [`mean_age${key}`, `Mean age at ${words} birth${order === count ? 's' : ''} (years)`],
    [`progression${key}`, `Progression to a ${words} birth (share of women)`],
  ].slice(0, order === count ? 2 : 3);
}

/** Each measure in words, with its unit. */
export const MEASURE_TITLES: Readonly<Record<Measure, string>> = {
  rate: 'Fertility rate (births per woman)',
  tfr: 'Total fertility rate (children per woman)',
  mean_age: 'Mean age at childbearing (years)',
  completed_fertility: 'Completed fertility (children per woman)',
  births: 'Births (number a year)',
  ...Object.fromEntries(
    range(1, MOST_ORDERS - 1).flatMap((order) => [
      ...orderTitles(order, MOST_ORDERS),
      ...orderTitles(order + 1, order + 1),
    ]),
  ),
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
