// The posterior as the sampler sees it. A narrow softplus keeps each parameter above its bound:
// away from the bound it is the identity, so the walks stay Gaussian and their metric still fits.

import type { Target } from '../../../mcmc/target.js';
import type { BandedMatrix } from '../../../numerics/banded.js';
import { ArmaWalks } from './arma-walks.js';
import type { Cells } from './cells.js';
import { Likelihood } from './likelihood.js';
import { BOUNDS, WALKS, type MixtureFamilies } from './schedule.js';
import { WalkScales, type WalkForm } from './walk-parameters.js';
import { Walks } from './walk-prior.js';

/** All that defines a posterior, as plain data. */
export interface Problem extends MixtureFamilies, WalkForm {
  cells: Cells;
}

/** The width of each parameter's softplus: near its sd given all the others. */
const KNEES = [0.02, 1, 0.15, 0.15, 0.08, 0.08];
/** This many widths above its bound, a parameter differs from its position by under 1e-8 of one. */
const STRAIGHT_FROM = 19;

/** The joint density of a position (the unbounded form of the values) and the current `scales`. */
export class MixtureTarget implements Target {
  readonly dimension: number;
  readonly walks: Walks;
  readonly scales: WalkScales;
  /** Six parameters a cohort and then β, at the position last seen. */
  readonly values: Float64Array;
  /** The derivative of each value by its position. */
  readonly slopes: Float64Array;
  private readonly likelihood: Likelihood;
  private readonly betaStart: number;

  constructor(problem: Problem) {
    const Form = problem.movingAverage || problem.stochasticVolatility ? ArmaWalks : Walks;
    this.walks = new Form(problem.cells.cohortCount, problem);
    this.scales = new WalkScales(problem);
    this.likelihood = new Likelihood(problem.cells, problem);
    this.dimension = this.walks.dimension;
    this.betaStart = problem.cells.cohortCount * WALKS;
    this.values = new Float64Array(this.dimension);
    this.slopes = new Float64Array(this.dimension);
  }

  /** Fills `values` and `slopes`, and gives the log Jacobian. */
  constrain(position: Float64Array): number {
    const { values, slopes, betaStart } = this;
    values.set(position);
    slopes.fill(1);
    let logJacobian = 0;
    for (let k = 0; k < WALKS; k++) {
      const bound = BOUNDS[k];
      const knee = KNEES[k];
      const straight = bound + STRAIGHT_FROM * knee;
      for (let i = k; i < betaStart; i += WALKS) {
        if (position[i] > straight) continue;
        const z = (position[i] - bound) / knee;
        const odds = Math.exp(z);
        const softplus = Math.log1p(odds);
        values[i] = bound + knee * softplus;
        slopes[i] = odds / (1 + odds);
        logJacobian += z - softplus;
      }
    }
    return logJacobian;
  }

  logDensity(position: Float64Array, gradient: Float64Array): number {
    const { values, slopes, betaStart } = this;
    const total =
      this.constrain(position) +
      this.likelihood.evaluate(values, gradient) +
      this.walks.logDensity(values, this.scales, gradient);
    for (let i = 0; i < betaStart; i++) {
      if (slopes[i] < 1) gradient[i] = gradient[i] * slopes[i] + (1 - slopes[i]) / KNEES[i % WALKS];
    }
    return total;
  }

  /** Adds to `matrix` the curvature at `position` that comes from the data and from the bounds. */
  addInformation(position: Float64Array, matrix: BandedMatrix): void {
    const { values, slopes } = this;
    this.constrain(position);
    this.likelihood.addInformation(values, slopes, matrix);
    // Averaged over the posterior, this is the curvature that the softplus and its Jacobian add.
    for (let i = 0; i < this.betaStart; i++)
      matrix.add(i, i, ((1 - slopes[i]) / KNEES[i % WALKS]) ** 2);
  }
}
