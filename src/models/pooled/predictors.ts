// What is known of a population at a jump-off, as the predictors of its change in g = √rate.
import { meanAgeOf } from '../../demography/measures.js';
import { dot, mean, range } from '../../numerics/vectors.js';
import { denoised, noiseOf } from './denoise.js';
import {
  AGE_COUNT,
  ageKernel,
  FIRST_AGE,
  mainAges,
  rootsOf,
  scheduleOf,
  transformed,
  type Schedule,
} from './schedules.js';

/** The last years of a series that a forecast depends on. */
export const YEARS_READ = 11;

/** Trends are the mean yearly change over so many last years. */
const TREND_SPANS = [1, 2, 5];
/** Postponement is the change in the mean age over so many last years. */
const POSTPONEMENT_SPANS = [2, 5];
/** The last years that the predictors are made from. */
export const YEARS_OF_TREND = 6;

/** The TFR that the pull is towards, and the distance in logs at which the pull levels off. */
const PULL = { towards: 1.7, limit: 0.6 };
/** The pull fades to nothing between these TFRs, where the HFD says little and then nothing. */
const FADE = { from: 3, to: 6 };

const NARROW = ageKernel(1);
const WIDE = ageKernel(2.5);

/** The recent past of one population. */
export interface History {
  /** The last years of √rate without their noise, oldest first. */
  roots: Schedule[];
  /** The sd of the noise in √rate. */
  noise: number;
}

/** The history at the end of a series of rates. */
export function historyOf(rates: readonly Schedule[]): History {
  const recent = rates.slice(-YEARS_READ);
  const noise = noiseOf(recent);
  const roots = recent.map((schedule) => rootsOf(schedule, noise));
  return { roots: denoised(roots, noise), noise };
}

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

function pullAt(tfr: number): number {
  const strength = Math.min(1, Math.max(0, (FADE.to - tfr) / (FADE.to - FADE.from)));
  return strength * PULL.limit * Math.tanh(Math.log(tfr / PULL.towards) / PULL.limit);
}

/** A schedule, and the years of age below the forecast one at which horizon h reads it. */
export interface Predictor {
  schedule: Schedule;
  lag: (h: number) => number;
}

const sameAge = (): number => 0;
const sameCohort = (h: number): number => h;
const cohortsBetween = (h: number): number => h / 2 + 1;
const youngerCohorts = (h: number): number => h + 4;

const minus = (a: Schedule, b: Schedule): Schedule => scheduleOf((i) => a[i] - b[i]);
const times = (a: Schedule, factor: number): Schedule => scheduleOf((i) => a[i] * factor);

/** The predictors, from the last years of √rate. A series too short for a trend gives its own. */
export function predictorsOf(roots: readonly Schedule[]): Predictor[] {
  const last = roots.length - 1;
  const now = roots[last];
  const level = smoothed(now);
  const slope = scheduleOf(
    (i) => (level[Math.min(AGE_COUNT - 1, i + 1)] - level[Math.max(0, i - 1)]) / 2,
  );
  const read = (schedule: Schedule, ...lags: Predictor['lag'][]): Predictor[] =>
    lags.map((lag) => ({ schedule, lag }));

  const trends = TREND_SPANS.flatMap((wanted) => {
    const span = Math.min(wanted, last);
    const trend = smoothed(times(minus(now, roots[last - span]), 1 / span));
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
    ...read(times(level, pullAt(tfrOf(now))), sameAge),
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

/** How far each run of the regressions moves the rates: fully twice, and then half as much again. */
export function shareOfRun(run: number): number {
  return Math.min(1, 0.5 ** (run - 1));
}

/** The forecast of √rate. Past the last regression, they run again from their own forecast. */
export function centralPath(
  history: History,
  coefficients: readonly Float64Array[],
  horizon: number,
): Schedule[] {
  const path = [...history.roots];
  for (let run = 0; run * coefficients.length < horizon; run++) {
    const now = path[path.length - 1];
    const predictors = predictorsOf(path);
    const share = shareOfRun(run);
    for (const h of range(1, coefficients.length)) {
      const next = predicted(now, designOf(predictors, h), coefficients[h - 1]);
      path.push(scheduleOf((i) => now[i] + share * (next[i] - now[i])));
    }
  }
  return path.slice(history.roots.length, history.roots.length + horizon);
}
