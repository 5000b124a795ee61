import { BandedMatrix } from '../../numerics/banded.js';
import { range, sum } from '../../numerics/vectors.js';

/** The penalties that are tried, from 0.01 to 1,000. */
const PENALTIES = range(-4, 6).map((step) => 10 ** (step / 2));

/** Whittaker's smoother: each curve z minimises Σ(y − z)² + penalty·Σ(second difference of z)². */
export function whittaker(
  curves: readonly (readonly number[])[],
  penalty: number,
): { smoothed: number[][]; degreesOfFreedom: number } {
  const width = curves[0].length;
  const system = new BandedMatrix(width, 2);
  for (let i = 0; i < width; i++) system.add(i, i, 1);
  for (let i = 2; i < width; i++) system.addOuter([i - 2, i - 1, i], [1, -2, 1], penalty);
  const factor = system.cholesky();
  const hat = factor.inverseInBand();
  return {
    smoothed: curves.map((curve) => Array.from(factor.solve(Float64Array.from(curve)))),
    degreesOfFreedom: sum(curves[0].map((_, i) => hat.get(i, i))),
  };
}

/** The one penalty for all the curves that generalised cross-validation prefers. */
export function crossValidatedPenalty(curves: readonly (readonly number[])[]): number {
  const scores = PENALTIES.map((penalty) => {
    const { smoothed, degreesOfFreedom } = whittaker(curves, penalty);
    const squares = curves.flatMap((curve, t) => curve.map((y, i) => (y - smoothed[t][i]) ** 2));
    return sum(squares) / (curves[0].length - degreesOfFreedom) ** 2;
  });
  return PENALTIES[scores.reduce((best, score, k) => (score < scores[best] ? k : best), 0)];
}
