import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { sum } from './vectors.js';

/**
 * The first `count` right singular vectors of the matrix with these rows, which is not centred.
 * Each has length 1, and a sum that is not negative.
 */
export function singularVectors(rows: readonly ArrayLike<number>[], count: number): Float64Array[] {
  const matrix = new Matrix(rows.map((row) => Array.from(row)));
  const vectors = new SingularValueDecomposition(matrix, {
    autoTranspose: true,
    computeLeftSingularVectors: false,
  }).rightSingularVectors;
  return Array.from({ length: Math.min(count, matrix.rows, matrix.columns) }, (_, k) => {
    const vector = Float64Array.from(vectors.getColumn(k));
    return sum(vector) < 0 ? vector.map((value) => -value) : vector;
  });
}
