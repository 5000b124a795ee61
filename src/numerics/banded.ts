// Both classes store the lower band row by row: entry (i, j), for i − halfWidth ≤ j ≤ i, is at
// (i + 1)·halfWidth + j. dense.ts makes the matrices whose band is all of them.

/** A symmetric matrix that is zero more than `halfWidth` places from its diagonal. */
export class BandedMatrix {
  /** The entries on and below the diagonal that lie in the band. */
  readonly values: Float64Array;

  constructor(
    /** The number of rows, and of columns. */
    readonly size: number,
    /** The number of diagonals on each side of the main one. */
    readonly halfWidth: number,
  ) {
    this.values = new Float64Array(size * (halfWidth + 1));
  }

  /** Entry (i, j). */
  get(i: number, j: number): number {
    return Math.abs(i - j) > this.halfWidth ? 0 : this.values[this.position(i, j)];
  }

  /** Adds to entry (i, j), which is also entry (j, i). */
  add(i: number, j: number, value: number): void {
    if (Math.abs(i - j) > this.halfWidth) throw new RangeError(`(${i}, ${j}) is outside the band.`);
    this.values[this.position(i, j)] += value;
  }

  /** Adds `weight`·vv′, for a vector v that holds `coefficients` at `indices` and 0 elsewhere. */
  addOuter(indices: ArrayLike<number>, coefficients: ArrayLike<number>, weight: number): void {
    for (let a = 0; a < indices.length; a++) {
      for (let b = 0; b <= a; b++) {
        this.add(indices[a], indices[b], weight * coefficients[a] * coefficients[b]);
      }
    }
  }

  /** The product Ax, written to `out`, which must not be `x`. */
  multiply(x: ArrayLike<number>, out: Float64Array = new Float64Array(this.size)): Float64Array {
    const { size, halfWidth, values } = this;
    for (let i = 0; i < size; i++) {
      const row = (i + 1) * halfWidth;
      let total = values[row + i] * x[i];
      for (let j = Math.max(0, i - halfWidth); j < i; j++) {
        total += values[row + j] * x[j];
        out[j] += values[row + j] * x[i];
      }
      out[i] = total;
    }
    return out;
  }

  /** The Cholesky factor. Throws unless the matrix is positive definite. */
  cholesky(): BandedCholesky {
    const factor = new BandedCholesky(this.size, this.halfWidth);
    if (!factor.factorise(this)) throw new Error('The matrix is not positive definite.');
    return factor;
  }

  private position(i: number, j: number): number {
    return (Math.max(i, j) + 1) * this.halfWidth + Math.min(i, j);
  }
}

/** The lower triangular L of A = LL′, for a banded A. Its solves work in place. */
export class BandedCholesky {
  /** The entries of L that lie in the band. */
  readonly values: Float64Array;
  private readonly inverseDiagonal: Float64Array;

  constructor(
    /** The number of rows, and of columns. */
    readonly size: number,
    /** The number of diagonals below the main one. */
    readonly halfWidth: number,
  ) {
    this.values = new Float64Array(size * (halfWidth + 1));
    this.inverseDiagonal = new Float64Array(size);
  }

  /** Becomes the factor of a matrix of the same band. False if that is not positive definite. */
  factorise(matrix: BandedMatrix): boolean {
    const { size, halfWidth, values, inverseDiagonal } = this;
    for (let i = 0; i < size; i++) {
      const row = (i + 1) * halfWidth;
      const first = Math.max(0, i - halfWidth);
      let pivot = matrix.values[row + i];
      for (let j = first; j < i; j++) {
        const other = (j + 1) * halfWidth;
        let entry = matrix.values[row + j];
        for (let k = first; k < j; k++) entry -= values[row + k] * values[other + k];
        entry *= inverseDiagonal[j];
        values[row + j] = entry;
        pivot -= entry * entry;
      }
      if (!(pivot > 0 && pivot < Infinity)) return false;
      values[row + i] = Math.sqrt(pivot);
      inverseDiagonal[i] = 1 / values[row + i];
    }
    return true;
  }

  /** x ← L⁻¹x. */
  solveLower(x: Float64Array): Float64Array {
    const { size, halfWidth, values, inverseDiagonal } = this;
    for (let i = 0; i < size; i++) {
      const row = (i + 1) * halfWidth;
      let rest = x[i];
      for (let j = Math.max(0, i - halfWidth); j < i; j++) rest -= values[row + j] * x[j];
      x[i] = rest * inverseDiagonal[i];
    }
    return x;
  }

  /** x ← L′⁻¹x. This turns standard normal draws into a draw with precision A. */
  solveUpper(x: Float64Array): Float64Array {
    const { size, halfWidth, values, inverseDiagonal } = this;
    for (let i = size - 1; i >= 0; i--) {
      const row = (i + 1) * halfWidth;
      const solved = x[i] * inverseDiagonal[i];
      x[i] = solved;
      for (let j = Math.max(0, i - halfWidth); j < i; j++) x[j] -= values[row + j] * solved;
    }
    return x;
  }

  /** x ← A⁻¹x. */
  solve(x: Float64Array): Float64Array {
    return this.solveUpper(this.solveLower(x));
  }

  /** x ← Lx. This turns standard normal draws into a draw with covariance A. */
  multiplyLower(x: Float64Array): Float64Array {
    const { size, halfWidth, values } = this;
    for (let i = size - 1; i >= 0; i--) {
      const row = (i + 1) * halfWidth;
      let total = 0;
      for (let j = Math.max(0, i - halfWidth); j <= i; j++) total += values[row + j] * x[j];
      x[i] = total;
    }
    return x;
  }

  /** x ← L′x. */
  multiplyUpper(x: Float64Array): Float64Array {
    const { size, halfWidth, values } = this;
    for (let i = 0; i < size; i++) {
      const row = (i + 1) * halfWidth;
      const entry = x[i];
      for (let j = Math.max(0, i - halfWidth); j < i; j++) x[j] += values[row + j] * entry;
      x[i] = values[row + i] * entry;
    }
    return x;
  }

  /** ln det A. */
  logDeterminant(): number {
    let total = 0;
    for (let i = 0; i < this.size; i++) total -= 2 * Math.log(this.inverseDiagonal[i]);
    return total;
  }

  /** The entries of A⁻¹ that lie inside the band, by Takahashi's recursion. */
  inverseInBand(): BandedMatrix {
    const { size, halfWidth, values, inverseDiagonal } = this;
    const inverse = new BandedMatrix(size, halfWidth);
    const known = inverse.values;
    const column = new Float64Array(size);
    const product = new Float64Array(size);
    for (let j = size - 1; j >= 0; j--) {
      const last = Math.min(size - 1, j + halfWidth);
      // The part of A⁻¹ already known, times column j of L: row by row, as it is stored.
      for (let i = j + 1; i <= last; i++) {
        const row = (i + 1) * halfWidth;
        const entry = (column[i] = values[row + j]);
        let total = known[row + i] * entry;
        for (let k = j + 1; k < i; k++) {
          total += known[row + k] * column[k];
          product[k] += known[row + k] * entry;
        }
        product[i] = total;
      }
      let diagonal = inverseDiagonal[j];
      for (let i = j + 1; i <= last; i++) {
        const entry = -product[i] * inverseDiagonal[j];
        known[(i + 1) * halfWidth + j] = entry;
        diagonal -= column[i] * entry;
      }
      known[(j + 1) * halfWidth + j] = diagonal * inverseDiagonal[j];
    }
    return inverse;
  }
}
