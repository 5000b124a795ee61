import type { Target } from '../../../mcmc/target.js';
import type { BandedMatrix } from '../../../numerics/banded.js';
import { symmetric } from '../../../numerics/dense.js';
import {
  halfNormalWeight,
  type SkewNormal,
} from '../../../statistics/distributions/skew-normal.js';
import type { SkewedProcessPriors } from '../settings.js';
import { logCdfWithSlope } from './log-cdf.js';
import type { SyntheticMothers } from './mothers.js';
import { smoothProcesses } from './smooth-process.js';

/** Receives ln Φ and its slope, so that the loop over ages allocates nothing. */
const tilt = new Float64Array(2);

/**
 * The terms of the log posterior that belong to one year: its mothers' likelihood (5.5), and the
 * prior of ln ω² (5.7). Mothers of one age share a term, so the cost does not grow with their
 * number. `slopes` receives the derivatives by ξ, α and ln ω².
 */
export function yearLogDensity(
  ages: readonly number[],
  counts: Float64Array,
  { location, scale, skewness }: SkewNormal,
  { scaleShape, scaleRate }: SkewedProcessPriors,
  slopes: Float64Array,
): number {
  let total = 0;
  let mothers = 0;
  let byZ = 0;
  let byLogZ = 0;
  let bySkewness = 0;
  for (let i = 0; i < ages.length; i++) {
    const count = counts[i];
    if (count === 0) continue;
    const z = (ages[i] - location) / scale;
    logCdfWithSlope(skewness * z, tilt);
    const hazard = tilt[1];
    const slope = count * (skewness * hazard - z);
    total += count * (tilt[0] - 0.5 * z * z);
    mothers += count;
    byZ += slope;
    byLogZ += slope * z;
    bySkewness += count * hazard * z;
  }
  const power = scaleShape + mothers / 2;
  const priorPull = scaleRate / (scale * scale);
  slopes[0] = -byZ / scale;
  slopes[1] = bySkewness;
  slopes[2] = priorPull - power - byLogZ / 2;
  return total - 2 * power * Math.log(scale) - priorPull;
}

/** 1 − 2δ²/π: the variance of age over ω² (5.4). */
function narrowing(skewness: number): number {
  return 1 - (2 / Math.PI) * halfNormalWeight(skewness) ** 2;
}

/**
 * The paper's posterior. A position holds every year's ξ, then α, then the log of the variance of
 * age. The data fix that variance whatever α is, which is not so of ω². The Jacobian is 1.
 */
export class FixedPriorDensity implements Target {
  readonly dimension: number;
  private readonly yearCount: number;
  private readonly processes: ReturnType<typeof smoothProcesses>;
  private readonly slopes = new Float64Array(3);

  constructor(
    private readonly mothers: SyntheticMothers,
    private readonly priors: SkewedProcessPriors,
  ) {
    this.yearCount = mothers.counts.length;
    this.dimension = 3 * this.yearCount;
    this.processes = smoothProcesses(this.yearCount, priors);
  }

  /** The curve of year number `t` at a position. */
  curve(position: Float64Array, t: number): SkewNormal {
    const skewness = position[this.yearCount + t];
    const variance = Math.exp(position[2 * this.yearCount + t]);
    return { location: position[t], scale: Math.sqrt(variance / narrowing(skewness)), skewness };
  }

  /** The log density, less a constant. Its gradient is written to `gradient`. */
  logDensity(position: Float64Array, gradient: Float64Array): number {
    const { yearCount, processes } = this;
    const block = (values: Float64Array, index: number): Float64Array =>
      values.subarray(index * yearCount, (index + 1) * yearCount);
    return (
      this.yearlyTerms(position, gradient) +
      processes.location.logDensity(block(position, 0), block(gradient, 0)) +
      processes.skewness.logDensity(block(position, 1), block(gradient, 1))
    );
  }

  /** Minus the matrix of second derivatives. The years' terms are apart, so they move at once. */
  curvature(position: Float64Array): BandedMatrix {
    const { dimension: size, yearCount, processes } = this;
    const curvature = symmetric(size);
    const step = 1e-5;
    for (let block = 0; block < 3; block++) {
      const [below, above] = [-step, step].map((shift) => {
        const moved = position.map((x, i) => (Math.floor(i / yearCount) === block ? x + shift : x));
        const gradient = new Float64Array(size);
        this.yearlyTerms(moved, gradient);
        return gradient;
      });
      for (let i = block * yearCount; i < size; i++) {
        curvature.add(i, block * yearCount + (i % yearCount), (below[i] - above[i]) / (2 * step));
      }
    }
    for (let i = 0; i < yearCount; i++) {
      for (let j = 0; j <= i; j++) {
        curvature.add(i, j, processes.location.precision.get(i, j));
        curvature.add(yearCount + i, yearCount + j, processes.skewness.precision.get(i, j));
      }
    }
    return curvature;
  }

  private yearlyTerms(position: Float64Array, gradient: Float64Array): number {
    const { yearCount, mothers, priors, slopes } = this;
    let total = 0;
    for (let t = 0; t < yearCount; t++) {
      const curve = this.curve(position, t);
      const { skewness } = curve;
      total += yearLogDensity(mothers.ages, mothers.counts[t], curve, priors, slopes);
      // At a fixed variance, ln ω² grows with |α| at this rate.
      const widening = (4 * skewness) / (Math.PI * (1 + skewness ** 2) ** 2 * narrowing(skewness));
      gradient[t] = slopes[0];
      gradient[yearCount + t] = slopes[1] + slopes[2] * widening;
      gradient[2 * yearCount + t] = slopes[2];
    }
    return total;
  }
}
