// What is known of a population at a jump-off, as the predictors of its change in g = √rate.
import { meanAgeOf } from '../../../demography/measures.js';
import { dot, mean } from '../../../numerics/vectors.js';

import {
  AGE_COUNT,
  ageKernel,
  FIRST_AGE,
  mainAges,
  scheduleOf,
  transformed,
  type Schedule,
} from './schedules.js';

/** Trends are the mean yearly change over so many last years. */
const TREND_SPANS = [1, 2, 5];
/** Postponement is the change in the mean age over so many last years. */
const POSTPONEMENT_SPANS = [2, 5];

const NARROW = ageKernel(1);
const WIDE = ageKernel(2.5);

/** The TFR of a schedule of √rate. */
export function tfrOf(roots: Schedule): number {
  return dot(roots, roots);
}

/** The mean age of a schedule of √rate. One with no births takes the middle of the ages. */
export function meanAgeOfRoots(roots: Schedule): number {
  const rates = roots.map((root) => root * root + 1e-12);
  return meanAgeOf(rates, FIRST_AGE, 'RR');
}

/** A schedule smoothed over neighbouring ages. */
export function smoothed(schedule: Schedule): Schedule {
  return transformed(NARROW, schedule);
}

/** A schedule, and the years of age below the forecast one at which horizon h reads it. */
export interface Predictor {
  schedule: Schedule;
  lag: (h: number) => number;
}

/** The lag of a predictor that is read at the age forecast. */
export const sameAge = (): number => 0;
const sameCohort = (h: number): number => h;
const cohortsBetween = (h: number): number => h / 2 + 1;
const youngerCohorts = (h: number): number => h + 4;

const minus = (a: Schedule, b: Schedule): Schedule => scheduleOf((i) => a[i] - b[i]);

/** A schedule times a number. */
export const times = (a: Schedule, factor: number): Schedule => scheduleOf((i) => a[i] * factor);

/** The mean yearly change over the last years, smoothed. A series that is too short gives its own. */
function trendOf(roots: readonly Schedule[], years: number): Schedule {
  const last = roots.length - 1;
  const span = Math.min(years, last);
  return smoothed(times(minus(roots[last], roots[last - span]), 1 / span));
}

/** The predictors during the transition, from the last years of √rate. */
export function transitionPredictorsOf(roots: readonly Schedule[]): Predictor[] {
  const level = smoothed(roots[roots.length - 1]);
  const [short, long] = [trendOf(roots, 2), trendOf(roots, 5)];
  const height = Math.log(tfrOf(level) + 0.1) - 1;
  const schedules = [
    short,
    long,
    ...[mean(mainAges(long)), 0.01, 0.01 * height].map((factor) => times(level, factor)),
  ];
  return schedules.map((schedule) => ({ schedule, lag: sameAge }));
}

/** The predictors after the transition, from the last years of √rate. */
export function predictorsOf(roots: readonly Schedule[]): Predictor[] {
  const last = roots.length - 1;
  const now = roots[last];
  const level = smoothed(now);
  const slope = scheduleOf(
    (i) => (level[Math.min(AGE_COUNT - 1, i + 1)] - level[Math.max(0, i - 1)]) / 2,
  );
  const read = (schedule: Schedule, ...lags: Predictor['lag'][]): Predictor[] =>
    lags.map((lag) => ({ schedule, lag }));

  const trends = TREND_SPANS.flatMap((span) => {
    const trend = trendOf(roots, span);
    return [
      ...read(trend, sameAge, sameCohort, cohortsBetween, youngerCohorts),
      ...read(times(level, mean(mainAges(trend))), sameAge),
    ];
  });
  const postponement = POSTPONEMENT_SPANS.flatMap((wanted) => {
    const span = Math.min(wanted, last);
    const pace = (meanAgeOfRoots(now) - meanAgeOfRoots(roots[last - span])) / span;
    return [level, slope].flatMap((schedule) => read(times(schedule, pace), sameAge));
  });
  const lastChange = minus(now, roots[last - 1]);
  return [
    ...trends,
    ...postponement,
    ...read(minus(now, level), sameAge, sameCohort),
    ...read(minus(now, transformed(WIDE, now)), sameAge, sameCohort),
    ...read(minus(lastChange, smoothed(lastChange)), sameAge),
  ];
}

/** The predictors' values for horizon `h`: predictor by predictor within each age. */
export function designOf(
  predictors: readonly Predictor[],
  h: number,
  design: Float64Array = new Float64Array(AGE_COUNT * predictors.length),
): Float64Array {
  predictors.forEach(({ schedule, lag }, column) => {
    const most = Math.ceil(lag(h));
    const least = Math.floor(lag(h));
    for (let i = 0; i < AGE_COUNT; i++) {
      design[i * predictors.length + column] =
        (schedule[Math.max(0, i - most)] + schedule[Math.max(0, i - least)]) / 2;
    }
  });
  return design;
}

/** √rate at a horizon, from its value at the jump-off and that horizon's regression. */
export function predicted(now: Schedule, design: Float64Array, beta: Float64Array): Schedule {
  const count = design.length / AGE_COUNT;
  return scheduleOf((i) => {
    let root = now[i];
    for (let at = i * count; at < (i + 1) * count; at++) root += design[at] * beta[at];
    return Math.max(0, root);
  });
}
