import { BandedMatrix } from '../../numerics/banded.js';
import { singularVectors } from '../../numerics/singular-vectors.js';
import { dot, range } from '../../numerics/vectors.js';
import { FREEZE_RATE, FREEZE_SLOPE, type CohortHistory } from './history.js';

/** The prior of {@link schmertmann}: its three kinds of penalty, and their weights. */
export interface CohortPrior {
  /** MΩ⁺M, by age and age: a cohort's schedule θ pays θ′MΩ⁺Mθ. */
  shapePenalty: number[][];
  /** One weight for each cohort that is under way at the jump-off, oldest first. */
  shapeWeights: number[];
  /** At each age, the weight over the historical mean square. */
  ratePrecisions: number[];
  slopePrecisions: number[];
}

/** The complete cohorts that start the grid: those that the first slope is taken from. */
export const LEAD_COHORTS: number = FREEZE_SLOPE.length - 1;

/** The singular vectors that a usual schedule is made of. */
export const COMPONENTS = 3;

/** The variance of rounding to five decimals. No historical variance is taken to be smaller. */
const SMALLEST_VARIANCE = 1e-11;

const WEIGHT_ROUNDS = 30;

/** The indices of one age in a cohort and in those before it. */
function lagged(cell: number, ages: number, errorWeights: readonly number[]): number[] {
  return errorWeights.map((_, lag) => cell - lag * ages);
}

/**
 * K, the weighted sum of the penalties on `incomplete` cohorts, stacked age by age within each
 * cohort. Cohorts too young to have a shape weight of their own take that of the middle one.
 */
export function priorPrecision(prior: CohortPrior, incomplete: number): BandedMatrix {
  const { shapePenalty, shapeWeights, ratePrecisions, slopePrecisions } = prior;
  const ages = shapePenalty.length;
  const precision = new BandedMatrix((LEAD_COHORTS + incomplete) * ages, LEAD_COHORTS * ages);
  for (let c = 0; c < incomplete; c++) {
    const start = (LEAD_COHORTS + c) * ages;
    const weight = shapeWeights[c] ?? shapeWeights[shapeWeights.length >> 1];
    for (let a = 0; a < ages; a++) {
      for (let b = 0; b <= a; b++) precision.add(start + a, start + b, weight * shapePenalty[a][b]);
      precision.addOuter(lagged(start + a, ages, FREEZE_RATE), FREEZE_RATE, ratePrecisions[a]);
      precision.addOuter(lagged(start + a, ages, FREEZE_SLOPE), FREEZE_SLOPE, slopePrecisions[a]);
    }
  }
  return precision;
}

/** What the prior expects of each penalty: θ′MΩ⁺Mθ by cohort, and mean squared errors by age. */
function expectedPenalties(
  prior: CohortPrior,
  usualShapes: readonly Float64Array[],
): { shape: number[]; rate: number[]; slope: number[] } {
  const ages = range(0, prior.shapePenalty.length - 1);
  const starts = prior.shapeWeights.map((_, c) => (LEAD_COHORTS + c) * ages.length);
  const precision = priorPrecision(prior, starts.length);
  // One usual schedule, repeated in every cohort, costs nothing. Tying it down in one cohort makes
  // K invertible, and leaves each tr(KⱼK⁺) as it is.
  const tie = ages.map((a) => starts[0] + a);
  for (const shape of usualShapes)
    precision.addOuter(tie, shape, prior.ratePrecisions[ages.length >> 1]);
  const covariance = precision.cholesky().inverseInBand();
  const products = (cell: number, others: number[], weights: readonly number[]): number =>
    others.reduce((total, other, k) => total + weights[k] * covariance.get(cell, other), 0);
  const meanSquare = (a: number, weights: readonly number[]): number => {
    let total = 0;
    for (const start of starts) {
      const cells = lagged(start + a, ages.length, weights);
      cells.forEach((cell, k) => (total += weights[k] * products(cell, cells, weights)));
    }
    return total / starts.length;
  };
  return {
    shape: starts.map((start) => {
      const cells = ages.map((a) => start + a);
      return cells.reduce(
        (total, cell, a) => total + products(cell, cells, prior.shapePenalty[a]),
        0,
      );
    }),
    rate: ages.map((a) => meanSquare(a, FREEZE_RATE)),
    slope: ages.map((a) => meanSquare(a, FREEZE_SLOPE)),
  };
}

/** The singular vectors X of the historical schedules, and MΩ⁺M. */
function shapesOf({ products }: CohortHistory): { usual: Float64Array[]; penalty: number[][] } {
  const vectors = singularVectors(products, products.length);
  // Ω = M·mean(θθ′)·M, so its eigenvectors are the singular vectors that X leaves out.
  const penalty = products.map((row) => row.map(() => 0));
  for (const vector of vectors.slice(COMPONENTS)) {
    const variance = Math.max(
      SMALLEST_VARIANCE,
      dot(
        vector,
        products.map((row) => dot(row, vector)),
      ),
    );
    penalty.forEach((row, a) =>
      row.forEach((_, b) => (row[b] += (vector[a] * vector[b]) / variance)),
    );
  }
  return { usual: vectors.slice(0, COMPONENTS), penalty };
}

/**
 * The penalties overlap, so their plain sum would be too strict. This weighs each until the prior
 * expects of it what history shows. `report` takes the fraction done.
 */
export function calibratePrior(
  history: CohortHistory,
  report: (fraction: number) => void,
): CohortPrior {
  const { usual, penalty } = shapesOf(history);
  const [rateTargets, slopeTargets] = [history.rateErrors, history.slopeErrors].map((errors) =>
    errors.map((meanSquare) => Math.max(SMALLEST_VARIANCE, meanSquare)),
  );
  const prior: CohortPrior = {
    shapePenalty: penalty,
    shapeWeights: penalty.slice(1).map(() => 1),
    ratePrecisions: rateTargets.map((meanSquare) => 1 / meanSquare),
    slopePrecisions: slopeTargets.map((meanSquare) => 1 / meanSquare),
  };
  for (let round = 0; round < WEIGHT_ROUNDS; round++) {
    report(round / WEIGHT_ROUNDS);
    const { shape, rate, slope } = expectedPenalties(prior, usual);
    shape.forEach((value, c) => (prior.shapeWeights[c] *= value / (penalty.length - COMPONENTS)));
    rate.forEach((value, a) => (prior.ratePrecisions[a] *= value / rateTargets[a]));
    slope.forEach((value, a) => (prior.slopePrecisions[a] *= value / slopeTargets[a]));
  }
  return prior;
}
