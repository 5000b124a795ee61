// The point forecast of a fit that was saved in format 1, whose regressions pull towards a fixed TFR.
import { range } from '../../../numerics/vectors.js';
import type { History } from '../ages/history.js';
import {
  designOf,
  predicted,
  predictorsOf,
  sameAge,
  smoothed,
  tfrOf,
  times,
} from '../ages/predictors.js';
import { scheduleOf, type Schedule } from '../ages/schedules.js';

/** The TFR that the pull is towards, and the distance in logs at which the pull levels off. */
export const PULL = { towards: 1.7, limit: 0.6 };
/** The pull fades to nothing between these TFRs. */
const FADE = { from: 3, to: 6 };

function pullAt(tfr: number): number {
  const strength = Math.min(1, Math.max(0, (FADE.to - tfr) / (FADE.to - FADE.from)));
  return strength * PULL.limit * Math.tanh(Math.log(tfr / PULL.towards) / PULL.limit);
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
    const pull = { schedule: times(smoothed(now), pullAt(tfrOf(now))), lag: sameAge };
    const predictors = [...predictorsOf(path), pull];
    const share = shareOfRun(run);
    for (const h of range(1, coefficients.length)) {
      const next = predicted(now, designOf(predictors, h), coefficients[h - 1]);
      path.push(scheduleOf((i) => now[i] + share * (next[i] - now[i])));
    }
  }
  return path.slice(history.roots.length, history.roots.length + horizon);
}
