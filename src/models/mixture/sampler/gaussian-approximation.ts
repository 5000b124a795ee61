// A Gaussian approximation of the position given the walks' scales. Its precision, the data's
// information plus the walks' own, is banded. It is the sampler's metric and guides its rescaling.

import type { GaussianMetric } from '../../../mcmc/metric.js';
import type { BandedCholesky, BandedMatrix } from '../../../numerics/banded.js';
import type { Random } from '../../../numerics/random.js';
import type { MixtureTarget } from '../density/log-posterior.js';
import { factorFor } from '../density/moving-average-factor.js';
import type { Averages } from './draw-averages.js';
import { stretch, type Evidence, type Stretch } from './wide-directions.js';

const same = (variance: number): number => variance;
const inverse = (variance: number): number => 1 / variance;
const inverseRoot = (variance: number): number => 1 / Math.sqrt(variance);

/**
 * N(m, A⁻¹) with A = LL′, at the target's scales when {@link Approximation.update} was last called.
 * As a metric, it is widened along `stretches`.
 */
export class Approximation implements GaussianMetric {
  readonly factor: BandedCholesky;
  /** m. */
  readonly centre: Float64Array;
  private readonly precision: BandedMatrix;
  /** The prior's gradient at the averages, which the data's pull balances. */
  private readonly balance: Float64Array;

  constructor(
    private readonly target: MixtureTarget,
    private readonly averages: Averages,
    private readonly stretches: readonly Stretch[] = [],
  ) {
    const { walks, scales, dimension } = target;
    this.precision = walks.newMatrix();
    this.factor = factorFor(this.precision, scales);
    this.centre = new Float64Array(dimension);
    this.balance = new Float64Array(dimension);
    const current = scales.free.slice();
    walks.logDensity(averages.values, scales.set(averages.scales), this.balance);
    scales.set(current);
  }

  /** Follows the target's scales. False if rounding leaves the precision not positive definite. */
  update(): boolean {
    const { precision, centre, balance } = this;
    const { walks, scales } = this.target;
    const { information, slopes, values, position } = this.averages;
    precision.values.set(information);
    walks.addPrecision(scales, slopes, precision);
    if (!this.factor.factorise(precision)) return false;
    walks.logDensity(values, scales, centre.fill(0));
    for (let i = 0; i < centre.length; i++) centre[i] = slopes[i] * (centre[i] - balance[i]);
    this.factor.solve(centre);
    for (let i = 0; i < centre.length; i++) centre[i] += position[i];
    return true;
  }

  /** Writes L′(position − m), which is standard normal as far as the approximation holds. */
  standardise(position: Float64Array, out: Float64Array): Float64Array {
    for (let i = 0; i < out.length; i++) out[i] = position[i] - this.centre[i];
    return this.factor.multiplyUpper(out);
  }

  /** The inverse of {@link Approximation.standardise}. */
  restore(standard: Float64Array, out: Float64Array): void {
    out.set(standard);
    this.factor.solveUpper(out);
    for (let i = 0; i < out.length; i++) out[i] += this.centre[i];
  }

  /** What a draw says about the approximation's faults. */
  evidenceOf(position: Float64Array, gradient: Float64Array): Evidence {
    const standard = this.standardise(position, new Float64Array(position.length));
    const misfit = this.factor.solveLower(gradient.slice());
    for (let i = 0; i < misfit.length; i++) misfit[i] += standard[i];
    return { standard, misfit };
  }

  drawMomentum(random: Random, momentum: Float64Array): void {
    for (let i = 0; i < momentum.length; i++) momentum[i] = random.normal();
    stretch(momentum, this.stretches, inverseRoot);
    this.factor.multiplyLower(momentum);
  }

  solve(x: Float64Array): void {
    stretch(this.factor.solveLower(x), this.stretches, same);
    this.factor.solveUpper(x);
  }

  multiply(x: Float64Array): void {
    stretch(this.factor.multiplyUpper(x), this.stretches, inverse);
    this.factor.multiplyLower(x);
  }
}
