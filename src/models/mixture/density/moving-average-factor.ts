// A moving average makes the precision A of the path x dense. But x = Θy for a path y whose steps
// have no moving average, where x[c] = y[c] + m y[c−1] and x[0] = (1 + m) y[0]. So Θ′AΘ is banded.

import { BandedCholesky, type BandedMatrix } from '../../../numerics/banded.js';
import { COEFFICIENTS } from './dispersion.js';
import { WALKS } from './schedule.js';
import type { WalkScales } from './walk-parameters.js';

/** Replaces a matrix that has only each cohort's own block, and β's, by Θ′ · matrix · Θ. */
export function filterBlocks(matrix: BandedMatrix, averages: Float64Array): void {
  const { values, halfWidth } = matrix;
  for (let i = 0; i < matrix.size - COEFFICIENTS; i++) {
    const k = i % WALKS;
    for (let l = 0, j = i - k; l <= k; l++, j++) {
      const entry = values[(i + 1) * halfWidth + j];
      if (i < WALKS) {
        values[(i + 1) * halfWidth + j] *= (1 + averages[k]) * (1 + averages[l]);
        continue;
      }
      values[(i + 1 - WALKS) * halfWidth + j - WALKS] += averages[k] * averages[l] * entry;
      values[(i + 1) * halfWidth + j - WALKS] += averages[l] * entry;
      if (l < k) values[(j + 1) * halfWidth + i - WALKS] += averages[k] * entry;
    }
  }
}

/** Factorises Θ′AΘ = MM′, and then acts as L = Θ′⁻¹M, for which A = LL′. */
class MovingAverageFactor extends BandedCholesky {
  /** The m of each walk at the last factorisation. */
  private readonly averages = new Float64Array(WALKS);
  private readonly betaStart = this.size - COEFFICIENTS;

  /** `current` is read at each factorisation. */
  constructor(
    { size, halfWidth }: BandedMatrix,
    private readonly current: Float64Array,
  ) {
    super(size, halfWidth);
  }

  override factorise(matrix: BandedMatrix): boolean {
    this.averages.set(this.current);
    return super.factorise(matrix);
  }

  override solveLower(x: Float64Array): Float64Array {
    for (let k = 0; k < WALKS; k++) {
      const m = this.averages[k];
      x[k] *= 1 + m;
      for (let i = k + WALKS; i < this.betaStart; i += WALKS) x[i - WALKS] += m * x[i];
    }
    return super.solveLower(x);
  }

  override multiplyLower(x: Float64Array): Float64Array {
    super.multiplyLower(x);
    for (let k = 0; k < WALKS; k++) {
      const m = this.averages[k];
      for (let i = this.betaStart - WALKS + k; i > k; i -= WALKS) x[i - WALKS] -= m * x[i];
      x[k] /= 1 + m;
    }
    return x;
  }

  override solveUpper(x: Float64Array): Float64Array {
    super.solveUpper(x);
    for (let k = 0; k < WALKS; k++) {
      const m = this.averages[k];
      for (let i = this.betaStart - WALKS + k; i > k; i -= WALKS) x[i] += m * x[i - WALKS];
      x[k] *= 1 + m;
    }
    return x;
  }

  override multiplyUpper(x: Float64Array): Float64Array {
    for (let k = 0; k < WALKS; k++) {
      const m = this.averages[k];
      x[k] /= 1 + m;
      for (let i = k + WALKS; i < this.betaStart; i += WALKS) x[i] -= m * x[i - WALKS];
    }
    return super.multiplyUpper(x);
  }

  override logDeterminant(): number {
    return this.averages.reduce((total, m) => total - 2 * Math.log1p(m), super.logDeterminant());
  }
}

/** Room for the factor of a matrix to which the walks have added their precision at `scales`. */
export function factorFor(matrix: BandedMatrix, scales: WalkScales): BandedCholesky {
  return scales.form.movingAverage
    ? new MovingAverageFactor(matrix, scales.movingAverages)
    : new BandedCholesky(matrix.size, matrix.halfWidth);
}
