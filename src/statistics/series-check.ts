import { InputError } from '../core/errors.js';

/** A copy of a series. Throws unless it has at least `count` values, all of them finite. */
export function checkedSeries(user: string, series: ArrayLike<number>, count: number): number[] {
  const values = Array.from(series);
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) {
    throw new InputError(`${user} was given ${values[bad]} at index ${bad}: give finite numbers.`);
  }
  if (values.length >= count) return values;
  throw new InputError(`${user} needs ${count} values, but has ${values.length}: give more.`);
}

/** Whether the values differ by no more than rounding, next to numbers of the given size. */
export function isConstant(values: readonly number[], size = Math.abs(values[0])): boolean {
  return values.every((value) => Math.abs(value - values[0]) <= 1e-11 * size);
}

/** As {@link checkedSeries}, for a statistic that a constant series does not have. */
export function varyingSeries(user: string, series: ArrayLike<number>, count: number): number[] {
  const values = checkedSeries(user, series, count);
  if (!isConstant(values)) return values;
  throw new InputError(`${user} is undefined when all values are equal: give some that vary.`);
}
