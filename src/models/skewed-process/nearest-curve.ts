import { leastSquares } from '../../numerics/optimise.js';
import type { SkewNormal } from '../../statistics/distributions/skew-normal.js';
import { centredCurve, momentsOf, skewNormalShares } from './curves.js';

/** Keeps α below about 15, past which the curve's edge is sharper than a year of age. */
const MAX_SKEW = 1.05;
const MAX_SD = 20;

/** √share − √(the curve's share), by age. */
export function misfitOf(
  ages: readonly number[],
  shares: Float64Array,
  curve: SkewNormal,
): Float64Array {
  return skewNormalShares(ages, curve).map((share, i) => Math.sqrt(shares[i]) - Math.sqrt(share));
}

/**
 * The mean, log sd and moment skewness of the curve with the least squared misfit. If the shares
 * were truly skew-normal, this would be as efficient as maximum likelihood. They are not, and it
 * is far less swayed by the thin tails.
 */
export function nearestCurve(ages: readonly number[], shares: Float64Array): Float64Array {
  const { mean, variance, momentSkewness } = momentsOf(ages, shares);
  return leastSquares(
    (x) => misfitOf(ages, shares, centredCurve(x[0], x[1], x[2])),
    [mean, Math.log(variance) / 2, momentSkewness],
    {
      lower: [ages[0], 0, -MAX_SKEW],
      upper: [ages[ages.length - 1], Math.log(MAX_SD), MAX_SKEW],
      tolerance: 1e-7,
    },
  ).x;
}
