import type { BandedCholesky } from '../../numerics/banded.js';
import { symmetric } from '../../numerics/dense.js';

// A block is a square matrix, stored row by row.

/** target ← target − ab′, for blocks of this size. */
function subtractProduct(
  target: Float64Array,
  a: Float64Array,
  b: Float64Array,
  size: number,
): void {
  for (let i = 0; i < size; i++) {
    // Two columns at a time halve the reads of a.
    for (let j = 0; j < size; j += 2) {
      const [row, first, second] = [i * size, j * size, Math.min(j + 1, size - 1) * size];
      let firstTotal = 0;
      let secondTotal = 0;
      for (let k = 0; k < size; k++) {
        const entry = a[row + k];
        firstTotal += entry * b[first + k];
        secondTotal += entry * b[second + k];
      }
      target[row + j] -= firstTotal;
      if (j + 1 < size) target[row + j + 1] -= secondTotal;
    }
  }
}

function transposed(block: Float64Array, size: number): Float64Array {
  const result = new Float64Array(block.length);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) result[j * size + i] = block[i * size + j];
  }
  return result;
}

/** The best linear prediction of a vector from the vectors before it. */
export class VectorPredictor {
  /** The Cholesky factor of the covariance of its error. */
  readonly errorFactor: BandedCholesky;

  /** `weights` has one block for each earlier vector, the latest first. */
  constructor(
    readonly size: number,
    readonly weights: readonly Float64Array[],
    readonly errorCovariance: Float64Array,
    errorFactor?: BandedCholesky,
  ) {
    this.errorFactor =
      errorFactor ?? symmetric(size, (i, j) => errorCovariance[i * size + j]).cholesky();
  }

  /** Adds to `target` the prediction of the vector after `history`, taking any before it as zero. */
  addPrediction(target: Float64Array, history: readonly Float64Array[]): Float64Array {
    const { size, weights } = this;
    for (let lag = 0; lag < history.length; lag++) {
      const block = weights[lag];
      const earlier = history[history.length - 1 - lag];
      for (let i = 0; i < size; i++) {
        const row = i * size;
        let total = 0;
        for (let k = 0; k < size; k++) total += block[row + k] * earlier[k];
        target[i] += total;
      }
    }
    return target;
  }

  /** The same predictor, for histories of at most `length` vectors. It takes less memory. */
  shortened(length: number): VectorPredictor {
    const { size, weights, errorCovariance, errorFactor } = this;
    return new VectorPredictor(size, weights.slice(0, length), errorCovariance, errorFactor);
  }

  /**
   * The predictor from one vector more, by Whittle's recursion. `covariances` holds the blocks at
   * lags 0, 1, … of a stationary series. They must be symmetric: the series then looks the same
   * backwards, and one set of weights serves both directions.
   */
  extended(covariances: readonly Float64Array[]): VectorPredictor {
    const { size, weights, errorFactor } = this;
    const order = weights.length;
    const unexplained = covariances[order + 1].slice();
    weights.forEach((block, lag) => {
      subtractProduct(unexplained, block, covariances[order - lag], size);
    });
    const partial = unexplained.slice();
    for (let i = 0; i < size; i++) errorFactor.solve(partial.subarray(i * size, (i + 1) * size));

    const corrected = weights.map((block, lag) => {
      const copy = block.slice();
      subtractProduct(copy, partial, transposed(weights[order - 1 - lag], size), size);
      return copy;
    });
    const errorCovariance = this.errorCovariance.slice();
    subtractProduct(errorCovariance, partial, unexplained, size);
    return new VectorPredictor(size, [...corrected, partial], errorCovariance);
  }
}

/** The predictors of each vector of a stationary series from all those before it, in turn. */
export function* predictors(covariances: readonly Float64Array[]): Generator<VectorPredictor> {
  let predictor = new VectorPredictor(Math.sqrt(covariances[0].length), [], covariances[0]);
  yield predictor;
  while (predictor.weights.length + 1 < covariances.length) {
    predictor = predictor.extended(covariances);
    yield predictor;
  }
}
