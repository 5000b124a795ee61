// Bongaarts and Feeney (1998), "On the quantum and tempo of fertility". While the mean age at a
// birth order rises by r a year, a year holds only 1 − r of the births that it otherwise would.
import { meanAges } from '../draw-passes.js';
import type { Surface } from '../surface.js';

/** One order's TFR and mean age in successive years. */
export interface OrderPath {
  tfr: Float64Array;
  meanAge: Float64Array;
}

/** The TFR and mean age of some schedules, which lie one after another. */
export function pathOf(schedules: Float64Array, { ages, shape }: Surface): OrderPath {
  const tfr = new Float64Array(schedules.length / ages.length);
  for (let row = 0, cell = 0; row < tfr.length; row++) {
    for (let i = 0; i < ages.length; i++) tfr[row] += schedules[cell++];
  }
  return { tfr, meanAge: meanAges(schedules, ages, shape) };
}

/** The yearly change in a mean age between two entries of its path. An order with no births has none. */
export function paceOf({ tfr, meanAge }: OrderPath, from: number, to: number): number {
  if (tfr[from] === 0 || tfr[to] === 0) return 0;
  return (meanAge[to] - meanAge[from]) / (to - from);
}

/** A TFR as it would be if its mean age stood still. NaN at a pace of a year a year or more. */
export function withoutTempo(tfr: number, pace: number): number {
  return pace < 1 ? tfr / (1 - pace) : NaN;
}
