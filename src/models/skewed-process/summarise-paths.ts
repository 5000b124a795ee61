import { InputError } from '../../core/errors.js';
import { mean, quantile } from '../../numerics/vectors.js';
import type { SkewedProcessYear } from './draws.js';

/** What the draws of a skewed process say of one quantity in one year. */
export interface PathSummary {
  /** The calendar year. */
  year: number;
  /** The mean of the draws. */
  mean: number;
  /** The lower end of their central interval. */
  lower: number;
  /** The upper end of their central interval. */
  upper: number;
}

/**
 * The mean and a central interval of any quantity of the curve, year by year, as rows for a chart.
 *
 * @param paths - What `fit.paths()` gives.
 * @param level - The probability inside the interval.
 */
export function summarisePaths(
  paths: readonly (readonly SkewedProcessYear[])[],
  quantity: (curve: SkewedProcessYear) => number,
  level = 0.95,
): PathSummary[] {
  if (!(level > 0 && level < 1)) {
    throw new InputError(`level is ${level}: give a probability between 0 and 1, such as 0.9.`);
  }
  return (paths[0] ?? []).map(({ year }, t) => {
    const draws = Float64Array.from(paths, (path) => quantity(path[t]));
    const [lower, upper] = [1 - level, 1 + level].map((twice) => quantile(draws, twice / 2));
    return { year, mean: mean(draws), lower, upper };
  });
}
