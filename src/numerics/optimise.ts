import { gradientInBox } from './derivatives.js';
import { Box, type SearchOptions } from './optimise-box.js';
import { dot } from './vectors.js';

export type { SearchOptions } from './optimise-box.js';
export { leastSquares, type LeastSquares } from './optimise-least-squares.js';
export { minimiseScalar, type ScalarMinimum } from './optimise-scalar.js';

/** Where a search ended. */
export interface Minimum {
  readonly x: Float64Array;
  readonly value: number;
  /** False if the search ran out of iterations, or met no finite value or slope. */
  readonly converged: boolean;
}

/** The options of {@link minimise}. */
export interface MinimiseOptions extends SearchOptions {
  /** The gradient at the point where `f` was last called. By default, central differences. */
  readonly gradient?: (x: Float64Array) => Float64Array;
}

type Objective = (x: Float64Array) => number;

/**
 * A local minimum of a smooth function, by BFGS projected on to the bounds. Scale the coordinates
 * so that a change of 1 in each is moderate. `f` may return Infinity or NaN where it is undefined.
 */
export function minimise(
  f: (x: Float64Array) => number,
  start: ArrayLike<number>,
  options: MinimiseOptions = {},
): Minimum {
  const { tolerance = 1e-10, maxIterations = 200 } = options;
  const box = new Box(options);
  let x = Float64Array.from(start, (value, i) => box.clamp(value, i));
  let value = f(x);
  if (!Number.isFinite(value)) return { x, value, converged: false };
  const gradientAt = options.gradient ?? ((point) => gradientInBox(f, point, value, box));
  let gradient = gradientAt(x);
  let free = box.free(x, gradient);
  const curvature = new InverseHessian(x.length);
  let smallSteps = 0;

  for (let iteration = 0; iteration < maxIterations && !gradient.some(Number.isNaN); iteration++) {
    const next = backtrack(f, box, x, value, gradient, curvature.descent(gradient, free));
    if (!next) {
      if (curvature.isFresh) return { x, value, converged: true };
      curvature.reset();
      continue;
    }
    smallSteps = value - next.value <= tolerance * (Math.abs(value) + 1e-8) ? smallSteps + 1 : 0;
    const step = next.x.map((coordinate, i) => coordinate - x[i]);
    ({ x, value } = next);
    if (smallSteps === 2) return { x, value, converged: true };

    const [earlierGradient, earlierFree] = [gradient, free];
    gradient = gradientAt(x);
    free = box.free(x, gradient);
    if (String(free) !== String(earlierFree)) curvature.reset();
    const change = new Float64Array(x.length);
    for (const i of free) change[i] = gradient[i] - earlierGradient[i];
    curvature.update(step, change);
  }
  return { x, value, converged: false };
}

/** The longest of ever shorter steps that meets Armijo's condition, if any does. */
function backtrack(
  f: Objective,
  box: Box,
  from: Float64Array,
  startValue: number,
  gradient: Float64Array,
  direction: Float64Array,
): { x: Float64Array; value: number } | undefined {
  for (let length = 1; length > 1e-10; length *= 0.3) {
    const x = box.move(from, direction, length);
    let promised = 0;
    for (let i = 0; i < x.length; i++) promised += gradient[i] * (x[i] - from[i]);
    if (!(promised < 0)) continue;
    const value = f(x);
    if (Number.isFinite(value) && value < startValue + 1e-4 * promised) return { x, value };
  }
  return undefined;
}

/** The BFGS estimate of the inverse of the matrix of second derivatives. */
class InverseHessian {
  private rows: Float64Array[] = [];

  constructor(private readonly size: number) {}

  get isFresh(): boolean {
    return this.rows.length === 0;
  }

  reset(): void {
    this.rows = [];
  }

  /** The quasi-Newton step in the free coordinates. At first, a step downhill of length 1. */
  descent(gradient: Float64Array, free: readonly number[]): Float64Array {
    const slope = new Float64Array(this.size);
    for (const i of free) slope[i] = gradient[i];
    const norm = Math.hypot(...slope) || 1;
    const step = new Float64Array(this.size);
    for (const i of free) step[i] = this.isFresh ? -slope[i] / norm : -dot(this.rows[i], slope);
    return step;
  }

  /** Learns from a step and the change that it made to the gradient. */
  update(step: Float64Array, change: Float64Array): void {
    const bend = dot(step, change);
    if (!(bend > 1e-10 * Math.hypot(...step) * Math.hypot(...change))) return this.reset();
    if (this.isFresh) {
      const scale = bend / dot(change, change);
      this.rows = Array.from(step, (_, i) => step.map((_, j) => (i === j ? scale : 0)));
    }
    const image = this.rows.map((row) => dot(row, change));
    const weight = 1 + dot(image, change) / bend;
    this.rows.forEach((row, i) => {
      for (let j = 0; j < row.length; j++) {
        row[j] += (weight * step[i] * step[j] - image[i] * step[j] - step[i] * image[j]) / bend;
      }
    });
  }
}
