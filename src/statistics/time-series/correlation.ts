import { InputError, requireWhole } from '../../core/errors.js';
import { dot, mean, range } from '../../numerics/vectors.js';
import { varyingSeries } from '../series-check.js';

/** The values less their mean. */
export function centred(values: readonly number[]): number[] {
  const centre = mean(values);
  return values.map((value) => value - centre);
}

/** Throws unless two series can be paired. */
export function requirePaired(user: string, x: ArrayLike<number>, y: ArrayLike<number>): void {
  if (x.length === y.length) return;
  throw new InputError(`${user} has ${x.length} and ${y.length} values: give as many of each.`);
}

/** Pearson's correlation of two series of one length. */
export function correlation(x: ArrayLike<number>, y: ArrayLike<number>): number {
  requirePaired('A correlation', x, y);
  const [a, b] = [x, y].map((series) => centred(varyingSeries('A correlation', series, 2)));
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

/** The changes from each value to the next, taken `times` times, like R's `diff`. */
export function difference(series: ArrayLike<number>, times: number = 1): number[] {
  let values = Array.from(series);
  for (let i = 0; i < times; i++) values = values.slice(1).map((value, t) => value - values[t]);
  return values;
}

/** The sample autocorrelations (ACF) at lags 1 to `maxLag`, as R's `acf` defines them. */
export function autocorrelations(series: ArrayLike<number>, maxLag: number): number[] {
  const x = centred(varyingSeries('An autocorrelation', series, 2));
  requireWhole('The largest lag', maxLag, 1, x.length - 1);
  return range(1, maxLag).map((lag) => dot(x.slice(lag), x) / dot(x, x));
}

/** Durbin and Levinson's step: an autoregression of one order more, from its last coefficient. */
export function extendAutoregression(coefficients: readonly number[], partial: number): number[] {
  const last = coefficients.length - 1;
  const extended = coefficients.map((value, j) => value - partial * coefficients[last - j]);
  extended.push(partial);
  return extended;
}

/** The sample partial autocorrelations (PACF) at lags 1 to `maxLag`. */
export function partialAutocorrelations(series: ArrayLike<number>, maxLag: number): number[] {
  const acf = autocorrelations(series, maxLag);
  let coefficients: number[] = [];
  return acf.map((value, k) => {
    const explained = dot(coefficients, acf.slice(0, k).reverse());
    const partial = (value - explained) / (1 - dot(coefficients, acf));
    coefficients = extendAutoregression(coefficients, partial);
    return partial;
  });
}
