// The negative binomial of equation 4, with mean μ and variance μ + μ²/φ. Its log probability is
// split so that no two large terms cancel, however many births there are.

import type { Random } from '../../../numerics/random.js';
import { digamma, logGamma } from '../../../numerics/special.js';

/** From here on, three terms of Stirling's series are exact to 1e-12. */
const SERIES_FROM = 20;

/** ln Γ(x) − x ln x + x. */
function stirlingRest(x: number): number {
  if (x < SERIES_FROM) return logGamma(x) - x * Math.log(x) + x;
  const step = 1 / (x * x);
  return 0.5 * Math.log((2 * Math.PI) / x) + (1 / 12 - step * (1 / 360 - step / 1260)) / x;
}

function stirlingSlope(x: number): number {
  if (x < SERIES_FROM) return digamma(x) - Math.log(x);
  const step = 1 / (x * x);
  return -0.5 / x - step * (1 / 12 - step * (1 / 120 - step / 252));
}

/** The part of the log probability that holds the count alone. */
export function countTerm(births: number): number {
  return births === 0 ? 0 : -stirlingRest(births) - Math.log(births);
}

/** The part that holds φ but no mean: with {@link countTerm}, the log probability at μ = births. */
export function saturated(births: number, phi: number): number {
  return stirlingRest(births + phi) - stirlingRest(phi);
}

/** The derivative of {@link saturated} by φ. */
export function saturatedSlope(births: number, phi: number): number {
  return stirlingSlope(births + phi) - stirlingSlope(phi);
}

/** The log probability of a count, as a function of μ and φ. */
export function logNegativeBinomial(births: number): (mean: number, phi: number) => number {
  const constant = countTerm(births);
  return (mean, phi) => {
    const fit = births === 0 ? 0 : births * Math.log(mean / births);
    const misfit = (births + phi) * Math.log1p((mean - births) / (births + phi));
    return constant + saturated(births, phi) + fit - misfit;
  };
}

/** A draw of the count. */
export function drawNegativeBinomial(mean: number, phi: number, random: Random): number {
  return random.poisson(mean * random.gamma(phi, phi));
}
