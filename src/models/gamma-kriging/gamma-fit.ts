import { InputError } from '../../core/errors.js';
import { inverseOf } from '../../numerics/dense.js';
import { jacobian } from '../../numerics/derivatives.js';
import { dot, variance } from '../../numerics/vectors.js';
import { varyingSeries } from '../../statistics/series-check.js';
import { requirePaired } from '../../statistics/time-series/correlation.js';
import { bestNu, fitTrend, gammaCurve, gammaTrend, SCALES, type GammaCurve } from './trend.js';

/** One row of De Iaco and Maggio's Table 1. */
export interface GammaCurveFit extends GammaCurve {
  /** Standard errors with ν taken as known. */
  errors: { A: number; N: number };
  /** Standard errors with ν counted as a third parameter, as the paper's are. */
  errorsWithNu: { A: number; N: number };
  /** With ν counted as a third parameter. */
  adjustedR2: number;
}

/** Fits equation 2 to one schedule, in any unit, by least squares. Without `nu`, it estimates ν. */
export function fitGammaCurve(
  ages: readonly number[],
  schedule: ArrayLike<number>,
  options: { nu?: number } = {},
): GammaCurveFit {
  requirePaired('A gamma curve', ages, schedule);
  const rates = varyingSeries('A gamma curve', schedule, 4);
  const nu = options.nu ?? bestNu(ages, SCALES.rate, [rates]);
  const { x, sumOfSquares, converged } = fitTrend(gammaTrend(ages, nu), SCALES.rate, rates);
  const curveAt = (at: Float64Array): number[] =>
    gammaCurve(ages, { A: at[0], N: at[1], nu: at[2] });
  const slopes = jacobian(curveAt, Float64Array.of(...x, nu));
  const errorsCounting = (count: number): { A: number; N: number } => {
    const inverse = converged && inverseOf(count, (i, j) => dot(slopes[i], slopes[j]));
    if (!inverse) {
      throw new InputError(
        `No gamma curve with ν = ${nu} fits this schedule: give a positive ν, and rates over the fertile ages.`,
      );
    }
    const noise = sumOfSquares / (ages.length - count);
    return { A: Math.sqrt(noise * inverse.get(0, 0)), N: Math.sqrt(noise * inverse.get(1, 1)) };
  };
  return {
    A: x[0],
    N: x[1],
    nu,
    errors: errorsCounting(2),
    errorsWithNu: errorsCounting(3),
    adjustedR2: 1 - sumOfSquares / (ages.length - 3) / variance(rates),
  };
}
