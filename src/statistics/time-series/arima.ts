import { requireWhole } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { formatValue, Table, Tabular } from '../../core/table.js';
import { inverseOf } from '../../numerics/dense.js';
import { curvatureOf } from '../../numerics/derivatives.js';
import { normalCdf } from '../../numerics/special.js';
import { range } from '../../numerics/vectors.js';
import { ArmaLikelihood, ArmaProcess } from './arma.js';
import { difference } from './correlation.js';

/** A fitted ARIMA as plain data. The signs of φ and θ are those of R's `arima`. */
export interface ArimaData {
  /** The series that was fitted, before any differences. */
  series: readonly number[];
  /** φ. */
  ar: readonly number[];
  /** The number of differences. */
  d: number;
  /** θ. */
  ma: readonly number[];
  /** The mean of the differenced series, where it is estimated: with d = 1, the drift. */
  constant?: number;
  /** The variance of the shocks, by maximum likelihood. */
  variance: number;
  /** The log-likelihood at the estimates. */
  logLikelihood: number;
  /** Whether the search for the estimates converged. */
  converged: boolean;
}

/** One estimate of an {@link Arima}. */
export interface ArimaCoefficient {
  /** `ar1`, `ma1`, …, then `mean` or `drift`. */
  name: string;
  /** The estimated value. */
  estimate: number;
  /** From the likelihood's curvature. Undefined at the edge of the stationary region. */
  standardError?: number;
  /** Two-sided, from the normal distribution. */
  pValue?: number;
}

/** The future of a series, taking the coefficients as known. */
export interface ArimaForecast {
  /** The point forecast at each step ahead. */
  mean: number[];
  /** The standard deviation of the forecast error at each step ahead. */
  sd: number[];
  /** The future that follows from one standard normal shock for each step. */
  path(shocks: ArrayLike<number>): number[];
}

/** An ARIMA model with its series. {@link fitArima} and {@link autoArima} make one. */
export class Arima extends Tabular {
  constructor(
    /** The series, the order and all that was estimated. */
    readonly estimates: ArimaData,
  ) {
    super();
  }

  /** Such as "ARIMA(1,1,1) with drift". */
  get label(): string {
    const { ar, d, ma, constant } = this.estimates;
    const suffix = constant === undefined ? '' : d === 0 ? ' with mean' : ' with drift';
    return `ARIMA(${ar.length},${d},${ma.length})${suffix}`;
  }

  /** Akaike's criterion, corrected for short series. */
  get aicc(): number {
    const { series, d, logLikelihood } = this.estimates;
    const count = this.named().length + 1;
    const spare = series.length - d - count - 1;
    return -2 * logLikelihood + 2 * count + (2 * count * (count + 1)) / spare;
  }

  /** The estimates with their standard errors. */
  coefficients(): ArimaCoefficient[] {
    const named = this.named();
    const covariance = inverseOf(named.length, this.information());
    return named.map(({ name, estimate }, k) => {
      const standardError = covariance && Math.sqrt(covariance.get(k, k));
      const pValue = standardError && 2 * normalCdf(-Math.abs(estimate / standardError));
      return { name, estimate, standardError, pValue };
    });
  }

  /** The one-step errors, scaled to one variance as in R. The first d values have none. */
  residuals(): number[] {
    const { process, deviations } = this.extended(0);
    return Array.from(process.whiten(deviations));
  }

  /** The exact distribution of the next `horizon` values, given the series. */
  forecast(horizon: number): ArimaForecast {
    requireWhole('horizon', horizon, 1, LIMITS.horizon);
    const { series, d, constant = 0, variance } = this.estimates;
    const { process, deviations } = this.extended(horizon);
    const known = series.length - d;
    const future = (errors: Float64Array): number[] =>
      Array.from(process.colour(errors).subarray(known));

    const changes = future(process.whiten(deviations).fill(0, known));
    const starts = range(0, d - 1).map((times) => difference(series, times).at(-1) ?? 0);
    const mean = starts.reduceRight(
      accumulate,
      changes.map((change) => change + constant),
    );
    const responses = range(0, horizon - 1).map((step) => {
      const impulse = new Float64Array(known + horizon);
      impulse[known + step] = Math.sqrt(variance);
      return starts.reduce((values) => accumulate(values, 0), future(impulse));
    });
    return {
      mean,
      sd: mean.map((_, h) => Math.hypot(...responses.map((response) => response[h]))),
      path: (shocks) =>
        mean.map((value, h) => {
          for (let step = 0; step <= h; step++) value += responses[step][h] * shocks[step];
          return value;
        }),
    };
  }

  toTable(): Table {
    const { variance, logLikelihood, converged } = this.estimates;
    const [shocks, likelihood, aicc] = [variance, logLikelihood, this.aicc].map(formatValue);
    return new Table(this.coefficients(), {
      caption: this.label,
      notes: [`Variance of the shocks ${shocks}, log likelihood ${likelihood}, AICc ${aicc}.`],
      warnings: converged ? [] : ['The search for the maximum likelihood did not converge.'],
    });
  }

  private named(): ArimaCoefficient[] {
    const { ar, d, ma, constant } = this.estimates;
    return [
      ...ar.map((estimate, i) => ({ name: `ar${i + 1}`, estimate })),
      ...ma.map((estimate, i) => ({ name: `ma${i + 1}`, estimate })),
      ...(constant === undefined ? [] : [{ name: d ? 'drift' : 'mean', estimate: constant }]),
    ];
  }

  /** The differenced series less its mean, and its process, each `horizon` steps longer. */
  private extended(horizon: number): { process: ArmaProcess; deviations: Float64Array } {
    const { series, ar, d, ma, constant = 0 } = this.estimates;
    const deviations = new Float64Array(series.length - d + horizon);
    deviations.set(difference(series, d).map((value) => value - constant));
    const process = new ArmaProcess(deviations.length, ar.length, ma.length);
    if (!process.set(ar, ma)) throw new Error(`This ${this.label} is not stationary.`);
    return { process, deviations };
  }

  /** The second derivatives of minus the log likelihood, by central differences. */
  private information(): (i: number, j: number) => number {
    const { series, ar, d, ma, variance } = this.estimates;
    const [p, q] = [ar.length, ma.length];
    const likelihood = new ArmaLikelihood(difference(series, d), p, q);
    const estimates = this.named().map(({ estimate }) => estimate);
    return curvatureOf(
      (x) => likelihood.at(x.slice(0, p), x.slice(p, p + q), x[p + q] ?? 0).logLikelihood,
      estimates,
      estimates.map((_, k) => 1e-4 * (k < p + q ? 1 : Math.sqrt(variance))),
    );
  }
}

/** The running totals of some changes, which undoes one difference. */
function accumulate(changes: number[], start: number): number[] {
  return changes.map((change) => (start += change));
}
