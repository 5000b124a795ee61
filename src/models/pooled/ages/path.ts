// Carries the schedule forward, ten years at a time.
import { HORIZONS, type AgeParameters } from '../parameters.js';
import { lowPattern } from '../phase.js';
import { atEachAge } from './knots.js';
import {
  designOf,
  predicted,
  predictorsOf,
  tfrOf,
  times,
  transitionPredictorsOf,
} from './predictors.js';
import { scheduleOf, type Schedule } from './schedules.js';

/** How far a schedule moves as those of low-fertility countries do. */
export function lowShareOf(roots: Schedule): number {
  return lowPattern(Math.log(tfrOf(roots)));
}

/** The forecasts of the two phases, weighted by how far the schedule at the jump-off is in each. */
export function blended(now: Schedule, during: Schedule, after: Schedule): Schedule {
  const low = lowShareOf(now);
  return scheduleOf((i) => during[i] + low * (after[i] - during[i]));
}

/** A schedule of √rate with its age pattern kept, at another TFR. One with no births stays so. */
export function atTfr(roots: Schedule, tfr: number): Schedule {
  const own = tfrOf(roots);
  return own > 0 ? times(roots, Math.sqrt(tfr / own)) : roots;
}

/** The ten years of √rate that the regressions expect after some schedules. */
export function nextDecade(
  roots: readonly Schedule[],
  { during, after }: AgeParameters['coefficients'],
): Schedule[] {
  const now = roots[roots.length - 1];
  const forecasts = (
    predictors: ReturnType<typeof predictorsOf>,
    coefficients: Float64Array[],
  ): Schedule[] =>
    coefficients.map((beta, h) => predicted(now, designOf(predictors, h + 1), atEachAge(beta)));
  const low = forecasts(predictorsOf(roots), after);
  return forecasts(transitionPredictorsOf(roots), during).map((high, h) =>
    blended(now, high, low[h]),
  );
}

/** How far each run of the regressions moves the pattern: fully three times, and then half as much again. */
export function shareOfRun(run: number): number {
  return Math.min(1, 0.5 ** (run - 2));
}

/** The forecast of √rate: the pattern that the regressions expect, at the TFRs given. */
export function patternPath(
  history: readonly Schedule[],
  coefficients: AgeParameters['coefficients'],
  logTfrs: Float64Array,
): Schedule[] {
  const path = [...history];
  for (let start = 0; start < logTfrs.length; start += HORIZONS) {
    const now = path[path.length - 1];
    const share = shareOfRun(start / HORIZONS);
    const decade = nextDecade(path, coefficients).slice(0, logTfrs.length - start);
    decade.forEach((next, h) => {
      const roots = scheduleOf((i) => now[i] + share * (next[i] - now[i]));
      path.push(atTfr(roots, Math.exp(logTfrs[start + h])));
    });
  }
  return path.slice(history.length);
}
