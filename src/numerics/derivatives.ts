// Derivatives by central differences.
import { Box } from './optimise-box.js';

/** The step either side of a coordinate, which balances truncation against rounding. */
function stepAt(value: number): number {
  return 1e-6 * Math.max(1, Math.abs(value));
}

/** Two points of the box just either side of `x` along coordinate `i`. */
function straddle(x: Float64Array, i: number, box: Box): Float64Array[] {
  return [-stepAt(x[i]), stepAt(x[i])].map((shift) => {
    const point = x.slice();
    point[i] = box.clamp(x[i] + shift, i);
    return point;
  });
}

/** The gradient of a function that can be evaluated anywhere. It is not finite where `f` is not. */
export function gradientOf(f: (x: number[]) => number, x: readonly number[]): number[] {
  return x.map((value, i) => {
    const step = stepAt(value);
    return (f(x.with(i, value + step)) - f(x.with(i, value - step))) / (2 * step);
  });
}

/** The gradient where f(x) is `value`. It is one-sided at the edge of the box, or of where `f` is finite. */
export function gradientInBox(
  f: (x: Float64Array) => number,
  x: Float64Array,
  value: number,
  box: Box,
): Float64Array {
  return x.map((_, i) => {
    const [[from, low], [to, high]] = straddle(x, i, box).map((point) => {
      const there = f(point);
      return Number.isFinite(there) ? [point[i], there] : [x[i], value];
    });
    return to > from ? (high - low) / (to - from) : 0;
  });
}

/** The derivatives of all of a function's values: one column for each coordinate. */
export function jacobian(
  f: (x: Float64Array) => ArrayLike<number>,
  x: Float64Array,
  box = new Box({}),
): Float64Array[] {
  return Array.from(x, (_, i) => {
    const [below, above] = straddle(x, i, box);
    const [low, high] = [f(below), f(above)];
    const column = new Float64Array(low.length);
    const width = above[i] - below[i];
    if (width > 0) for (let k = 0; k < column.length; k++) column[k] = (high[k] - low[k]) / width;
    return column;
  });
}

/** Minus the second derivatives of `f` at `x`, entry by entry, with a step for each coordinate. */
export function curvatureOf(
  f: (x: number[]) => number,
  x: readonly number[],
  steps: readonly number[],
): (i: number, j: number) => number {
  return (i, j) => {
    const at = (alongI: number, alongJ: number): number => {
      const point = [...x];
      point[i] += alongI * steps[i];
      point[j] += alongJ * steps[j];
      return f(point);
    };
    return (at(1, -1) + at(-1, 1) - at(1, 1) - at(-1, -1)) / (4 * steps[i] * steps[j]);
  };
}
