// The No-U-Turn sampler (Hoffman and Gelman 2014), with multinomial sampling along the trajectory
// and the U-turn test on summed momenta (Betancourt 2017).
import type { Random } from '../numerics/random.js';
import { advance, prepare } from './integrator.js';
import type { Metric } from './metric.js';
import { Refiner } from './refiner.js';
import type { Target } from './target.js';
import { Point, Stretch, Tip } from './trajectory.js';

/** How one NUTS transition went. */
export interface Transition {
  /** The mean Metropolis acceptance along the trajectory, which tunes the step size. */
  acceptance: number;
  leapfrogs: number;
  /** The integrator broke down, so a part of the posterior may be out of reach. */
  divergent: boolean;
  /** The trajectory reached its longest length without turning. */
  saturated: boolean;
}

/** An energy error above this is a divergence. */
const MAX_ENERGY_ERROR = 1000;

function logAddExp(a: number, b: number): number {
  return a > b ? a + Math.log1p(Math.exp(b - a)) : b + Math.log1p(Math.exp(a - b));
}

/** One chain of the No-U-Turn sampler. Call {@link Nuts.moveTo} first, then `step` for each draw. */
export class Nuts {
  stepSize: number = 1;
  /** How often a step that loses too much energy may be halved. 0 is plain NUTS. */
  halvings: number = 0;
  private readonly current: Point;
  /** The draw from the half of the trajectory that is being added. */
  private readonly candidate: Point;
  private readonly forward: Tip;
  private readonly backward: Tip;
  private readonly refiner: Refiner;
  private readonly trajectory: Stretch;
  /** One spare stretch for each depth of the tree, and one for the half being added. */
  private readonly stretches: Stretch[];
  private startEnergy = 0;
  private candidateLogWeight = 0;
  private acceptanceSum = 0;
  private steps = 0;
  private leapfrogs = 0;
  private divergent = false;

  constructor(
    private readonly target: Target,
    public metric: Metric,
    private readonly random: Random,
    private readonly maxDepth: number = 10,
  ) {
    const { dimension } = target;
    this.current = new Point(dimension);
    this.candidate = new Point(dimension);
    this.forward = new Tip(dimension);
    this.backward = new Tip(dimension);
    this.refiner = new Refiner(target);
    this.trajectory = new Stretch(dimension);
    this.stretches = Array.from({ length: maxDepth + 1 }, () => new Stretch(dimension));
  }

  /** The chain's state. The next `step` overwrites it. */
  get position(): Float64Array {
    return this.current.position;
  }

  get logDensity(): number {
    return this.current.logDensity;
  }

  /** Puts the chain at `position`. Call it too after anything else changes the target. */
  moveTo(position: ArrayLike<number>): void {
    const { current } = this;
    current.position.set(position);
    current.logDensity = this.target.logDensity(current.position, current.gradient);
  }

  /** Makes one transition. */
  step(): Transition {
    const { forward, backward, trajectory, random, maxDepth } = this;
    this.launch(forward);
    backward.copy(forward);
    trajectory.startAt(forward.motion);
    this.acceptanceSum = 0;
    this.steps = this.leapfrogs = 0;
    this.divergent = false;

    const added = this.stretches[maxDepth];
    let tip = forward;
    let logWeight = 0;
    let depth = 0;
    for (; depth < maxDepth; depth++) {
      const nextTip = random.uniform() < 0.5 ? forward : backward;
      if (nextTip !== tip) trajectory.reverse();
      tip = nextTip;
      this.candidateLogWeight = -Infinity;
      if (!this.grow(tip, depth, added)) break;
      // Favouring the new half moves the chain further than a uniform choice would.
      if (Math.log(random.uniform()) < this.candidateLogWeight - logWeight) {
        this.current.copy(this.candidate);
      }
      logWeight = logAddExp(logWeight, this.candidateLogWeight);
      if (!trajectory.extend(added)) break;
    }
    const { leapfrogs, divergent } = this;
    const acceptance = this.acceptanceSum / this.steps;
    return { acceptance, leapfrogs, divergent, saturated: depth === maxDepth };
  }

  /** Doubles or halves the step size until one step is accepted about 80% of the time. */
  findStepSize(): void {
    const accepted = (): boolean => {
      this.launch(this.forward);
      advance(this.forward, this.stepSize, this.target, this.metric);
      return this.startEnergy - this.forward.energy() > Math.log(0.8);
    };
    const tooSmall = accepted();
    for (let tries = 0; tries < 60; tries++) {
      this.stepSize *= tooSmall ? 2 : 0.5;
      if (accepted() !== tooSmall) return;
    }
  }

  /** Starts a tip at the current point, with fresh momentum. */
  private launch(tip: Tip): void {
    tip.point.copy(this.current);
    this.metric.drawMomentum(this.random, tip.motion.momentum);
    prepare(tip, this.metric);
    this.startEnergy = tip.energy();
  }

  /** Takes 2^depth steps from `tip`, and describes them in `out`. False if they turn or diverge. */
  private grow(tip: Tip, depth: number, out: Stretch): boolean {
    if (depth > 0) {
      const second = this.stretches[depth - 1];
      return (
        this.grow(tip, depth - 1, out) && this.grow(tip, depth - 1, second) && out.extend(second)
      );
    }
    const step = tip === this.forward ? this.stepSize : -this.stepSize;
    const { gradients, reversible } = this.refiner.advance(tip, step, this.metric, this.halvings);
    this.steps++;
    this.leapfrogs += gradients;
    const logWeight = this.startEnergy - tip.energy();
    this.divergent = !(logWeight > -MAX_ENERGY_ERROR && logWeight < Infinity);
    if (this.divergent || !reversible) return false;
    // A step that had to be halved counts as rejected, so that tuning keeps such steps rare.
    if (gradients === 1) this.acceptanceSum += Math.min(1, Math.exp(logWeight));
    this.candidateLogWeight = logAddExp(this.candidateLogWeight, logWeight);
    if (this.random.uniform() < Math.exp(logWeight - this.candidateLogWeight)) {
      this.candidate.copy(tip.point);
    }
    out.startAt(tip.motion);
    return true;
  }
}
