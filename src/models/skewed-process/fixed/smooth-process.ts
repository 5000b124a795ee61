import type { BandedCholesky, BandedMatrix } from '../../../numerics/banded.js';
import { plusDiagonal, symmetric } from '../../../numerics/dense.js';
import type { Random } from '../../../numerics/random.js';
import type { SkewedProcessPriors } from '../settings.js';

/** Added to the kernel's diagonal, without which it is singular to machine precision. */
const JITTER = 1e-6;

/** A Gaussian process over consecutive years, with a squared-exponential kernel (5.6). */
export class SmoothProcess {
  /** The Cholesky factor of the covariance Σ. */
  readonly factor: BandedCholesky;
  /** Σ⁻¹. */
  readonly precision: BandedMatrix;
  private readonly pull: Float64Array;

  constructor(
    readonly size: number,
    readonly mean: number,
    sd: number,
    lengthScale: number,
  ) {
    const covariance = symmetric(
      size,
      (i, j) => sd * sd * Math.exp(-(((i - j) / lengthScale) ** 2)),
    );
    this.factor = plusDiagonal(covariance, () => sd * sd * JITTER).cholesky();
    this.precision = this.factor.inverseInBand();
    this.pull = new Float64Array(size);
  }

  /** The log density of a path, less a constant. Its gradient is added to `gradient`. */
  logDensity(path: Float64Array, gradient: Float64Array): number {
    const { pull } = this;
    for (let t = 0; t < this.size; t++) pull[t] = this.mean - path[t];
    this.factor.solve(pull);
    let total = 0;
    for (let t = 0; t < this.size; t++) {
      gradient[t] += pull[t];
      total += 0.5 * pull[t] * (path[t] - this.mean);
    }
    return total;
  }

  /** The Cholesky factor of the precision after data that have these precisions, year by year. */
  updated(precisions: Float64Array): BandedCholesky {
    return plusDiagonal(this.precision, (t) => precisions[t]).cholesky();
  }

  /** A draw of the whole path, given its first years. */
  continuing(past: ArrayLike<number>, random: Random): Float64Array {
    // L is triangular, so the first years fix the first shocks alone.
    const shocks = new Float64Array(this.size);
    for (let t = 0; t < past.length; t++) shocks[t] = past[t] - this.mean;
    this.factor.solveLower(shocks).set(random.normals(this.size - past.length), past.length);
    return this.factor.multiplyLower(shocks).map((value) => this.mean + value);
  }
}

/** The priors of ξ and α over `size` years. */
export function smoothProcesses(
  size: number,
  priors: SkewedProcessPriors,
): { location: SmoothProcess; skewness: SmoothProcess } {
  return {
    location: new SmoothProcess(size, priors.locationMean, priors.locationSd, priors.locationYears),
    skewness: new SmoothProcess(size, priors.skewnessMean, priors.skewnessSd, priors.skewnessYears),
  };
}
