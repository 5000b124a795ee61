import { BandedCholesky, BandedMatrix } from '../../numerics/banded.js';

/** Solves a few linear equations, each a row that ends in its right-hand side, in place. */
function eliminate(rows: number[][]): number[] {
  const size = rows.length;
  for (let k = 0; k < size; k++) {
    for (let i = k + 1; i < size; i++) {
      if (Math.abs(rows[i][k]) > Math.abs(rows[k][k])) [rows[i], rows[k]] = [rows[k], rows[i]];
    }
    for (let i = 0; i < size; i++) {
      const ratio = i === k ? 0 : rows[i][k] / rows[k][k];
      for (let j = k; j <= size; j++) rows[i][j] -= ratio * rows[k][j];
    }
  }
  return rows.map((row, k) => row[size] / row[k]);
}

/** Σⱼ a[j + lag]·b[j], for each lag up to `maxLag`. */
function laggedProducts(a: readonly number[], b: readonly number[], maxLag: number): number[] {
  const products = [];
  for (let lag = 0; lag <= maxLag; lag++) {
    let total = 0;
    for (let j = 0; j + lag < a.length; j++) total += a[j + lag] * b[j];
    products.push(total);
  }
  return products;
}

/**
 * A stretch of a stationary ARMA process, x = φ₁x₋₁ + … + e + θ₁e₋₁ + …, whose shocks e have
 * variance 1. With the autoregression taken out of all but its first p values, its covariance is
 * banded (Ansley's transformation), which gives the exact likelihood in linear time.
 */
export class ArmaProcess {
  private readonly covariance: BandedMatrix;
  private readonly factor: BandedCholesky;
  private ar: readonly number[] = [];

  constructor(length: number, p: number, q: number) {
    this.covariance = new BandedMatrix(length, Math.max(p - 1, q));
    this.factor = new BandedCholesky(length, this.covariance.halfWidth);
  }

  /** Takes the coefficients φ and θ. False if they are too near a unit root to compute with. */
  set(ar: readonly number[], ma: readonly number[]): boolean {
    const { size, halfWidth, values } = this.covariance;
    const p = ar.length;
    const theta = [1, ...ma];
    const psi = theta.slice();
    for (let j = 1; j < psi.length; j++) {
      for (let i = 1; i <= Math.min(j, p); i++) psi[j] += ar[i - 1] * psi[j - i];
    }
    const amongFiltered = laggedProducts(theta, theta, halfWidth);
    const between = laggedProducts(theta, psi, Math.max(p, halfWidth));
    const yuleWalker = between.slice(0, p + 1).map((value, lag) => {
      const row = new Array<number>(p + 2).fill(0);
      row[lag] = 1;
      for (let i = 1; i <= p; i++) row[Math.abs(lag - i)] -= ar[i - 1];
      row[p + 1] = value;
      return row;
    });
    const amongFirst = eliminate(yuleWalker);
    values.fill(0);
    for (let i = 0; i < size; i++) {
      for (let j = Math.max(0, i - halfWidth); j <= i; j++) {
        this.covariance.add(i, j, (i < p ? amongFirst : j < p ? between : amongFiltered)[i - j]);
      }
    }
    this.ar = ar;
    return this.factor.factorise(this.covariance);
  }

  /** ln det of the covariance of the whole stretch. */
  logDeterminant(): number {
    return this.factor.logDeterminant();
  }

  /** Turns values into their standardised one-step errors, in place. */
  whiten(x: Float64Array): Float64Array {
    const { ar } = this;
    for (let t = x.length - 1; t >= ar.length; t--) {
      for (let i = 0; i < ar.length; i++) x[t] -= ar[i] * x[t - 1 - i];
    }
    return this.factor.solveLower(x);
  }

  /** The inverse of {@link ArmaProcess.whiten}, in place. */
  colour(x: Float64Array): Float64Array {
    const { ar } = this;
    this.factor.multiplyLower(x);
    for (let t = ar.length; t < x.length; t++) {
      for (let i = 0; i < ar.length; i++) x[t] += ar[i] * x[t - 1 - i];
    }
    return x;
  }
}

/** The exact likelihood of one series, with the shocks' variance and any mean profiled out. */
export class ArmaLikelihood {
  private readonly process: ArmaProcess;
  private readonly errors: Float64Array;
  private readonly ones: Float64Array;

  constructor(
    private readonly series: readonly number[],
    p: number,
    q: number,
  ) {
    this.process = new ArmaProcess(series.length, p, q);
    this.errors = new Float64Array(series.length);
    this.ones = new Float64Array(series.length);
  }

  /** The likelihood at these coefficients. An undefined `mean` is estimated. */
  at(
    ar: readonly number[],
    ma: readonly number[],
    mean?: number,
  ): { logLikelihood: number; mean: number; variance: number } {
    const { process, series, errors, ones } = this;
    const n = series.length;
    if (!process.set(ar, ma)) return { logLikelihood: -Infinity, mean: NaN, variance: NaN };
    for (let t = 0; t < n; t++) errors[t] = series[t] - (mean ?? 0);
    process.whiten(errors);
    let shift = 0;
    if (mean === undefined) {
      process.whiten(ones.fill(1));
      let weight = 0;
      for (let t = 0; t < n; t++) {
        shift += ones[t] * errors[t];
        weight += ones[t] * ones[t];
      }
      shift /= weight;
    }
    let variance = 0;
    for (let t = 0; t < n; t++) variance += (errors[t] - shift * ones[t]) ** 2 / n;
    const deviance = n * (Math.log(2 * Math.PI * variance) + 1) + process.logDeterminant();
    return { logLikelihood: -deviance / 2, mean: mean ?? shift, variance };
  }
}
