// The distributions that a statement can name. Each kernel gives the log density of x with its
// derivatives, and NaN or −∞ outside the support.
import type { Kernel } from '../../numerics/autodiff.js';
import type { Random } from '../../numerics/random.js';
import { digamma, logGamma } from '../../numerics/special.js';

/** The values that an argument may take. A count is data, and need not be a whole number. */
export type Support = 'real' | 'positive' | 'zero or more' | 'count';

export interface Distribution {
  /** The name and support of the variable, and then of each parameter. */
  arguments: Readonly<Record<string, Support>>;
  /** For counts it leaves out −ln x!, which is computed once. */
  logDensity: Kernel;
  draw(random: Random, first: number, second: number): number;
}

const LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

/** From this size on, the gamma functions of a negative binomial come from Stirling's series. */
const SERIES_FROM = 100;

/** `random.poisson` is not meant for an infinite mean, which a vague prior can give. */
function drawCount(random: Random, mean: number): number {
  return mean < Infinity ? random.poisson(mean) : mean;
}

export const DISTRIBUTIONS = {
  normal: {
    arguments: { value: 'real', mean: 'real', sd: 'positive' },
    logDensity(out, x, byX, mean, byMean, sd, bySd) {
      for (let i = 0, constant = 0; i < out.length; i++) {
        if (i === 0 || sd[i] !== sd[i - 1]) constant = Math.log(sd[i]) + LOG_ROOT_TWO_PI;
        const z = (x[i] - mean[i]) / sd[i];
        out[i] = -0.5 * z * z - constant;
        byMean[i] = z / sd[i];
        byX[i] = -byMean[i];
        bySd[i] = (z * z - 1) / sd[i];
      }
    },
    draw: (random, mean, sd) => mean + sd * random.normal(),
  },
  halfNormal: {
    arguments: { value: 'zero or more', scale: 'positive' },
    logDensity(out, x, byX, scale, byScale) {
      for (let i = 0; i < out.length; i++) {
        const z = x[i] / scale[i];
        out[i] = z < 0 ? -Infinity : -0.5 * z * z - Math.log(scale[i] / 2) - LOG_ROOT_TWO_PI;
        byX[i] = -z / scale[i];
        byScale[i] = (z * z - 1) / scale[i];
      }
    },
    draw: (random, scale) => scale * Math.abs(random.normal()),
  },
  gamma: {
    arguments: { value: 'positive', shape: 'positive', rate: 'positive' },
    logDensity(out, x, byX, shape, byShape, rate, byRate) {
      for (let i = 0; i < out.length; i++) {
        const logScaled = shape[i] > 0 ? Math.log(rate[i] * x[i]) : NaN;
        out[i] = shape[i] * logScaled - Math.log(x[i]) - rate[i] * x[i] - logGamma(shape[i]);
        byX[i] = (shape[i] - 1) / x[i] - rate[i];
        byShape[i] = logScaled - digamma(shape[i]);
        byRate[i] = shape[i] / rate[i] - x[i];
      }
    },
    draw: (random, shape, rate) => random.gamma(shape, rate),
  },
  poisson: {
    arguments: { count: 'count', mean: 'zero or more' },
    logDensity(out, x, _, mean, byMean) {
      for (let i = 0; i < out.length; i++) {
        out[i] = mean[i] < 0 ? NaN : (x[i] && x[i] * Math.log(mean[i])) - mean[i];
        byMean[i] = (x[i] && x[i] / mean[i]) - 1;
      }
    },
    draw: drawCount,
  },
  negativeBinomial: {
    arguments: { count: 'count', mean: 'zero or more', size: 'positive' },
    logDensity(out, counts, _, means, byMean, sizes, bySize) {
      for (let i = 0; i < out.length; i++) {
        const x = counts[i];
        const mean = means[i];
        const size = sizes[i]; // φ
        const total = x + size;
        // ln Γ(x + φ) − ln Γ(φ), and its derivative. The series spares a large φ from cancellation.
        let rising: number, slope: number;
        if (size < SERIES_FROM) {
          rising = logGamma(total) - logGamma(size);
          slope = digamma(total) - digamma(size);
        } else {
          const growth = Math.log1p(x / size);
          const gap = x / size / total;
          rising = (size - 0.5) * growth + x * Math.log(total) - x - gap / 12;
          slope = growth + gap * (0.5 + (1 / size + 1 / total) / 12);
        }
        const excess = mean >= 0 && size > 0 ? Math.log1p(mean / size) : NaN;
        out[i] = rising + (x && x * Math.log(mean / (mean + size))) - size * excess;
        byMean[i] = (x && x / mean) - total / (mean + size);
        bySize[i] = slope - excess + (mean - x) / (mean + size);
      }
    },
    draw: (random, mean, size) => drawCount(random, mean * random.gamma(size, size)),
  },
} satisfies Record<string, Distribution>;
