// The MAP under a parametric shape prior, whose penalty is not quadratic in the rates.
import type { CurveShape } from './curves.js';
import { posteriorOf } from './posterior.js';
import { withCurves, type LexisWeights, type Problem } from './problem.js';

/** The search ends when no cell moves further than this, on the model's scale. */
const TOLERANCE = 1e-5;
const MOST_STEPS = 100;

/**
 * The curve nearest to each year of the MAP surface, by the method of Gauss and Newton. With the
 * family replaced by its tangent at each year's curve, the posterior is normal. Each step solves
 * that, and fits the curves again to the solution.
 */
export function nearestCurves(
  start: Problem,
  weights: Required<LexisWeights>,
): { curves: CurveShape[]; converged: boolean } {
  const { ages, observedYears, settings, profile } = start;
  const { family, curves: first } = start.parametric!;
  const years = observedYears + settings.forecastYears;
  let curves = Array.from({ length: years }, (_, t) => first[Math.min(t, observedYears - 1)]);
  let trend: Float64Array | undefined;
  let [share, lastMove] = [1, Infinity];
  for (let step = 0; step < MOST_STEPS; step++) {
    const { mean, shocks } = posteriorOf(withCurves(start, family, curves), weights, { years });
    const solved = mean.map(
      (value, i) => value - (shocks?.[Math.floor(i / ages)] ?? 0) * profile[i % ages],
    );
    const before = trend;
    if (before) {
      const move = solved.reduce(
        (most, value, i) => Math.max(most, Math.abs(value - before[i])),
        0,
      );
      if (move < TOLERANCE) return { curves, converged: true };
      // Whole steps can overshoot, and then swing to and fro.
      share = move < lastMove ? Math.min(1, 1.2 * share) : Math.max(0.1, share / 2);
      lastMove = move;
    }
    const next = before?.map((value, i) => value + share * (solved[i] - value)) ?? solved;
    curves = curves.map((curve, t) =>
      family.nearest(next.subarray(t * ages, (t + 1) * ages), curve),
    );
    trend = next;
  }
  return { curves, converged: false };
}
