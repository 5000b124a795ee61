import type { Marginal } from '../../demography/estimate.js';
import { normalCdf, normalDensity, normalQuantile } from '../../numerics/special.js';

/** E[max(0, X)ᵏ] for a normal X, by the recursion of the truncated normal's moments. */
export function flooredMoment(centre: number, spread: number, k: number): number {
  if (spread === 0) return Math.max(0, centre) ** k;
  const z = centre / spread;
  let before = normalCdf(z);
  let moment = centre * before + spread * normalDensity(z);
  for (let order = 2; order <= k; order++) {
    [before, moment] = [moment, centre * moment + (order - 1) * spread ** 2 * before];
  }
  return moment;
}

/** A rate that is max(0, X)^power for a normal X, and whose median is `median` or else 0. */
export function flooredNormal(median: number, spread: number, power: 1 | 2 = 1): Marginal {
  const centre = median ** (1 / power);
  const point = Math.max(0, median);
  const variance =
    flooredMoment(centre, spread, 2 * power) - flooredMoment(centre, spread, power) ** 2;
  return {
    mean: point,
    sd: Math.sqrt(Math.max(0, variance)),
    quantile: (p) =>
      spread === 0 || p === 0.5 ? point : Math.max(0, centre + spread * normalQuantile(p)) ** power,
  };
}
