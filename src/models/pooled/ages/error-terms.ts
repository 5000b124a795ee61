// The parts that an error of √rate is made of: its size, its spread over age, and sampling noise.
import type { Random } from '../../../numerics/random.js';

import { mean } from '../../../numerics/vectors.js';
import { HORIZONS } from '../parameters.js';
import type { History } from './history.js';
import { KNOT_COUNT } from './knots.js';
import { meanAgeOfRoots, smoothed } from './predictors.js';
import { mainAges, meanSquare, scheduleOf, type Schedule } from './schedules.js';

/** The values in one surface of errors: knot by knot within each horizon. */
export const DIMENSION = HORIZONS * KNOT_COUNT;

/** A usual volatility, and the noise at which half of it is lost in denoising and so is put back. */
const HIDDEN_VOLATILITY = { usual: 0.006, noise: 0.01 };
/** Below this many expected births, a cell's noise is drawn as Poisson and not as normal. */
const FEW_BIRTHS = 5;

/** What the size of a population's errors depends on: volatility, noise and the mean age. */
export function traitsOf({ roots, noise }: History): number[] {
  const turns = roots.slice(2).map((schedule, t) => {
    const turn = scheduleOf((i) => schedule[i] - 2 * roots[t + 1][i] + roots[t][i]);
    return meanSquare(mainAges(smoothed(turn)));
  });
  const meanAge = meanAgeOfRoots(roots[roots.length - 1]);
  const hidden = noise ** 2 / (noise ** 2 + HIDDEN_VOLATILITY.noise ** 2);
  const volatility = Math.sqrt(mean(turns) + hidden * HIDDEN_VOLATILITY.usual ** 2);
  return [volatility + 1e-6, noise + 1e-6, meanAge].map(Math.log);
}

/** The terms of the log size. Traits beyond the ranges that were seen count as at their ends. */
export function sizeTerms(traits: readonly number[], ranges: [number, number][]): number[] {
  return [1, ...ranges.map(([low, high], i) => Math.min(high, Math.max(low, traits[i])))];
}

/** How the errors spread over age: they are larger where there are more births. */
export function spreadOf(now: Schedule, forecast: Schedule): Schedule {
  return scheduleOf((i) => ((now[i] + forecast[i]) / 2 + 0.02) ** 0.75);
}

/** A rate as a population would record it, if the sd of its noise in √rate is `noise`. */
export function recorded(root: number, noise: number, random: Random): number {
  const oneBirth = 4 * noise * noise;
  const rate = root * root;
  if (rate < FEW_BIRTHS * oneBirth) return oneBirth * random.poisson(rate / oneBirth);
  return Math.max(0, rate + 2 * noise * root * random.normal());
}
