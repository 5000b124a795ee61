import { sorted } from './sort.js';

/** The whole numbers from `first` to `last`, both included, like R's `first:last`. */
export function range(first: number, last: number): number[] {
  // A plain loop, since `Array.from` is several times as slow and this is called everywhere.
  const values = new Array<number>(last >= first ? Math.floor(last - first) + 1 : 0);
  for (let i = 0; i < values.length; i++) values[i] = first + i;
  return values;
}

/** The sum of some numbers. */
export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** The arithmetic mean. */
export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** The sample variance, with divisor n − 1. */
export function variance(values: ArrayLike<number>): number {
  const centre = mean(values);
  let squares = 0;
  for (let i = 0; i < values.length; i++) squares += (values[i] - centre) ** 2;
  return squares / (values.length - 1);
}

/** The sample standard deviation. */
export function sd(values: ArrayLike<number>): number {
  return Math.sqrt(variance(values));
}

/** The inner product of two vectors of one length. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** The `p` quantile of ascending values, interpolated as R does by default (type 7). */
export function quantileOfSorted(ascending: ArrayLike<number>, p: number): number {
  const position = p * (ascending.length - 1);
  const below = Math.floor(position);
  const fraction = position - below;
  if (fraction === 0) return ascending[below];
  return ascending[below] + fraction * (ascending[below + 1] - ascending[below]);
}

/** The `p` quantile, interpolated as R does by default. */
export function quantile(values: ArrayLike<number>, p: number): number {
  return quantileOfSorted(sorted(values), p);
}

/** ln Σ exp(value), without overflow. */
export function logSumExp(values: ArrayLike<number>): number {
  let largest = -Infinity;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, values[i]);
  if (!Number.isFinite(largest)) return largest;
  let total = 0;
  for (let i = 0; i < values.length; i++) total += Math.exp(values[i] - largest);
  return largest + Math.log(total);
}
