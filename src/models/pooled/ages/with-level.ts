// Part of the age pattern's error comes with the TFR's. An early surprise falls mostly on the young
// and a late one on older women, so a cohort's total is surer than the TFR. Who is young depends
// on the mean age, so λ is learnt for schedules that are shifted to a usual one.
import { solveNormalEquations, symmetric } from '../../../numerics/dense.js';
import { HORIZONS, type PatternErrors } from '../parameters.js';
import { between } from '../weights.js';
import { atKnots, KNOTS } from './knots.js';
import { meanAgeOfRoots } from './predictors.js';
import { AGE_COUNT, scheduleOf, type Schedule } from './schedules.js';

/** The penalty that shrinks λ to 0 in a phase with few examples. */
const RIDGE = 0.05;
const USUAL_MEAN_AGE = 28;

/** The TFR's surprise in one year, and its mean over the ten years to then. */
export type Surprises = readonly [latest: number, mean: number];

/** The surprises at horizon `h`, which counts from 0, given the errors of log TFR. They level off at 1. */
export function surprisesAt(errors: ArrayLike<number>, h: number): Surprises {
  const first = Math.max(0, h + 1 - HORIZONS);
  let total = 0;
  for (let year = first; year <= h; year++) total += errors[year];
  return [Math.tanh(errors[h]), Math.tanh(total / (h + 1 - first))];
}

/** The years by which a schedule of √rate is older than the usual one. */
export function delayOf(roots: Schedule): number {
  return meanAgeOfRoots(roots) - USUAL_MEAN_AGE;
}

/** λ of each surprise at the knots, for a schedule that is `low` past the transition and `delay` years late. */
export function slopesAt(
  { during, after }: PatternErrors['withLevel'],
  low: number,
  delay: number,
): number[][] {
  const places = KNOTS.map((age) => between(KNOTS, age - delay));
  return during.map((early, term) => {
    const at = (knot: number): number => early[knot] + low * (after[term][knot] - early[knot]);
    return places.map(({ knot, share }) => (1 - share) * at(knot) + share * at(knot + 1));
  });
}

/** One past error of the age pattern, in units of its spread. */
export interface PatternMiss {
  weight: number;
  low: number;
  delay: number;
  surprises: Surprises;
  relative: Schedule;
}

/** Learns λ by least squares, in each phase. */
export function learnWithLevel(misses: readonly PatternMiss[]): PatternErrors['withLevel'] {
  const slopesOf = (shareOf: (low: number) => number): Float64Array[] => {
    const matrix = symmetric(2);
    const products = [scheduleOf(() => 0), scheduleOf(() => 0)];
    for (const { weight, low, delay, surprises, relative } of misses) {
      const share = weight * shareOf(low);
      matrix.addOuter([0, 1], surprises, share);
      for (let i = 0; i < AGE_COUNT; i++) {
        const error = relative[Math.max(0, Math.min(AGE_COUNT - 1, Math.round(i + delay)))];
        products[0][i] += share * surprises[0] * error;
        products[1][i] += share * surprises[1] * error;
      }
    }
    const byAge = Array.from(products[0], (product, i) =>
      solveNormalEquations(matrix, [product, products[1][i]], () => RIDGE),
    );
    return products.map((_, term) => atKnots(scheduleOf((i) => byAge[i][term])));
  };
  return { during: slopesOf((low) => 1 - low), after: slopesOf((low) => low) };
}
