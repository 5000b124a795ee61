import { InputError, requireWhole } from '../core/errors.js';
import { mean, sd, sum } from '../numerics/vectors.js';
import { chiSquareCdf, studentTail } from './distributions/tails.js';
import { varyingSeries } from './series-check.js';
import { autocorrelations, requirePaired } from './time-series/correlation.js';

/** The result of a significance test. */
export interface SignificanceTest {
  /** The test statistic. */
  statistic: number;
  /** The degrees of freedom of its null distribution. */
  degreesOfFreedom: number;
  /** The chance of a statistic at least as extreme, under the null hypothesis. */
  pValue: number;
}

/** Options of {@link tTest} and {@link pairedTTest}. */
export interface TTestOptions {
  /** Where the mean lies if the null hypothesis is false. Default `two-sided`. */
  alternative?: 'two-sided' | 'greater' | 'less';
}

/** Student's test that the mean of independent values is zero. */
export function tTest(values: ArrayLike<number>, options: TTestOptions = {}): SignificanceTest {
  const { alternative = 'two-sided' } = options;
  const x = varyingSeries('A t test', values, 2);
  const statistic = (mean(x) / sd(x)) * Math.sqrt(x.length);
  const degreesOfFreedom = x.length - 1;
  const less = studentTail(-statistic, degreesOfFreedom);
  const greater = studentTail(statistic, degreesOfFreedom);
  const pValue = { less, greater, 'two-sided': 2 * Math.min(less, greater) }[alternative];
  if (pValue !== undefined) return { statistic, degreesOfFreedom, pValue };
  throw new InputError(`A t test's alternative is "${alternative}": use two-sided, greater, less.`);
}

/** Student's test that the mean of x − y is zero. */
export function pairedTTest(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  options: TTestOptions = {},
): SignificanceTest {
  requirePaired('A paired t test', x, y);
  const differences = Array.from(x, (value, i) => value - y[i]);
  return tTest(differences, options);
}

/**
 * Ljung and Box's test that a series is white noise, from its first `lags` autocorrelations.
 * For the residuals of an ARIMA, `fitted` is p + q.
 */
export function ljungBoxTest(
  series: ArrayLike<number>,
  options: { lags: number; fitted?: number },
): SignificanceTest {
  const { lags, fitted = 0 } = options;
  const n = series.length;
  const terms = autocorrelations(series, lags).map((r, k) => (r * r) / (n - k - 1));
  const statistic = n * (n + 2) * sum(terms);
  const degreesOfFreedom = lags - requireWhole('fitted', fitted, 0, lags - 1);
  return { statistic, degreesOfFreedom, pValue: 1 - chiSquareCdf(statistic, degreesOfFreedom) };
}
