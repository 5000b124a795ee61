import stdlibDigamma from '@stdlib/math/base/special/digamma/lib/index.js';
import erfc from '@stdlib/math/base/special/erfc/lib/index.js';
import erfcinv from '@stdlib/math/base/special/erfcinv/lib/index.js';
import erfcx from '@stdlib/math/base/special/erfcx/lib/index.js';
import gammaln from '@stdlib/math/base/special/gammaln/lib/index.js';
import stdlibTrigamma from '@stdlib/math/base/special/trigamma/lib/index.js';

/** ln Γ(x). */
export const logGamma: (x: number) => number = gammaln;

/** The first derivative of ln Γ. */
export const digamma: (x: number) => number = stdlibDigamma;

/** The second derivative of ln Γ. */
export const trigamma: (x: number) => number = stdlibTrigamma;

/** φ, the standard normal density. */
export function normalDensity(z: number): number {
  return Math.exp(-0.5 * z * z) / Math.sqrt(2 * Math.PI);
}

/** Φ, the standard normal distribution function. */
export function normalCdf(z: number): number {
  return 0.5 * erfc(-z * Math.SQRT1_2);
}

/** ln Φ, accurate far into the lower tail. */
export function logNormalCdf(z: number): number {
  if (z > 0) return Math.log1p(-normalCdf(-z));
  return Math.log(0.5 * erfcx(-z * Math.SQRT1_2)) - 0.5 * z * z;
}

/** The inverse of Φ. */
export function normalQuantile(p: number): number {
  return -Math.SQRT2 * erfcinv(2 * p);
}

/** The log odds of a share. */
export function logit(share: number): number {
  return Math.log(share / (1 - share));
}

/** The inverse of {@link logit}. */
export function logistic(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}
