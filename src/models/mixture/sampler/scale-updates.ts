// The two updates of the walks' scales. Given the path, a scale is pinned by the path's own
// roughness; given the path's standard form, it is nearly as free as if the path were integrated out.

import { sliceStep } from '../../../mcmc/slice.js';
import type { Random } from '../../../numerics/random.js';
import { ArmaWalks } from '../density/arma-walks.js';
import { COEFFICIENTS } from '../density/dispersion.js';
import type { MixtureTarget } from '../density/log-posterior.js';
import { WALKS } from '../density/schedule.js';
import { updateArmaScales } from './arma-updates.js';
import { Approximation } from './gaussian-approximation.js';
import type { Tuning } from './tuning.js';

const RESCALINGS = 2;
/** The path pins a moving average or a volatility closely, so their walks rely more on rescaling. */
const ARMA_RESCALINGS = 6;
const RESCALING_ACCEPTANCE = 0.3;
/** The scales that one rescaling changes together. */
const BLOCK = 7;
/** Proposals are drawn towards a t distribution with these degrees of freedom, for its tails. */
const FREEDOM = 8;

/** Moves the target's scales, and keeps the approximation at them. */
export class ScaleMoves {
  /** From 0, for tiny moves, to 1, for proposals that forget the current scales. */
  reach = 1;
  /** That at the current scales, then a spare one for proposals. */
  private approximations: Approximation[] = [];
  private readonly standard: Float64Array;
  private readonly proposal: Float64Array;
  private readonly unusedGradient: Float64Array;
  private nextScale = 0;

  constructor(
    private readonly target: MixtureTarget,
    private readonly random: Random,
    public tuning: Tuning,
  ) {
    this.standard = new Float64Array(target.dimension);
    this.proposal = new Float64Array(target.dimension);
    this.unusedGradient = new Float64Array(target.dimension);
    this.retune(tuning);
  }

  get approximation(): Approximation {
    return this.approximations[0];
  }

  /** Takes up a new approximation. */
  retune(tuning: Tuning): void {
    const { averages, stretches } = (this.tuning = tuning);
    this.approximations = [0, 1].map(() => new Approximation(this.target, averages, stretches));
    if (!this.approximation.update()) throw new Error("The mixture's curvature is not finite.");
  }

  /** Updates the scales, and `position` with them. `gain` is how fast `reach` adapts. */
  run(position: Float64Array, logDensity: number, gain: number): void {
    const { scales } = this.target;
    let current = logDensity + this.drawGiven(position);
    current -= 0.5 * this.approximation.factor.logDeterminant();
    this.approximation.standardise(position, this.standard);
    const count = this.target.walks instanceof ArmaWalks ? ARMA_RESCALINGS : RESCALINGS;
    for (let move = 0; move < count; move++) {
      const before = scales.free.slice();
      const correction = this.proposeScales();
      const proposed = this.carryPath();
      const accepted = Math.log(this.random.uniform()) < proposed - current + correction;
      this.reach = Math.min(1, this.reach * Math.exp(gain * (+accepted - RESCALING_ACCEPTANCE)));
      if (accepted) {
        current = proposed;
        position.set(this.proposal);
        this.approximations.reverse();
      } else scales.set(before);
    }
  }

  /** Draws each scale given the path, and gives the change in the log density. */
  private drawGiven(position: Float64Array): number {
    const { target, random } = this;
    const { scales, dimension } = target;
    target.constrain(position);
    const conditional = target.walks.conditional(target.values);
    const start = conditional(scales);
    const before = scales.free.slice();
    const free = scales.free.slice();
    for (let i = 0; i < scales.layout.cohorts; i++) {
      const logDensity = (value: number): number => {
        free[i] = value;
        return conditional(scales.set(free));
      };
      const stepCount = i === WALKS ? COEFFICIENTS : dimension / WALKS;
      free[i] = sliceStep(free[i], logDensity, 6 / Math.sqrt(stepCount), random);
    }
    scales.set(free);
    if (target.walks instanceof ArmaWalks)
      updateArmaScales(target.walks, conditional, scales, random);
    if (this.approximations[1].update()) this.approximations.reverse();
    else scales.set(before);
    return conditional(scales) - start;
  }

  /**
   * Changes a block of scales by an autoregression that leaves a t distribution about their
   * averages unchanged. Gives the log of the Hastings ratio.
   */
  private proposeScales(): number {
    const { random, reach } = this;
    const { scales } = this.target;
    const { scales: centres, scaleSds } = this.tuning.averages;
    let correction = 0;
    for (let count = 0; count < BLOCK; count++) {
      const i = this.nextScale++ % scales.layout.cohorts;
      const from = (scales.free[i] - centres[i]) / scaleSds[i];
      const precision = random.gamma((FREEDOM + 1) / 2, (FREEDOM + from * from) / 2);
      const to =
        Math.sqrt(1 - reach * reach) * from + (reach * random.normal()) / Math.sqrt(precision);
      scales.free[i] = centres[i] + to * scaleSds[i];
      correction += ((FREEDOM + 1) / 2) * Math.log((FREEDOM + to * to) / (FREEDOM + from * from));
    }
    scales.set(scales.free);
    return correction;
  }

  /**
   * Writes to `proposal` the position that has the same standard form under the new scales. Gives
   * its log density in that form, in which the Jacobian is 1 / det L.
   */
  private carryPath(): number {
    const { target, proposal } = this;
    const spare = this.approximations[1];
    if (!spare.update()) return -Infinity;
    spare.restore(this.standard, proposal);
    return target.logDensity(proposal, this.unusedGradient) - 0.5 * spare.factor.logDeterminant();
  }
}
