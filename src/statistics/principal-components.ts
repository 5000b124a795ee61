import { SingularValueDecomposition } from 'ml-matrix';
import { dot, mean, sum } from '../numerics/vectors.js';

/** Rows of numbers as their mean, plus a few patterns, each times a score. */
export interface PrincipalComponents {
  centre: number[];
  /** Orthogonal, of length 1, the most important first. Each is signed to sum to 0 or more. */
  patterns: number[][];
  /** For each pattern, its score in each row. */
  scores: number[][];
  /** Each pattern's share of the variance about the mean. */
  shares: number[];
}

/** The first `count` principal components of some rows, or as many as the rows have. */
export function principalComponents(
  rows: readonly (readonly number[])[],
  count: number,
): PrincipalComponents {
  const centre = rows[0].map((_, i) => mean(rows.map((row) => row[i])));
  const deviations = rows.map((row) => row.map((value, i) => value - centre[i]));
  const svd = new SingularValueDecomposition(deviations, { autoTranspose: true });
  const rounding = 1e-10 * Math.hypot(...centre);
  const sizes = svd.diagonal.slice(0, count).filter((size) => size > rounding);
  const patterns = sizes.map((_, k) => {
    const pattern = svd.rightSingularVectors.getColumn(k);
    return sum(pattern) < 0 ? pattern.map((value) => -value) : pattern;
  });
  return {
    centre,
    patterns,
    scores: patterns.map((pattern) => deviations.map((row) => dot(row, pattern))),
    shares: sizes.map((size) => size ** 2 / dot(svd.diagonal, svd.diagonal)),
  };
}
