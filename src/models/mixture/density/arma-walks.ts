// The walks' prior with moving-average steps or stochastic volatility (the paper's section 4.1).
// The step into cohort c is d[c] = ρ d[c−1] + e[c] + m e[c−1], and e[c] has the variance Σ exp(2 h[c]).

import { BandedMatrix } from '../../../numerics/banded.js';
import { filterBlocks } from './moving-average-factor.js';
import { WALKS } from './schedule.js';
import type { WalkScales } from './walk-parameters.js';
import { Walks } from './walk-prior.js';

/** Writes the innovations e that some values imply, six a cohort. The first cohort's are left at 0. */
export function innovationsOf(
  values: Float64Array,
  { trends, movingAverages }: Record<'trends' | 'movingAverages', ArrayLike<number>>,
  out: Float64Array,
): Float64Array {
  for (let k = 0; k < WALKS; k++) {
    let lastStep = 0;
    for (let i = WALKS + k; i < out.length; i += WALKS) {
      const step = values[i] - values[i - WALKS];
      out[i] = step - trends[k] * lastStep - movingAverages[k] * out[i - WALKS];
      lastStep = step;
    }
  }
  return out;
}

/** Walks of any form. {@link Walks} is faster for those that it covers. */
export class ArmaWalks extends Walks {
  /** e′Σ⁻¹e of each cohort, at the values and scales last seen. */
  readonly squares = new Float64Array(this.cohortCount);
  private readonly allInnovations = new Float64Array(this.betaStart);

  override conditional(values: Float64Array): (scales: WalkScales) => number {
    const betaSquares = this.betaSquares(values);
    return (scales) =>
      this.logNormaliser(scales) -
      0.5 * (this.pull(values, scales) + betaSquares / scales.sds[WALKS] ** 2);
  }

  override newMatrix(): BandedMatrix {
    const { halfWidth } = super.newMatrix();
    const filtered = this.form.movingAverage ? 2 * WALKS - 1 : 0;
    return new BandedMatrix(this.dimension, Math.max(halfWidth, filtered));
  }

  /** Fills `pulls`, and gives −2 times the innovations' log density, but for the part in Σ alone. */
  protected override pull(values: Float64Array, scales: WalkScales): number {
    const { pulls, squares } = this;
    const { precision, movingAverages, logVolatilities, weights } = scales;
    const innovations = innovationsOf(values, scales, this.allInnovations);
    const { correlated } = this.form;
    let total = 0;
    for (let cohort = this.cohortCount - 1; cohort > 0; cohort--) {
      const start = cohort * WALKS;
      squares[cohort] = 0;
      for (let k = 0, i = start; k < WALKS; k++, i++) {
        let own = 0;
        for (let l = correlated ? 0 : k; l <= (correlated ? WALKS - 1 : k); l++)
          own += precision[k * WALKS + l] * innovations[start + l];
        squares[cohort] += own * innovations[i];
        pulls[i] = weights[cohort] * own - movingAverages[k] * pulls[i + WALKS];
      }
      total += weights[cohort] * squares[cohort] + 2 * WALKS * logVolatilities[cohort];
    }
    return total;
  }

  /** With a moving average, this also changes `matrix` to the coordinates of {@link filterBlocks}. */
  protected override addSteps(
    scales: WalkScales,
    slopes: Float64Array,
    matrix: BandedMatrix,
  ): void {
    const { values, halfWidth } = matrix;
    const { trends, movingAverages, precision, weights } = scales;
    if (this.form.movingAverage) filterBlocks(matrix, movingAverages);
    // The first cohort's prior is added later as if m were 0, so this adds the difference.
    movingAverages.forEach((m, k) =>
      matrix.add(k, k, m * (2 + m) * (slopes[k] / this.firstSds[k]) ** 2),
    );
    /** An innovation's coefficients on a walk's values, newest first. The first has no trend. */
    const coefficients = (k: number, cohort: number): number[] =>
      this.form.trend && cohort > 1 ? [1, -1 - trends[k], trends[k]] : [1, -1];
    for (const [k, l] of this.linkedWalks()) {
      let [rows, columns]: number[][] = [];
      for (let cohort = 1; cohort < this.cohortCount; cohort++) {
        if (cohort < 3) [rows, columns] = [coefficients(k, cohort), coefficients(l, cohort)];
        const weight = weights[cohort] * precision[k * WALKS + l];
        for (let a = 0, i = cohort * WALKS + k; a < rows.length; a++, i -= WALKS) {
          for (let b = 0, j = cohort * WALKS + l; b < columns.length; b++, j -= WALKS) {
            if (j > i) continue;
            values[(i + 1) * halfWidth + j] +=
              weight * rows[a] * columns[b] * slopes[i] * slopes[j];
          }
        }
      }
    }
  }
}
