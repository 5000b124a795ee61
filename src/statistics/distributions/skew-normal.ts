import { InputError } from '../../core/errors.js';
import { normalCdf, normalDensity } from '../../numerics/special.js';

/** Azzalini's skew-normal distribution, SN(ξ, ω, α). */
export interface SkewNormal {
  /** ξ. It is the mean only when `skewness` is 0. */
  location: number;
  /** ω, above 0. */
  scale: number;
  /** α: any number, positive for a long right tail. */
  skewness: number;
}

/** The moments that fix a skew-normal distribution. */
export interface SkewNormalMoments {
  /** The mean. */
  mean: number;
  /** The variance. */
  variance: number;
  /** γ, the third standardised moment. No skew-normal has one beyond ±0.9953. */
  momentSkewness: number;
}

/** The mean of |z| for a standard normal z. */
export const HALF_NORMAL_MEAN: number = Math.sqrt(2 / Math.PI);

/** γ is this times the cube of (mean − ξ) / sd. */
const THIRD_MOMENT_FACTOR = (4 - Math.PI) / 2;

/** The bound on γ, which is the half-normal's. */
export const MAX_MOMENT_SKEWNESS: number = THIRD_MOMENT_FACTOR * (2 / (Math.PI - 2)) ** 1.5;

/** δ = α / √(1 + α²), the weight of the half-normal part. */
export function halfNormalWeight(skewness: number): number {
  return skewness / Math.sqrt(1 + skewness * skewness);
}

/** The skew-normal density at `y`: 2/ω · φ(z) · Φ(αz), where z = (y − ξ) / ω. */
export function skewNormalDensity(y: number, { location, scale, skewness }: SkewNormal): number {
  const z = (y - location) / scale;
  return (2 / scale) * normalDensity(z) * normalCdf(skewness * z);
}

/** The mean, variance and third standardised moment of a skew-normal distribution. */
export function skewNormalMoments({ location, scale, skewness }: SkewNormal): SkewNormalMoments {
  const shift = HALF_NORMAL_MEAN * halfNormalWeight(skewness);
  const narrowing = 1 - shift * shift;
  return {
    mean: location + scale * shift,
    variance: scale * scale * narrowing,
    momentSkewness: THIRD_MOMENT_FACTOR * (shift / Math.sqrt(narrowing)) ** 3,
  };
}

/** The skew-normal distribution that has these moments. Throws if there is none. */
export function skewNormalWithMoments(moments: SkewNormalMoments): SkewNormal {
  const { mean, variance, momentSkewness } = moments;
  if (!(variance > 0 && Math.abs(momentSkewness) < MAX_MOMENT_SKEWNESS)) {
    throw new InputError(
      `No skew-normal has variance ${variance} and moment skewness ${momentSkewness}: give a positive variance and a skewness within ±0.995.`,
    );
  }
  const shiftInSds = Math.cbrt(momentSkewness / THIRD_MOMENT_FACTOR);
  const widening = Math.sqrt(1 + shiftInSds * shiftInSds);
  const weight = shiftInSds / widening / HALF_NORMAL_MEAN;
  const sd = Math.sqrt(variance);
  return {
    location: mean - sd * shiftInSds,
    scale: sd * widening,
    skewness: weight / Math.sqrt(1 - weight * weight),
  };
}
