// For one horizon, a ridge regression of the change in log TFR, by least absolute error.
import { solveNormalEquations, symmetric } from '../../../numerics/dense.js';
import { mean, range } from '../../../numerics/vectors.js';
import { foldOf, FOLDS, recencyWeights } from '../weights.js';
import type { LevelExample } from './examples.js';
import { applied, FIRST_SUBREGION, PREDICTOR_COUNT, type Terms } from './predictors.js';

/** The years back at which an example counts half. */
const HALF_LIFE = 30;
/** A coefficient's penalty, as shares of its own sum of squares and of the mean one. */
const RIDGE = { own: 0.15, subregion: 0.7, mean: 1e-3 };
/** An error under this, times the root of the horizon, counts by its square. */
const SMALL_ERROR = 0.015;
const REWEIGHTINGS = 4;

/** The weighted sums X′X and X′y of a regression whose rows are mostly zeros. */
export class SparseEquations {
  private readonly products: Float64Array;
  private readonly right: Float64Array;

  constructor(private readonly count: number) {
    this.products = new Float64Array(count * count);
    this.right = new Float64Array(count);
  }

  add({ columns, values }: Terms, outcome: number, weight: number): void {
    const { count, products, right } = this;
    for (let i = 0; i < columns.length; i++) {
      const weighted = weight * values[i];
      const row = columns[i] * count;
      for (let j = 0; j <= i; j++) products[row + columns[j]] += weighted * values[j];
      right[columns[i]] += weighted * outcome;
    }
  }

  /** The coefficients for the rows of all `parts`, given the penalties for X′X's diagonal. */
  static solve(
    parts: readonly SparseEquations[],
    penaltiesOf: (squares: number[]) => number[],
  ): Float64Array {
    const { count } = parts[0];
    const total = (of: (part: SparseEquations) => number): number =>
      parts.reduce((sum, part) => sum + of(part), 0);
    const matrix = symmetric(count, (i, j) => total(({ products }) => products[i * count + j]));
    const columns = range(0, count - 1);
    const penalties = penaltiesOf(columns.map((i) => matrix.get(i, i)));
    const right = columns.map((i) => total((part) => part.right[i]));
    return solveNormalEquations(matrix, right, (i) => penalties[i] + 1e-12);
  }
}

function penaltiesOf(squares: number[]): number[] {
  const common = RIDGE.mean * mean(squares);
  return squares.map(
    (own, i) => own * (i < FIRST_SUBREGION ? RIDGE.own : RIDGE.subregion) + common,
  );
}

/** One horizon's regression. */
export interface LevelRegression {
  coefficients: Float64Array;
  /** The examples that were followed as far as the horizon. */
  examples: LevelExample[];
  /** The error of each, by a regression that left out its spell of time in all populations. */
  errors: number[];
}

/** Regresses the change in log TFR over `h` years on the predictors. Examples come oldest first. */
export function regressLevel(all: readonly LevelExample[], h: number): LevelRegression {
  const examples = all.filter(({ changes }) => changes.length >= h);
  const recency = recencyWeights(examples, HALF_LIFE);
  const errorOf = ({ changes, predictors }: LevelExample, coefficients: Float64Array): number =>
    changes[h - 1] - applied(predictors, coefficients);
  let folds: SparseEquations[] = [];
  let coefficients: Float64Array | undefined;
  for (let round = 0; round <= REWEIGHTINGS; round++) {
    folds = range(1, FOLDS).map(() => new SparseEquations(PREDICTOR_COUNT));
    examples.forEach((example, n) => {
      const error = coefficients ? Math.abs(errorOf(example, coefficients)) : 0;
      const weight = recency[n] / Math.max(error, SMALL_ERROR * Math.sqrt(h));
      folds[foldOf(n, examples.length)].add(example.predictors, example.changes[h - 1], weight);
    });
    coefficients = SparseEquations.solve(folds, penaltiesOf);
  }
  const without = folds.map((fold) =>
    SparseEquations.solve(
      folds.filter((other) => other !== fold),
      penaltiesOf,
    ),
  );
  const errors = examples.map((each, n) => errorOf(each, without[foldOf(n, examples.length)]));
  return { coefficients: coefficients!, examples, errors };
}
