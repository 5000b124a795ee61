// A Gaussian approximation of the position given the walks' scales. Its precision, the data's
// information plus the walks' own, is banded. It is the sampler's metric and guides its rescaling.

import { bandedMetric, type Metric } from '../../mcmc/metric.js';
import { BandedCholesky, type BandedMatrix } from '../../numerics/banded.js';
import type { MixtureTarget } from './target.js';

/** Averages over a stretch of a chain, as plain data. */
export interface Averages {
  position: Float64Array;
  values: Float64Array;
  /** Root mean squares. */
  slopes: Float64Array;
  /** The band of the data's information. */
  information: Float64Array;
  /** The free coordinates of the scales. */
  scales: Float64Array;
}

/** Collects {@link Averages}. */
export class Averager {
  private count = 0;
  private readonly information: BandedMatrix;
  private readonly sums: Averages;

  constructor(private readonly target: MixtureTarget) {
    const zeros = (): Float64Array => new Float64Array(target.dimension);
    this.information = target.walks.newMatrix();
    this.sums = {
      position: zeros(),
      values: zeros(),
      slopes: zeros(),
      information: this.information.values,
      scales: new Float64Array(target.scales.free.length),
    };
  }

  /** Counts a position, with the target's current scales. */
  add(position: Float64Array): this {
    const { target, sums } = this;
    target.addInformation(position, this.information);
    for (let i = 0; i < position.length; i++) {
      sums.position[i] += position[i];
      sums.values[i] += target.values[i];
      sums.slopes[i] += target.slopes[i] * target.slopes[i];
    }
    target.scales.free.forEach((value, i) => (sums.scales[i] += value));
    this.count++;
    return this;
  }

  averages(): Averages {
    const mean = (sum: Float64Array): Float64Array => sum.map((value) => value / this.count);
    const { position, values, slopes, information, scales } = this.sums;
    return {
      position: mean(position),
      values: mean(values),
      slopes: mean(slopes).map(Math.sqrt),
      information: mean(information),
      scales: mean(scales),
    };
  }
}

/** N(m, A⁻¹) with A = LL′, at the target's scales when {@link Approximation.update} was last called. */
export class Approximation {
  readonly factor: BandedCholesky;
  readonly metric: Metric;
  private readonly precision: BandedMatrix;
  /** The prior's gradient at the averages, which the data's pull balances. */
  private readonly balance: Float64Array;
  /** L′(m − the average position). */
  private readonly shift: Float64Array;

  constructor(
    private readonly target: MixtureTarget,
    private readonly averages: Averages,
  ) {
    const { walks, scales, dimension } = target;
    this.precision = walks.newMatrix();
    this.factor = new BandedCholesky(dimension, this.precision.halfWidth);
    this.metric = bandedMetric(this.factor);
    this.balance = new Float64Array(dimension);
    this.shift = new Float64Array(dimension);
    const current = scales.free.slice();
    walks.logDensity(averages.values, scales.set(averages.scales), this.balance);
    scales.set(current);
  }

  /** Follows the target's scales. False if rounding leaves the precision not positive definite. */
  update(): boolean {
    const { precision, shift, balance } = this;
    const { walks, scales } = this.target;
    const { information, slopes, values } = this.averages;
    precision.values.set(information);
    walks.addPrecision(scales, slopes, precision);
    if (!this.factor.factorise(precision)) return false;
    walks.logDensity(values, scales, shift.fill(0));
    for (let i = 0; i < shift.length; i++) shift[i] = slopes[i] * (shift[i] - balance[i]);
    this.factor.solveLower(shift);
    return true;
  }

  /** Writes L′(position − m), which is standard normal as far as the approximation holds. */
  standardise(position: Float64Array, out: Float64Array): void {
    const centre = this.averages.position;
    for (let i = 0; i < out.length; i++) out[i] = position[i] - centre[i];
    this.factor.multiplyUpper(out);
    for (let i = 0; i < out.length; i++) out[i] -= this.shift[i];
  }

  /** The inverse of {@link Approximation.standardise}. */
  restore(standard: Float64Array, out: Float64Array): void {
    const centre = this.averages.position;
    for (let i = 0; i < out.length; i++) out[i] = standard[i] + this.shift[i];
    this.factor.solveUpper(out);
    for (let i = 0; i < out.length; i++) out[i] += centre[i];
  }
}
