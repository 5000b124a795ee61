// The data as the likelihood reads them. "Cohort" stands for a year too, when the model runs along periods.

import { InputError } from '../../../core/errors.js';
import { midAge, type Shape } from '../../../demography/shape.js';
import type { Surface } from '../../../demography/surface.js';
import { range } from '../../../numerics/vectors.js';
import { ORIGIN } from './schedule.js';

/** What each set of six parameters belongs to. */
export type MixtureAxis = 'cohort' | 'period';

const LAST_AGE = 55;
/** Ages up to this one are one cell. */
export const FIRST_GROUP = 14;
/** Ages from this one on are one cell. */
const LAST_GROUP = 49;

export const AGES = LAST_AGE - ORIGIN + 1;
export const GROUPS = LAST_GROUP - FIRST_GROUP + 1;

/** Added to each age's expected births, so that a birth far in a tail is never impossible. */
export const BIRTHS_FLOOR = 1e-6;

/** Births by cohort and age group, and the exposure behind them. NaN marks what was not observed. */
export interface Cells {
  shape: Shape;
  firstCohort: number;
  cohortCount: number;
  /** Whole numbers, {@link GROUPS} a cohort. */
  births: Float64Array;
  /** {@link AGES} a cohort, from age 13. */
  exposure: Float64Array;
}

/** The age group of an age, from 0. */
export function groupOf(age: number): number {
  return Math.min(LAST_GROUP, Math.max(FIRST_GROUP, age)) - FIRST_GROUP;
}

const GROUP_AGES = range(0, GROUPS - 1).map((group) =>
  range(ORIGIN, LAST_AGE).filter((age) => groupOf(age) === group),
);

/** The cohort, or the year, whose parameters give the rate of a year and age. */
export function ownerOf(axis: MixtureAxis, year: number, age: number): number {
  return axis === 'cohort' ? year - age : year;
}

/** The paper's cohorts, and any older ones that are still bearing children after the jump-off. */
function cohortSpan(surface: Surface): [number, number] {
  const { firstYear, lastYear, firstAge, lastAge } = surface;
  const first = Math.min(firstYear - Math.max(12, firstAge), lastYear + 1 - lastAge);
  return [first, lastYear - Math.max(FIRST_GROUP, firstAge)];
}

/** Groups a surface's counts. Births outside ages 13–55 join the nearest group, without exposure. */
export function cellsOf(surface: Surface, axis: MixtureAxis): Cells {
  const [firstCohort, lastCohort] =
    axis === 'cohort' ? cohortSpan(surface) : [surface.firstYear, surface.lastYear];
  const cohortCount = Math.max(0, lastCohort - firstCohort + 1);
  const totals = new Float64Array(cohortCount * GROUPS);
  const exposure = new Float64Array(cohortCount * AGES).fill(NaN);
  const observed = new Set<number>();
  for (const year of surface.years) {
    for (const age of surface.ages) {
      const cohort = ownerOf(axis, year, age) - firstCohort;
      const count = surface.births?.[surface.index(year, age)] ?? NaN;
      const women = surface.exposure?.[surface.index(year, age)] ?? NaN;
      if (cohort < 0 || cohort >= cohortCount || !(count >= 0 && women > 0)) continue;
      totals[cohort * GROUPS + groupOf(age)] += count;
      if (age < ORIGIN || age > LAST_AGE) continue;
      exposure[cohort * AGES + age - ORIGIN] = women;
      observed.add(cohort * GROUPS + groupOf(age));
    }
  }
  if (![...observed].some((cell) => totals[cell] >= 0.5)) {
    throw new InputError(
      `mixture finds no births at ages ${ORIGIN}–${LAST_AGE} for ${surface.population}: give births and exposure by the mother's age.`,
    );
  }
  const births = totals.map((total, cell) => (observed.has(cell) ? Math.round(total) : NaN));
  return { shape: surface.shape, firstCohort, cohortCount, births, exposure };
}

/** The places in `births` of the observed cells. */
export function observedCells(cells: Cells): number[] {
  return range(0, cells.births.length - 1).filter((cell) => cells.births[cell] >= 0);
}

/** One observed age of a cell. */
export interface CellPart {
  age: number;
  midAge: number;
  exposure: number;
}

/** The observed ages of the cell at a place in `births`. */
export function partsOf(cells: Cells, cell: number): CellPart[] {
  const start = Math.floor(cell / GROUPS) * AGES - ORIGIN;
  return GROUP_AGES[cell % GROUPS]
    .map((age) => ({
      age,
      midAge: midAge(cells.shape, age),
      exposure: cells.exposure[start + age],
    }))
    .filter((part) => part.exposure > 0);
}
