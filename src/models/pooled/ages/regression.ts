// For one horizon, a ridge regression at each knot of age, over all populations and jump-offs.
import type { BandedMatrix } from '../../../numerics/banded.js';
import { solveNormalEquations, symmetric } from '../../../numerics/dense.js';
import { mean, range } from '../../../numerics/vectors.js';
import type { ByPhase } from '../parameters.js';
import { foldOf, FOLDS, recencyWeights } from '../weights.js';
import type { AgeExample } from './examples.js';
import { atEachAge, KNOTS } from './knots.js';
import { blended } from './path.js';
import { designOf, predicted } from './predictors.js';
import {
  AGE_COUNT,
  ageKernel,
  FIRST_AGE,
  mainAges,
  meanSquare,
  scheduleOf,
  type Schedule,
} from './schedules.js';

/** The years back at which an example counts half. */
const HALF_LIFE = 30;
/** A predictor's penalty, as a share of its mean sum of squares. */
const RIDGE = 0.05;
/** With fewer examples than this, the penalty grows in proportion. */
const AMPLE_EXAMPLES = 300;
/** A usual change of √rate in a year. Examples that changed far more count less. */
const USUAL_CHANGE = 0.005;
/** An example that counts less than this in a phase is left out of it. */
const NEGLIGIBLE = 0.02;
/** Each knot borrows the examples of the ages around it, with these weights. */
const BORROWING = ageKernel(2).filter((_, i) => KNOTS.includes(FIRST_AGE + i));

/** At each age, the weighted sums X′X (its lower triangle, row by row) and then X′y. */
class NormalEquations {
  private readonly stride: number;
  private readonly sums: Float64Array;
  private examples = 0;

  constructor(private readonly count: number) {
    this.stride = (count * (count + 3)) / 2;
    this.sums = new Float64Array(AGE_COUNT * this.stride);
  }

  add(design: Float64Array, change: Schedule, weight: number): void {
    const { count, sums } = this;
    let at = 0;
    for (let age = 0; age < AGE_COUNT; age++) {
      const start = age * count;
      for (let row = start; row < start + count; row++) {
        const weighted = weight * design[row];
        for (let column = start; column <= row; column++) sums[at++] += weighted * design[column];
      }
      const weighted = weight * change[age];
      for (let row = start; row < start + count; row++) sums[at++] += weighted * design[row];
    }
    this.examples++;
  }

  /** The equations of the examples of all `parts` together. */
  static pool(parts: readonly NormalEquations[]): NormalEquations {
    const pooled = new NormalEquations(parts[0].count);
    for (const { sums, examples } of parts) {
      for (let at = 0; at < sums.length; at++) pooled.sums[at] += sums[at];
      pooled.examples += examples;
    }
    return pooled;
  }

  /** The coefficients: predictor by predictor within each knot. */
  solve(): Float64Array {
    const { count } = this;
    const systems = BORROWING.map((weights) => this.borrowed(weights));
    const ridge = RIDGE * Math.max(1, AMPLE_EXAMPLES / (this.examples || 1));
    const penalties = range(0, count - 1).map(
      (i) => ridge * mean(systems.map(({ matrix }) => matrix.get(i, i))) + 1e-12,
    );
    return Float64Array.from(
      systems.flatMap(({ matrix, right }) => [
        ...solveNormalEquations(matrix, right, (i) => penalties[i]),
      ]),
    );
  }

  private borrowed(weights: Schedule): { matrix: BandedMatrix; right: Float64Array } {
    const { count, stride, sums } = this;
    const mixed = new Float64Array(stride);
    for (let age = 0; age < AGE_COUNT; age++) {
      const weight = weights[age];
      if (weight < 1e-6) continue;
      for (let at = 0; at < stride; at++) mixed[at] += weight * sums[age * stride + at];
    }
    const matrix = symmetric(count, (row, column) => mixed[(row * (row + 1)) / 2 + column]);
    return { matrix, right: mixed.subarray(-count) };
  }
}

/** One horizon's regressions. */
export interface AgeRegression {
  coefficients: ByPhase<Float64Array>;
  /** The examples that were followed as far as the horizon. */
  examples: AgeExample[];
  /** The forecast of each, by regressions that left out its spell of time in all populations. */
  heldOut: Schedule[];
}

/** One phase's coefficients, and a function that gives the held-out forecast of the `n`th example. */
function regressPhase(
  examples: readonly AgeExample[],
  h: number,
  phase: keyof ByPhase<unknown>,
): { coefficients: Float64Array; heldOut: (n: number) => Schedule } {
  const recency = recencyWeights(examples, HALF_LIFE);
  const design = designOf(examples[0].predictors[phase], h);
  const folds = range(1, FOLDS).map(() => new NormalEquations(design.length / AGE_COUNT));
  examples.forEach(({ predictors, weights, now, outcomes }, n) => {
    if (weights[phase] < NEGLIGIBLE) return;
    const change = scheduleOf((i) => outcomes[h - 1][i] - now[i]);
    const size = Math.sqrt(meanSquare(mainAges(change))) + USUAL_CHANGE * Math.sqrt(h);
    const weight = (weights[phase] * recency[n]) / Math.sqrt(size);
    folds[foldOf(n, examples.length)].add(designOf(predictors[phase], h, design), change, weight);
  });
  const without = folds.map((fold) =>
    atEachAge(NormalEquations.pool(folds.filter((other) => other !== fold)).solve()),
  );
  return {
    coefficients: NormalEquations.pool(folds).solve(),
    heldOut(n) {
      const { now, predictors } = examples[n];
      return predicted(
        now,
        designOf(predictors[phase], h, design),
        without[foldOf(n, examples.length)],
      );
    },
  };
}

/** Regresses the change of √rate over `h` years on the predictors. Examples come oldest first. */
export function regressAges(all: readonly AgeExample[], h: number): AgeRegression {
  const examples = all.filter(({ outcomes }) => outcomes.length >= h);
  const during = regressPhase(examples, h, 'during');
  const after = regressPhase(examples, h, 'after');
  return {
    coefficients: { during: during.coefficients, after: after.coefficients },
    examples,
    heldOut: examples.map(({ now }, n) => blended(now, during.heldOut(n), after.heldOut(n))),
  };
}
