import { requireWhole } from '../../core/errors.js';
import { minimise } from '../../numerics/optimise.js';
import { range } from '../../numerics/vectors.js';
import { checkedSeries, isConstant } from '../series-check.js';
import { Arima } from './arima.js';
import { ArmaLikelihood } from './arma.js';
import { difference, extendAutoregression, partialAutocorrelations } from './correlation.js';
import { KPSS_CRITICAL_VALUE, kpssStatistic } from './unit-root.js';

/** The form of an ARIMA. */
export interface ArimaOrder {
  /** Autoregressive terms. */
  p: number;
  /** Differences. */
  d: number;
  /** Moving-average terms. */
  q: number;
  /** Whether the differenced series has a mean (with d = 1, a drift). By default, only if d = 0. */
  constant?: boolean;
}

const LARGEST_ORDER = 5;
/** The search is over artanh of the partial autocorrelations: this keeps them within ±0.9999. */
const EDGE = 5;

/** The stationary autoregression whose partial autocorrelations are tanh of these numbers. */
function stationary(x: Float64Array, from: number, to: number): number[] {
  let coefficients: number[] = [];
  for (let k = from; k < to; k++)
    coefficients = extendAutoregression(coefficients, Math.tanh(x[k]));
  return coefficients;
}

/** Fits an ARIMA by exact maximum likelihood, like R's `arima(…, method = "ML")`. */
export function fitArima(values: ArrayLike<number>, order: ArimaOrder): Arima {
  const p = requireWhole('p', order.p, 0, LARGEST_ORDER);
  const d = requireWhole('d', order.d, 0, 2);
  const q = requireWhole('q', order.q, 0, LARGEST_ORDER);
  const withConstant = order.constant ?? d === 0;
  const series = checkedSeries(`ARIMA(${p},${d},${q})`, values, shortest(order));
  const changes = difference(series, d);
  if (hasNoNoise(series, d)) {
    const exact = { ar: [], ma: [], constant: changes[0], variance: 0, logLikelihood: Infinity };
    return new Arima({ series, d, ...exact, converged: true });
  }

  const likelihood = new ArmaLikelihood(changes, p, q);
  const coefficientsAt = (x: Float64Array): [number[], number[]] => [
    stationary(x, 0, p),
    stationary(x, p, p + q).map((value) => -value),
  ];
  const at = (x: Float64Array): ReturnType<ArmaLikelihood['at']> =>
    likelihood.at(...coefficientsAt(x), withConstant ? undefined : 0);
  const zeros = new Float64Array(p + q);
  const baseline = at(zeros).logLikelihood + changes.length;
  const bounds = { lower: zeros.map(() => -EDGE), upper: zeros.map(() => EDGE), tolerance: 1e-8 };
  const { x, converged } = startingPoints(changes, p, q)
    .map((start) => minimise((point) => baseline - at(point).logLikelihood, start, bounds))
    .reduce((best, other) => (other.value < best.value ? other : best));

  const [ar, ma] = coefficientsAt(x);
  const { logLikelihood, mean, variance } = at(x);
  const constant = withConstant ? mean : undefined;
  return new Arima({ series, ar, d, ma, constant, variance, logLikelihood, converged });
}

/** The fewest values for which the AICc is defined. */
function shortest({ p, d, q, constant = d === 0 }: ArimaOrder): number {
  return p + d + q + Number(constant) + 3;
}

function hasNoNoise(series: readonly number[], d: number): boolean {
  return isConstant(difference(series, d), Math.max(...series.map(Math.abs)));
}

/** The sample's autoregression. A mixed model often has a second mode, where its roots nearly cancel. */
function startingPoints(changes: readonly number[], p: number, q: number): Float64Array[] {
  const sample = new Float64Array(p + q);
  if (p > 0) sample.set(partialAutocorrelations(changes, p).map(Math.atanh));
  if (p === 0 || q === 0) return [sample];
  const persistent = new Float64Array(p + q);
  persistent[0] = 1.5;
  persistent[p] = 0.8;
  return [sample, persistent];
}

/** Whether every root of 1 − c₁z − c₂z² − … lies beyond 1.01, by undoing Durbin–Levinson steps. */
function clearOfUnitCircle(coefficients: readonly number[]): boolean {
  let rest = coefficients.map((value, k) => value * 1.01 ** (k + 1));
  while (rest.length > 0) {
    const partial = rest[rest.length - 1];
    if (Math.abs(partial) >= 1) return false;
    rest = extendAutoregression(rest.slice(0, -1), -partial)
      .slice(0, -1)
      .map((value) => value / (1 - partial * partial));
  }
  return true;
}

/** The fewest differences, up to 2, after which a KPSS test at 5% finds the series stationary. */
function differencesNeeded(series: readonly number[]): number {
  const isStationary = (d: number): boolean =>
    hasNoNoise(series, d) || kpssStatistic(difference(series, d)) <= KPSS_CRITICAL_VALUE;
  return [0, 1].find(isStationary) ?? 2;
}

/**
 * The ARIMA with the lowest AICc, as R's `auto.arima(…, stepwise = FALSE)` chooses it: d by KPSS
 * tests, then every p and q up to `maxOrder` (default 2), with and without a constant. A model with
 * a root near the unit circle is passed over. Any of p, d and q can be fixed, and `drift`, the
 * constant of a differenced series.
 */
export function autoArima(
  values: ArrayLike<number>,
  options: { p?: number; d?: number; q?: number; drift?: boolean; maxOrder?: number } = {},
): Arima {
  const series = checkedSeries('Choosing an ARIMA', values, 5);
  const orders = range(0, requireWhole('maxOrder', options.maxOrder ?? 2, 0, LARGEST_ORDER));
  const d = options.d ?? differencesNeeded(series);
  const choices = <Value>(fixed: Value | undefined, all: Value[]): Value[] =>
    fixed === undefined ? all : [fixed];
  const fits = choices(d > 0 ? options.drift : undefined, d < 2 ? [false, true] : [false])
    .flatMap((constant) => choices(options.p, orders).map((p) => ({ p, constant })))
    .flatMap((part) => choices(options.q, orders).map((q) => ({ ...part, d, q })))
    .filter((order, i) => i === 0 || shortest(order) <= series.length)
    .map((order) => fitArima(series, order));
  const sound = fits.filter(
    ({ estimates: { ar, ma, converged } }) =>
      converged && clearOfUnitCircle(ar) && clearOfUnitCircle(ma.map((value) => -value)),
  );
  return (sound.length > 0 ? sound : fits).reduce((best, fit) =>
    fit.aicc < best.aicc ? fit : best,
  );
}
