// Part of the age pattern's error comes with the TFR's. An early surprise falls mostly on the young
// and a late one on older women, so a cohort's total is surer than the TFR.
import { solveNormalEquations, symmetric } from '../../../numerics/dense.js';
import { HORIZONS, type PatternErrors } from '../parameters.js';
import { atKnots } from './knots.js';
import { AGE_COUNT, scheduleOf, type Schedule } from './schedules.js';

/** The penalty that shrinks λ to 0 in a phase with few examples. */
const RIDGE = 0.05;

/** The TFR's surprise in one year, and its mean over the ten years to then. */
export type Surprises = readonly [latest: number, mean: number];

/** The surprises at horizon `h`, which counts from 0, given the errors of log TFR. They level off at 1. */
export function surprisesAt(errors: ArrayLike<number>, h: number): Surprises {
  const first = Math.max(0, h + 1 - HORIZONS);
  let total = 0;
  for (let year = first; year <= h; year++) total += errors[year];
  return [Math.tanh(errors[h]), Math.tanh(total / (h + 1 - first))];
}

/** The error at one knot that comes with some surprises, for a schedule that is `low` past the transition. */
export function errorWithLevel(
  { during, after }: PatternErrors['withLevel'],
  knot: number,
  surprises: Surprises,
  low: number,
): number {
  const early = during[0][knot] * surprises[0] + during[1][knot] * surprises[1];
  const late = after[0][knot] * surprises[0] + after[1][knot] * surprises[1];
  return early + low * (late - early);
}

/** One past error of the age pattern, in units of its spread. */
export interface PatternMiss {
  weight: number;
  low: number;
  surprises: Surprises;
  relative: Schedule;
}

/** Learns λ by least squares, in each phase. */
export function learnWithLevel(misses: readonly PatternMiss[]): PatternErrors['withLevel'] {
  const slopesOf = (shareOf: (low: number) => number): Float64Array[] => {
    const matrix = symmetric(2);
    const products = [scheduleOf(() => 0), scheduleOf(() => 0)];
    for (const { weight, low, surprises, relative } of misses) {
      const share = weight * shareOf(low);
      matrix.addOuter([0, 1], surprises, share);
      for (let i = 0; i < AGE_COUNT; i++) {
        products[0][i] += share * surprises[0] * relative[i];
        products[1][i] += share * surprises[1] * relative[i];
      }
    }
    const byAge = Array.from(products[0], (product, i) =>
      solveNormalEquations(matrix, [product, products[1][i]], () => RIDGE),
    );
    return products.map((_, term) => atKnots(scheduleOf((i) => byAge[i][term])));
  };
  return { during: slopesOf((low) => 1 - low), after: slopesOf((low) => low) };
}
