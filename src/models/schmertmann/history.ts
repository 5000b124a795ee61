import type { Surface } from '../../demography/surface.js';
import { dot, range } from '../../numerics/vectors.js';

/** All that the prior learns from complete cohorts. */
export interface CohortHistory {
  firstAge: number;
  /** How many schedules it rests on. */
  schedules: number;
  /** The last calendar year that any of them saw. */
  lastYear: number;
  /** The mean of θθ′ over the schedules, by age and age. */
  products: number[][];
  /** At each age, the mean square of the error of freezing the rate. */
  rateErrors: number[];
  /** At each age, the mean square of the error of freezing the slope. */
  slopeErrors: number[];
}

/** The cohorts that count as history. */
export const HISTORICAL_COHORTS = { first: 1900, last: 1949 } as const;

/** The error of freezing the rate, as weights on a cohort and those before it, latest first. */
export const FREEZE_RATE: readonly number[] = [1, -1];

/** The same less the slope (10θ₀ − θ₋₁ − 2θ₋₂ − 3θ₋₃ − 4θ₋₄)/30 of the five cohorts before. */
export const FREEZE_SLOPE: readonly number[] = [1, -1 - 10 / 30, 1 / 30, 2 / 30, 3 / 30, 4 / 30];

/** The historical schedules of one population, latest first. A gap stands for an incomplete one. */
function completeSchedules(surface: Surface, ages: number[]): (number[] | undefined)[] {
  return range(HISTORICAL_COHORTS.first, HISTORICAL_COHORTS.last)
    .reverse()
    .map((cohort) =>
      ages.every((age) => surface.has(cohort + age, age))
        ? ages.map((age) => surface.rate(cohort + age, age))
        : undefined,
    );
}

/** The mean square at each age of a weighted sum over consecutive complete cohorts. */
function meanSquares(
  populations: (number[] | undefined)[][],
  weights: readonly number[],
  width: number,
): number[] {
  const runs = populations.flatMap((schedules) =>
    schedules
      .map((_, c) => schedules.slice(c, c + weights.length).filter((rates) => rates !== undefined))
      .filter((run) => run.length === weights.length),
  );
  return range(0, width - 1).map((a) => {
    const errors = runs.map((run) =>
      run.reduce((total, rates, k) => total + weights[k] * rates[a], 0),
    );
    return dot(errors, errors) / errors.length;
  });
}

/** Learns from the complete historical cohorts. Undefined if they are too few to learn from. */
export function learnHistory(
  surfaces: readonly Surface[],
  firstAge: number,
  lastAge: number,
): CohortHistory | undefined {
  const ages = range(firstAge, lastAge);
  const populations = surfaces.map((surface) => completeSchedules(surface, ages));
  const schedules = populations.flat().filter((rates) => rates !== undefined);
  const slopeErrors = meanSquares(populations, FREEZE_SLOPE, ages.length);
  // The residuals' covariance is inverted, which takes several schedules for each age.
  if (schedules.length < 3 * ages.length || slopeErrors.some(Number.isNaN)) return undefined;
  const byAge = ages.map((_, a) => schedules.map((rates) => rates[a]));
  const latest = Math.min(
    ...populations.map((each) => each.findIndex(Boolean)).filter((c) => c >= 0),
  );
  return {
    firstAge,
    schedules: schedules.length,
    lastYear: HISTORICAL_COHORTS.last - latest + lastAge,
    products: byAge.map((row) => byAge.map((column) => dot(row, column) / schedules.length)),
    rateErrors: meanSquares(populations, FREEZE_RATE, ages.length),
    slopeErrors,
  };
}

/** The same history over fewer ages. */
export function historyAtAges(
  history: CohortHistory,
  firstAge: number,
  lastAge: number,
): CohortHistory {
  const cut = <Item>(byAge: Item[]): Item[] =>
    byAge.slice(firstAge - history.firstAge, lastAge - history.firstAge + 1);
  return {
    ...history,
    firstAge,
    products: cut(history.products).map(cut),
    rateErrors: cut(history.rateErrors),
    slopeErrors: cut(history.slopeErrors),
  };
}
