// For one horizon, a ridge regression at each age, over all populations and jump-offs.
import type { BandedMatrix } from '../../numerics/banded.js';
import { solveNormalEquations, symmetric } from '../../numerics/dense.js';
import { mean, range } from '../../numerics/vectors.js';
import { recencyWeights, type Example } from './examples.js';
import { designOf, predicted } from './predictors.js';
import {
  AGE_COUNT,
  ageKernel,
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
/** The spells of time that are held out in turn, to measure the errors. */
const FOLDS = 5;
/** Each age borrows the examples of its neighbours, with these weights. */
const BORROWING = ageKernel(3);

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

  /** The coefficients: predictor by predictor within each age. */
  solve(): Float64Array {
    const { count } = this;
    const systems = BORROWING.map((weights) => this.borrowed(weights));
    const ridge = RIDGE * Math.max(1, AMPLE_EXAMPLES / this.examples);
    const penalties = range(0, count - 1).map(
      (i) => ridge * mean(systems.map(({ matrix }) => matrix.get(i, i))) + 1e-12,
    );
    const coefficients = new Float64Array(AGE_COUNT * count);
    systems.forEach(({ matrix, right }, age) => {
      coefficients.set(
        solveNormalEquations(matrix, right, (i) => penalties[i]),
        age * count,
      );
    });
    return coefficients;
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

/** One horizon's regression. */
export interface Regression {
  coefficients: Float64Array;
  /** The examples that were followed as far as the horizon. */
  examples: Example[];
  /** The forecast of each, by a regression that left out its spell of time in all populations. */
  heldOut: Schedule[];
}

/** Regresses the change of √rate over `h` years on the predictors. Examples come oldest first. */
export function regressAtHorizon(all: readonly Example[], h: number): Regression {
  const examples = all.filter(({ outcomes }) => outcomes.length >= h);
  const recency = recencyWeights(examples, HALF_LIFE);
  const foldOf = (n: number): number => Math.floor((FOLDS * n) / examples.length);
  const folds = range(1, FOLDS).map(() => new NormalEquations(examples[0].predictors.length));
  const design = designOf(examples[0].predictors, h);
  examples.forEach(({ predictors, now, outcomes }, n) => {
    const change = scheduleOf((i) => outcomes[h - 1][i] - now[i]);
    const size = Math.sqrt(meanSquare(mainAges(change))) + USUAL_CHANGE * Math.sqrt(h);
    folds[foldOf(n)].add(designOf(predictors, h, design), change, recency[n] / Math.sqrt(size));
  });
  const without = folds.map((fold) =>
    NormalEquations.pool(folds.filter((other) => other !== fold)).solve(),
  );
  return {
    coefficients: NormalEquations.pool(folds).solve(),
    examples,
    heldOut: examples.map(({ predictors, now }, n) =>
      predicted(now, designOf(predictors, h, design), without[foldOf(n)]),
    ),
  };
}
