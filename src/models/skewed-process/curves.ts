import type { Surface } from '../../demography/surface.js';
import { dot, sum } from '../../numerics/vectors.js';
import {
  skewNormalDensity,
  skewNormalWithMoments,
  type SkewNormal,
  type SkewNormalMoments,
} from '../../statistics/distributions/skew-normal.js';
import { asShares } from '../shared/shares.js';

/** The share of the TFR that a skew-normal curve gives each age. They add up to 1. */
export function skewNormalShares(ages: readonly number[], curve: SkewNormal): Float64Array {
  // The floor gives a curve that lies far outside the ages flat shares in place of 0 / 0.
  return asShares(ages.map((age) => skewNormalDensity(age, curve) + 1e-300));
}

/** The years that have a rate at every age, and some births. */
export function yearsWithShares(surface: Surface): number[] {
  return surface.years.filter((year) => sum(surface.schedule(year)) > 0);
}

/** The moments of age under some weights. The variance is at least 1, so that a curve has width. */
export function momentsOf(ages: readonly number[], weights: Float64Array): SkewNormalMoments {
  const shares = asShares(weights);
  const mean = dot(ages, shares);
  const moment = (power: number): number =>
    sum(shares.map((p, i) => p * (ages[i] - mean) ** power));
  const variance = Math.max(1, moment(2));
  return { mean, variance, momentSkewness: moment(3) / variance ** 1.5 };
}

/** A moment skewness beyond this is bent back, so that it stays within `SKEW_ROOM` of it. */
const SKEW_BEND = 0.95;
const SKEW_ROOM = 0.04;

/**
 * The curve with this mean, log sd and moment skewness, which may be any number. Unlike ξ, ω and α,
 * these three are nearly uncorrelated given the data, and move smoothly as the skew changes sign.
 */
export function centredCurve(mean: number, logSd: number, skew: number): SkewNormal {
  const excess = Math.abs(skew) - SKEW_BEND;
  const momentSkewness =
    excess > 0 ? Math.sign(skew) * (SKEW_BEND + (SKEW_ROOM * excess) / (SKEW_ROOM + excess)) : skew;
  return skewNormalWithMoments({ mean, variance: Math.exp(2 * logSd), momentSkewness });
}
