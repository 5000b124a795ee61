import { factorOf, plusDiagonal, symmetric } from './dense.js';
import { jacobian } from './derivatives.js';
import { Box, type SearchOptions } from './optimise-box.js';
import { dot } from './vectors.js';

/** The result of {@link leastSquares}. */
export interface LeastSquares {
  readonly x: Float64Array;
  readonly sumOfSquares: number;
  /** False if the search ran out of iterations, or met no finite value or slope. */
  readonly converged: boolean;
}

/**
 * The parameters that minimise the sum of squared residuals, within bounds, by the method of
 * Levenberg and Marquardt with numerical derivatives. `residuals` returns a new array each time.
 */
export function leastSquares(
  residuals: (x: Float64Array) => ArrayLike<number>,
  start: ArrayLike<number>,
  options: SearchOptions = {},
): LeastSquares {
  const { tolerance = 1e-10, maxIterations = 200 } = options;
  const box = new Box(options);
  const at = (x: Float64Array): { x: Float64Array; errors: ArrayLike<number>; squares: number } => {
    const errors = residuals(x);
    return { x, errors, squares: dot(errors, errors) };
  };
  let best = at(Float64Array.from(start, (value, i) => box.clamp(value, i)));
  let damping = 1e-3;
  let converged = false;
  for (let iteration = 0; iteration < maxIterations && !converged; iteration++) {
    const columns = jacobian(residuals, best.x, box);
    const gradient = Float64Array.from(columns, (column) => dot(column, best.errors));
    if (!gradient.every(Number.isFinite)) break;
    const stepFor = dampedSteps(columns, gradient, box.free(best.x, gradient));
    const earlier = best;
    while (best === earlier && damping < 1e12) {
      const trial = at(box.move(best.x, stepFor(damping), 1));
      if (trial.squares < best.squares) best = trial;
      damping = best === earlier ? damping * 6 : Math.max(1e-12, damping / 4);
    }
    converged = earlier.squares - best.squares <= tolerance * earlier.squares;
  }
  return { x: best.x, sumOfSquares: best.squares, converged };
}

/** The solution of (J′J + damping·diag J′J) step = −J′r in the free coordinates, for any damping. */
function dampedSteps(
  columns: readonly Float64Array[],
  gradient: Float64Array,
  free: readonly number[],
): (damping: number) => Float64Array {
  const products = symmetric(free.length, (a, b) => dot(columns[free[a]], columns[free[b]]));
  return (damping) => {
    const factor = factorOf(plusDiagonal(products, (a) => damping * (products.get(a, a) || 1)));
    const step = new Float64Array(gradient.length);
    if (!factor) return step;
    const solved = factor.solve(Float64Array.from(free, (i) => -gradient[i]));
    free.forEach((i, a) => (step[i] = solved[a]));
    return step;
  };
}
