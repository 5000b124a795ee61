// One chain. An iteration moves all cohorts and β by NUTS, draws the walks' scales from their
// conditional, and then rescales: it changes the scales and carries the whole path along.

import { metricWindows } from '../../../mcmc/adaptation.js';
import type { Sampler } from '../../../mcmc/chain.js';
import { Nuts, type Transition } from '../../../mcmc/nuts.js';
import type { Random } from '../../../numerics/random.js';
import { MixtureTarget, type Problem } from '../density/log-posterior.js';
import { averagesOver, type Place } from './draw-averages.js';
import { ScaleMoves } from './scale-updates.js';
import { dispersedStart } from './starting-point.js';
import { tuningFrom, type Tuning } from './tuning.js';

/** All that a chain needs to go on, as plain data. */
export interface ChainState extends Place {
  tuning: Tuning;
  stepSize: number;
  /** How far a rescaling move goes. */
  reach: number;
}

const TARGET_ACCEPTANCE = 0.8;
const MAX_DEPTH = 6;
const HALVINGS = 5;
/** The most places of one window that tuning uses. */
const MOST_PLACES = 400;
/** A sixth of the approximation's period. Longer steps would go round it. */
const LONGEST_STEP = 1;

/** The sampler of a mixture's posterior. It starts from `state`, or else at random. */
export class MixtureSampler implements Sampler {
  readonly target: MixtureTarget;
  private readonly nuts: Nuts;
  private readonly moves: ScaleMoves;
  private readonly windows: { start: number; end: number }[];
  private readonly position: Float64Array;
  /** The places of the current window. */
  private visited: Place[] = [];
  private sinceTuning = 0;

  constructor(problem: Problem, random: Random, warmup: number, state?: ChainState) {
    const target = (this.target = new MixtureTarget(problem));
    if (state) target.scales.set(state.scales);
    this.position = state?.position.slice() ?? dispersedStart(target, random);
    this.windows = metricWindows(warmup);
    const tuning = state?.tuning ?? {
      averages: averagesOver(target, [this.place()]),
      stretches: [],
    };
    this.moves = new ScaleMoves(target, random, tuning);
    this.moves.reach = state?.reach ?? 0.5;
    this.nuts = new Nuts(target, this.moves.approximation, random, MAX_DEPTH);
    this.nuts.halvings = HALVINGS;
    this.nuts.stepSize = state?.stepSize ?? 0.2;
  }

  warm(iteration: number): void {
    const { nuts } = this;
    // Stochastic approximation: the step size has a known scale here, and settles sooner than by dual averaging.
    const gain = 3 / (this.sinceTuning++ + 8);
    const excess = this.iterate(gain).acceptance - TARGET_ACCEPTANCE;
    nuts.stepSize = Math.min(LONGEST_STEP, nuts.stepSize * Math.exp(gain * excess));
    const window = this.windows.find(({ start, end }) => iteration >= start && iteration < end);
    if (!window) return;
    if (iteration % Math.ceil((window.end - window.start) / MOST_PLACES) === 0)
      this.visited.push(this.place());
    if (iteration + 1 < window.end) return;
    this.moves.retune(tuningFrom(this.target, this.visited));
    this.visited = [];
    this.sinceTuning = 0;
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

  place(): Place {
    return { position: this.position.slice(), scales: this.target.scales.free.slice() };
  }

  state(): ChainState {
    const { tuning, reach } = this.moves;
    return { ...this.place(), tuning, reach, stepSize: this.nuts.stepSize };
  }

  private iterate(gain: number): Transition {
    const { nuts, moves, position } = this;
    nuts.metric = moves.approximation;
    nuts.moveTo(position);
    const transition = nuts.step();
    position.set(nuts.position);
    moves.run(position, nuts.logDensity, gain);
    return transition;
  }
}
