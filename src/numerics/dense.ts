// Small symmetric matrices. They are banded ones whose band is the whole matrix.
import { BandedCholesky, BandedMatrix } from './banded.js';

/** The symmetric matrix with these entries, which are asked for where j ≤ i. By default, zeros. */
export function symmetric(size: number, entry?: (i: number, j: number) => number): BandedMatrix {
  const matrix = new BandedMatrix(size, Math.max(0, size - 1));
  if (!entry) return matrix;
  for (let i = 0; i < size; i++) for (let j = 0; j <= i; j++) matrix.add(i, j, entry(i, j));
  return matrix;
}

/** A copy of a matrix, with `amount(i)` added to each entry (i, i). */
export function plusDiagonal(matrix: BandedMatrix, amount: (i: number) => number): BandedMatrix {
  const total = new BandedMatrix(matrix.size, matrix.halfWidth);
  total.values.set(matrix.values);
  for (let i = 0; i < total.size; i++) total.add(i, i, amount(i));
  return total;
}

/** The Cholesky factor of a matrix, or undefined unless it is positive definite. */
export function factorOf(matrix: BandedMatrix): BandedCholesky | undefined {
  const factor = new BandedCholesky(matrix.size, matrix.halfWidth);
  return factor.factorise(matrix) ? factor : undefined;
}

/** The inverse of the symmetric matrix with these entries, or undefined unless it is positive definite. */
export function inverseOf(
  size: number,
  entry: (i: number, j: number) => number,
): BandedMatrix | undefined {
  return factorOf(symmetric(size, entry))?.inverseInBand();
}

/**
 * The coefficients of a ridge regression: the b of (X′X + diag(penalty))b = X′y, where `products`
 * is X′X and `right` is X′y. Throws unless that matrix is positive definite.
 */
export function solveNormalEquations(
  products: BandedMatrix,
  right: ArrayLike<number>,
  penalty: (i: number) => number,
): Float64Array {
  return plusDiagonal(products, penalty).cholesky().solve(new Float64Array(right));
}

/** Row `i` of a dense Cholesky factor, up to its diagonal. It is a view, not a copy. */
export function factorRow({ values, halfWidth }: BandedCholesky, i: number): Float64Array {
  return values.subarray((i + 1) * halfWidth, (i + 1) * halfWidth + i + 1);
}

/** The dense factor whose rows follow one another in `rows`. It can multiply, but not solve. */
export function factorFromRows(size: number, rows: Float64Array): BandedCholesky {
  const factor = new BandedCholesky(size, size - 1);
  for (let i = 0, at = 0; i < size; at += ++i)
    factorRow(factor, i).set(rows.subarray(at, at + i + 1));
  return factor;
}
