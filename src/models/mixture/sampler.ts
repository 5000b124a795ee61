// One chain. An iteration moves all cohorts and β by NUTS, draws the walks' scales from their
// conditional, and then rescales: it changes a scale and carries the whole path along.

import { metricWindows, StepSizeTuner } from '../../mcmc/adaptation.js';
import type { Sampler } from '../../mcmc/chain.js';
import { Nuts, type Transition } from '../../mcmc/nuts.js';
import { sliceStep } from '../../mcmc/slice.js';
import type { Random } from '../../numerics/random.js';
import { Approximation, Averager, type Averages } from './approximation.js';
import { WALKS } from './schedule.js';
import { dispersedStart } from './start.js';
import { MixtureTarget, type Problem } from './target.js';

/** All that a chain needs to go on, as plain data. */
export interface ChainState {
  position: Float64Array;
  /** The free coordinates of the scales. */
  scales: Float64Array;
  averages: Averages;
  stepSize: number;
  /** The size of the rescaling move in each scale. */
  jumps: Float64Array;
}

const TARGET_ACCEPTANCE = 0.8;
const RESCALING_ACCEPTANCE = 0.44;
const RESCALINGS = 7;

/** The sampler of a mixture's posterior. It starts from `state`, or else at random. */
export class MixtureSampler implements Sampler {
  readonly target: MixtureTarget;
  private readonly nuts: Nuts;
  private readonly windows: { start: number; end: number }[];
  private readonly position: Float64Array;
  private readonly jumps: Float64Array;
  private readonly standard: Float64Array;
  private readonly proposal: Float64Array;
  private readonly unusedGradient: Float64Array;
  private averages: Averages;
  private averager: Averager;
  private tuner: StepSizeTuner;
  /** The approximation at the current scales, and a spare one for proposals. */
  private approximations: Approximation[];
  private nextScale = 0;

  constructor(
    problem: Problem,
    private readonly random: Random,
    private readonly warmup: number,
    state?: ChainState,
  ) {
    const target = (this.target = new MixtureTarget(problem));
    if (state) target.scales.set(state.scales);
    this.position = state?.position.slice() ?? dispersedStart(target, random);
    this.jumps = state?.jumps.slice() ?? target.scales.free.map(() => 0.3);
    this.standard = new Float64Array(target.dimension);
    this.proposal = new Float64Array(target.dimension);
    this.unusedGradient = new Float64Array(target.dimension);
    this.windows = metricWindows(warmup);
    this.averager = new Averager(target);
    this.averages = state?.averages ?? new Averager(target).add(this.position).averages();
    this.approximations = this.approximate();
    this.nuts = new Nuts(target, this.approximations[0].metric, random, 6);
    this.nuts.stepSize = state?.stepSize ?? 0.2;
    this.tuner = new StepSizeTuner(this.nuts.stepSize, TARGET_ACCEPTANCE);
  }

  warm(iteration: number): void {
    const { nuts, position } = this;
    nuts.stepSize = this.tuner.update(this.iterate(1 / Math.sqrt(iteration + 10)).acceptance);
    const window = this.windows.find(({ start, end }) => iteration >= start && iteration < end);
    if (window) this.averager.add(position);
    if (iteration + 1 === window?.end) {
      this.averages = this.averager.averages();
      this.averager = new Averager(this.target);
      this.approximations = this.approximate();
      nuts.stepSize = this.tuner.settled;
      this.tuner = new StepSizeTuner(nuts.stepSize, TARGET_ACCEPTANCE);
    }
    if (iteration + 1 === this.warmup) nuts.stepSize = this.tuner.settled;
  }

  step(): Transition {
    return this.iterate(0);
  }

  record(draw: Float64Array): void {
    const { target } = this;
    target.constrain(this.position);
    draw.set(target.values);
    target.scales.record(draw, target.dimension);
  }

  state(): ChainState {
    const { position, averages, jumps } = this;
    return {
      position,
      scales: this.target.scales.free,
      averages,
      stepSize: this.nuts.stepSize,
      jumps,
    };
  }

  private approximate(): Approximation[] {
    const pair = [0, 1].map(() => new Approximation(this.target, this.averages));
    if (!pair[0].update()) throw new Error('The mixture has no usable curvature at its start.');
    return pair;
  }

  /** One iteration. `tuning` is how fast the rescaling moves adapt their size. */
  private iterate(tuning: number): Transition {
    const { nuts, position, target, jumps } = this;
    nuts.metric = this.approximations[0].metric;
    nuts.moveTo(position);
    const transition = nuts.step();
    position.set(nuts.position);

    let logDensity = nuts.logDensity + this.drawScales();
    logDensity -= 0.5 * this.approximations[0].factor.logDeterminant();
    this.approximations[0].standardise(position, this.standard);
    for (let move = 0; move < RESCALINGS; move++) {
      const scale = this.nextScale++ % jumps.length;
      const current = target.scales.free.slice();
      const proposed = this.propose(scale);
      const accepted = Math.log(this.random.uniform()) < proposed - logDensity;
      jumps[scale] *= Math.exp(tuning * (+accepted - RESCALING_ACCEPTANCE));
      if (accepted) {
        logDensity = proposed;
        position.set(this.proposal);
        this.approximations.reverse();
      } else target.scales.set(current);
    }
    return transition;
  }

  /** Updates each scale given the values, and gives the change in the log density. */
  private drawScales(): number {
    const { target, random } = this;
    const { scales, dimension } = target;
    target.constrain(this.position);
    const conditional = target.walks.conditional(target.values);
    const before = conditional(scales);
    const old = scales.free.slice();
    const free = scales.free.slice();
    for (let i = 0; i < free.length; i++) {
      const logDensity = (value: number): number => {
        free[i] = value;
        return conditional(scales.set(free));
      };
      const stepCount = i === WALKS ? 5 : dimension / WALKS;
      free[i] = sliceStep(free[i], logDensity, 6 / Math.sqrt(stepCount), random);
    }
    scales.set(free);
    if (this.approximations[1].update()) this.approximations.reverse();
    else scales.set(old);
    return conditional(scales) - before;
  }

  /**
   * Changes one scale and writes the position with the same standard form to `proposal`. Gives its
   * log density in that form, in which the Jacobian is 1 / det L.
   */
  private propose(scale: number): number {
    const { target, proposal } = this;
    const spare = this.approximations[1];
    target.scales.free[scale] += this.jumps[scale] * this.random.normal();
    target.scales.set(target.scales.free);
    if (!spare.update()) return -Infinity;
    spare.restore(this.standard, proposal);
    return target.logDensity(proposal, this.unusedGradient) - 0.5 * spare.factor.logDeterminant();
  }
}
