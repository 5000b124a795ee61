// Steps that shorten themselves where the density is stiffer than the metric expects. The rule is
// symmetric in time, so the sampler stays exact.
import { advance } from './integrator.js';
import type { Metric } from './metric.js';
import type { Target } from './target.js';
import { Tip } from './trajectory.js';

/** A step is taken again in halves if it changes the energy by more than this. */
const TOLERANCE = 4;

/** Takes each step in the fewest of 1, 2, 4… equal parts that keep the energy. */
export class Refiner {
  /** The gradients that the last step evaluated. */
  gradients = 0;
  /** Whether the way back would take the same parts. If not, the step must not be used. */
  reversible = true;
  private readonly spare: Tip;

  constructor(private readonly target: Target) {
    this.spare = new Tip(target.dimension);
  }

  /** Moves `tip` on by `step`, in at most 2^`halvings` parts. */
  advance(tip: Tip, step: number, metric: Metric, halvings: number): this {
    const { spare } = this;
    this.gradients = 0;
    if (halvings > 0) spare.copy(tip);
    let parts = 1;
    while (!this.keepsEnergy(tip, step, parts, metric) && parts < 2 ** halvings) {
      tip.copy(spare);
      parts *= 2;
    }
    this.reversible = true;
    for (parts /= 2; parts >= 1 && this.reversible; parts /= 2) {
      spare.copy(tip);
      this.reversible = !this.keepsEnergy(spare, -step, parts, metric);
    }
    return this;
  }

  private keepsEnergy(tip: Tip, step: number, parts: number, metric: Metric): boolean {
    const before = tip.energy();
    for (let part = 0; part < parts; part++) advance(tip, step / parts, this.target, metric);
    this.gradients += parts;
    return Math.abs(tip.energy() - before) <= TOLERANCE;
  }
}
