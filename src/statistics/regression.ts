import { inverseOf } from '../numerics/dense.js';
import { dot } from '../numerics/vectors.js';

/** A linear regression by least squares. */
export interface Regression {
  coefficients: Float64Array;
  standardErrors: number[];
  residuals: number[];
}

/** Regresses `y` on a few columns. Undefined if they are collinear. */
export function regress(
  y: readonly number[],
  columns: readonly ArrayLike<number>[],
): Regression | undefined {
  const inverse = inverseOf(columns.length, (i, j) => dot(columns[i], columns[j]));
  if (!inverse) return undefined;
  const coefficients = inverse.multiply(columns.map((column) => dot(column, y)));
  const residuals = y.map((value, t) =>
    columns.reduce((rest, column, k) => rest - coefficients[k] * column[t], value),
  );
  const variance = dot(residuals, residuals) / (y.length - columns.length);
  const standardErrors = columns.map((_, k) => Math.sqrt(variance * inverse.get(k, k)));
  return { coefficients, standardErrors, residuals };
}
