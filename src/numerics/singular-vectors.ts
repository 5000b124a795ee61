import { Matrix, QrDecomposition, SingularValueDecomposition } from 'ml-matrix';
import { sum } from './vectors.js';

/** These are shares of a matrix's largest entry. */
const ROUNDING = 1e-13;
const RIDGE = 1e-18;
/** Each rank that a matrix lacks can make a singular value 1e-16 of the last. This many are safe. */
const SAFE_LACK = 5;

/**
 * The library never ends if a singular value underflows, as many repeated rows can make one do.
 * Such a matrix gets a tiny multiple of the identity under it, which changes no right singular vector.
 */
function safeToDecompose(matrix: Matrix): Matrix {
  const largest = Math.max(matrix.max(), -matrix.min());
  const tall = matrix.rows < matrix.columns ? matrix.transpose() : matrix;
  const pivots = new QrDecomposition(tall).upperTriangularMatrix.diag();
  const lack = pivots.filter((pivot) => !(Math.abs(pivot) > ROUNDING * largest)).length;
  if (lack <= SAFE_LACK) return matrix;
  const ridge = Matrix.eye(matrix.columns).mul(RIDGE * largest);
  return new Matrix([...matrix.to2DArray(), ...ridge.to2DArray()]);
}

/**
 * The first `count` right singular vectors of the matrix with these rows, which is not centred.
 * Each has length 1, and a sum that is not negative.
 */
export function singularVectors(rows: readonly ArrayLike<number>[], count: number): Float64Array[] {
  const matrix = new Matrix(rows.map((row) => Array.from(row)));
  const vectors = new SingularValueDecomposition(safeToDecompose(matrix), {
    autoTranspose: true,
    computeLeftSingularVectors: false,
  }).rightSingularVectors;
  return Array.from({ length: Math.min(count, matrix.rows, matrix.columns) }, (_, k) => {
    const vector = Float64Array.from(vectors.getColumn(k));
    return sum(vector) < 0 ? vector.map((value) => -value) : vector;
  });
}
