// The few directions in which the posterior is much wider (or narrower) than its banded approximation: the
// components trading places over a run of cohorts, or φ giving way to a misfit that all cohorts share.

import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { dot, range, variance } from '../../../numerics/vectors.js';

/** A direction in standard coordinates. Those of one set are orthonormal. */
export interface Stretch {
  direction: Float64Array;
  /** The posterior's variance along it, where the approximation has 1. */
  variance: number;
}

/** One draw in standard coordinates. */
export interface Evidence {
  standard: Float64Array;
  /** The draw plus its gradient. It is 0 as far as the approximation holds, so it has little noise. */
  misfit: Float64Array;
}

const CANDIDATES = 16;
const MOST_STRETCHES = 8;
const SMALLEST_RATIO = 1.7;
const POWER_STEPS = 3;

/** x ← x + weight·direction. */
function addAlong(x: Float64Array, weight: number, direction: Float64Array): void {
  for (let i = 0; i < x.length; i++) x[i] += weight * direction[i];
}

/** Multiplies the part of x along each stretch by `factor` of its variance. */
export function stretch(
  x: Float64Array,
  stretches: readonly Stretch[],
  factor: (variance: number) => number,
): void {
  for (const { direction, variance } of stretches) {
    addAlong(x, (factor(variance) - 1) * dot(direction, x), direction);
  }
}

function combination(vectors: readonly Float64Array[], weights: ArrayLike<number>): Float64Array {
  const total = new Float64Array(vectors[0].length);
  vectors.forEach((vector, i) => addAlong(total, weights[i], vector));
  return total;
}

function centred(rows: readonly Float64Array[]): Float64Array[] {
  const mean = combination(
    rows,
    rows.map(() => 1 / rows.length),
  );
  return rows.map((row) => row.map((value, i) => value - mean[i]));
}

/** Gram–Schmidt, in place. Vectors that add nothing new are dropped. */
function orthonormal(vectors: readonly Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const vector of vectors) {
    const before = dot(vector, vector);
    for (const earlier of basis) addAlong(vector, -dot(earlier, vector), earlier);
    const after = dot(vector, vector);
    if (after > 1e-12 * before) basis.push(vector.map((value) => value / Math.sqrt(after)));
  }
  return basis;
}

/** Finds the main directions of the misfit by power iteration, and keeps those that are furthest off. */
export function findStretches(evidence: readonly Evidence[]): Stretch[] {
  if (evidence.length < 2 * CANDIDATES) return [];
  const misfits = centred(evidence.map((each) => each.misfit));
  let basis = range(0, CANDIDATES - 1).map(
    (i) => misfits[Math.floor((i * misfits.length) / CANDIDATES)],
  );
  for (let step = 0; step < POWER_STEPS; step++) {
    basis = orthonormal(
      basis.map((vector) =>
        combination(
          misfits,
          misfits.map((row) => dot(row, vector)),
        ),
      ),
    );
  }
  if (basis.length === 0) return [];
  const scores = new Matrix(
    evidence.map(({ standard }) => basis.map((vector) => dot(standard, vector))),
  ).center('column');
  const covariance = scores
    .transpose()
    .mmul(scores)
    .div(evidence.length - 1);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(covariance, {
    assumeSymmetric: true,
  });
  return realEigenvalues
    .map((spread, k) => {
      const direction = combination(basis, eigenvectorMatrix.getColumn(k));
      const slopes = evidence.map(
        (each) => dot(each.misfit, direction) - dot(each.standard, direction),
      );
      // For a Gaussian this is the spread. Along a ridge that bends it is less, as steps must be.
      return { direction, variance: Math.sqrt(spread / variance(slopes)) };
    })
    .filter((each) => Math.abs(Math.log(each.variance)) > Math.log(SMALLEST_RATIO))
    .sort((a, b) => Math.abs(Math.log(b.variance)) - Math.abs(Math.log(a.variance)))
    .slice(0, MOST_STRETCHES);
}
