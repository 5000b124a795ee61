import { mean } from '../../../numerics/vectors.js';
import { Smoother } from '../noise.js';

/** A usual sd of a year's step in the true log TFR. */
export const USUAL_STEP = 0.04;

/** The recent past of one population's TFR. */
export interface LevelHistory {
  /** The last years of log TFR without their noise, oldest first. */
  logTfrs: Float64Array;
  /** The sd of the noise in log TFR. */
  noise: number;
  /** The position of its subregion, or −1 if that is unknown. */
  subregion: number;
}

/** A series of log TFRs without its noise. */
export function denoisedLevels(logTfrs: readonly number[], noise: number): Float64Array {
  const centre = mean(logTfrs);
  const centred = Float64Array.from(logTfrs, (value) => value - centre);
  return new Smoother(centred.length)
    .smooth(centred, (noise / USUAL_STEP) ** 2)
    .map((value) => value + centre);
}
