import { InputError, requireWhole } from '../../core/errors.js';
import { dot, range, sum } from '../../numerics/vectors.js';
import { regress } from '../regression.js';
import { varyingSeries } from '../series-check.js';
import { autocorrelations, centred, difference, requirePaired } from './correlation.js';

/** The result of a test whose null hypothesis is a unit root. */
export interface UnitRootTest {
  /** The t ratio of the lagged level. */
  statistic: number;
  /** The 5% point for this length of series. */
  criticalValue: number;
  /** Whether the statistic is below it, which speaks for a stationary series. */
  rejected: boolean;
}

// The 5% points with a constant, as polynomials in 1/n (MacKinnon 2010).
const ONE_SERIES = [-2.86154, -2.8903, -4.234, -40.04];
const TWO_SERIES = [-3.33613, -6.1101, -6.823];

/** The t ratio of the last level, when each change is regressed on it and on earlier changes. */
function levelTest(
  series: readonly number[],
  lags: number,
  withConstant: boolean,
  criticalTerms: readonly number[],
): UnitRootTest {
  requireWhole('lags', lags, 0, Math.floor(series.length / 2) - 2);
  const changes = difference(series);
  const earlier = range(1, lags).map((lag) => changes.slice(lags - lag, -lag));
  const y = changes.slice(lags);
  const constant = withConstant ? [y.map(() => 1)] : [];
  const fit = regress(y, [series.slice(lags, -1), ...earlier, ...constant]);
  const statistic = fit ? fit.coefficients[0] / fit.standardErrors[0] : NaN;
  if (!Number.isFinite(statistic)) {
    throw new InputError('A unit-root test is undefined for an exact trend: give a noisy series.');
  }
  const criticalValue = sum(criticalTerms.map((term, power) => term / y.length ** power));
  return { statistic, criticalValue, rejected: statistic < criticalValue };
}

/** The augmented Dickey–Fuller test, with a constant and `lags` earlier changes (default 1). */
export function dickeyFullerTest(
  series: ArrayLike<number>,
  options: { lags?: number } = {},
): UnitRootTest {
  const values = centred(varyingSeries('A unit-root test', series, 8));
  return levelTest(values, options.lags ?? 1, true, ONE_SERIES);
}

/**
 * Engle and Granger's test: a Dickey–Fuller test of the residuals of `y` regressed on `x` and a
 * constant. Rejection speaks for cointegration.
 */
export function engleGrangerTest(
  y: ArrayLike<number>,
  x: ArrayLike<number>,
  options: { lags?: number } = {},
): UnitRootTest {
  const user = 'The Engle–Granger test';
  requirePaired(user, y, x);
  const [response, regressor] = [y, x].map((series) => centred(varyingSeries(user, series, 8)));
  const slope = dot(response, regressor) / dot(regressor, regressor);
  const residuals = response.map((value, t) => value - slope * regressor[t]);
  return levelTest(residuals, options.lags ?? 1, false, TWO_SERIES);
}

/** The 5% point of {@link kpssStatistic}. Larger values speak against a stationary series. */
export const KPSS_CRITICAL_VALUE = 0.463;

/** The KPSS statistic for a constant level, with the window of R's `forecast::ndiffs`. */
export function kpssStatistic(series: readonly number[]): number {
  const x = centred(series);
  const lags = Math.floor((3 * Math.sqrt(x.length)) / 13);
  const acf = lags > 0 ? autocorrelations(x, lags) : [];
  const inflation = 1 + 2 * sum(acf.map((r, k) => r * (1 - (k + 1) / (lags + 1))));
  let total = 0;
  const totals = x.map((value) => (total += value));
  return dot(totals, totals) / (x.length * dot(x, x) * inflation);
}
