import { singularVectors } from '../numerics/singular-vectors.js';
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
  const rounding = 1e-20 * dot(centre, centre);
  const kept = singularVectors(deviations, count)
    .map((pattern) => ({ pattern, score: deviations.map((row) => dot(row, pattern)) }))
    .filter(({ score }) => dot(score, score) > rounding);
  const total = sum(deviations.map((row) => dot(row, row)));
  return {
    centre,
    patterns: kept.map(({ pattern }) => Array.from(pattern)),
    scores: kept.map(({ score }) => score),
    shares: kept.map(({ score }) => dot(score, score) / total),
  };
}
