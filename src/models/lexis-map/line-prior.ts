// The prior of global linearity: w₃ times each age's residual sum of squares about one straight line
// through all the years, over the variance of its observed series. That is w₃ times the number of
// years times 1 − R², with the denominator of R² held at its observed value.
//
// Its precision is a diagonal less WW′, where W has two columns an age: the level and the slope of
// the line. The diagonal joins the banded matrix B, and Woodbury's identity deals with the rest.
import type { BandedCholesky } from '../../numerics/banded.js';
import { factorRow, symmetric } from '../../numerics/dense.js';
import type { Layout } from './precision.js';
import type { Problem } from './problem.js';

/** What turns the banded matrix B into the whole precision A = B − WW′. */
export interface LineCorrection {
  /** Vectors z for which A⁻¹ = B⁻¹ + Σzz′. */
  directions: Float64Array[];
  /** ln det A − ln det B. */
  logDeterminant: number;
}

/** The correction for a factor of B. With a weight of 0 there is nothing to correct. */
export function lineCorrection(
  factor: BandedCholesky,
  { variances }: Problem,
  weight: number,
  { years, stride }: Layout,
): LineCorrection {
  if (weight === 0) return { directions: [], logDeterminant: 0 };
  const level = new Float64Array(years).fill(years ** -0.5);
  const slope = level.map(
    (value, t) => value * (2 * t + 1 - years) * Math.sqrt(3 / (years ** 2 - 1)),
  );
  const columns = variances.flatMap((variance, a) =>
    [level, slope].map((line) => ({ a, line: line.map((x) => x * Math.sqrt(weight / variance)) })),
  );
  const directions = columns.map(({ a, line }) => {
    const column = new Float64Array(years * stride);
    line.forEach((value, t) => (column[t * stride + a] = value));
    return factor.solve(column);
  });
  // I − W′B⁻¹W = LL′, and the directions are the columns of B⁻¹WL′⁻¹.
  const inner = symmetric(columns.length, (i, j) => {
    const { a, line } = columns[i];
    return line.reduce(
      (rest, value, t) => rest - value * directions[j][t * stride + a],
      +(i === j),
    );
  }).cholesky();
  directions.forEach((direction, i) => {
    const row = factorRow(inner, i);
    for (let j = 0; j < i; j++) addMultiple(direction, -row[j], directions[j]);
    for (let k = 0; k < direction.length; k++) direction[k] /= row[i];
  });
  return { directions, logDeterminant: inner.logDeterminant() };
}

/** y ← y + size·x. */
export function addMultiple(y: Float64Array, size: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] += size * x[i];
}
