// Leave-one-out cross-validation by Pareto-smoothed importance sampling (Vehtari, Gelman and
// Gabry 2017).
import { InputError } from '../core/errors.js';
import { Table, Tabular } from '../core/table.js';
import { sorted } from '../numerics/sort.js';
import { logSumExp, sd, sum } from '../numerics/vectors.js';
import { effectiveSize } from './diagnostics.js';

/** How well one observation is predicted by the others. */
export interface LooPoint {
  /** Its log predictive density when it is left out. */
  elpd: number;
  /** Its log predictive density when it is left in. */
  lpd: number;
  /** The shape of the importance weights' tail. Above 0.7, `elpd` is unreliable. */
  paretoK: number;
  /** `elpd` comes from a fit without this observation, so `paretoK` no longer matters. */
  refitted?: boolean;
}

const UNRELIABLE_K = 0.7;
const SHORTEST_TAIL = 5;

/** Fits a generalised Pareto distribution to ascending excesses (Zhang and Stephens 2009). */
function fitPareto(excesses: Float64Array): { shape: number; scale: number } {
  const count = excesses.length;
  const gridSize = 30 + Math.floor(Math.sqrt(count));
  const quartile = excesses[Math.floor(count / 4 + 0.5) - 1];
  const shapeAt = (theta: number): number => {
    let total = 0;
    for (let i = 0; i < count; i++) total += Math.log1p(-theta * excesses[i]);
    return total / count;
  };
  const grid = Array.from(
    { length: gridSize },
    (_, j) => 1 / excesses[count - 1] + (1 - Math.sqrt(gridSize / (j + 0.5))) / (3 * quartile),
  );
  const profile = grid.map((theta) => {
    const shape = shapeAt(theta);
    return count * (Math.log(-theta / shape) - shape - 1);
  });
  const normaliser = logSumExp(profile);
  const theta = sum(grid.map((value, j) => value * Math.exp(profile[j] - normaliser)));
  const shape = shapeAt(theta);
  // A weak prior, worth ten observations, draws the shape towards 0.5.
  return { shape: (shape * count + 5) / (count + 10), scale: -shape / theta };
}

/** Replaces the largest log weights, which are at most 0, by their expected values. Gives k. */
function smoothTail(logWeights: Float64Array, tailLength: number): number {
  if (tailLength < SHORTEST_TAIL) return Infinity;
  const cutoff = sorted(logWeights)[logWeights.length - tailLength - 1];
  const above: number[] = [];
  for (let i = 0; i < logWeights.length; i++) if (logWeights[i] >= cutoff) above.push(i);
  const tail = above.sort((a, b) => logWeights[a] - logWeights[b]).slice(-tailLength);
  const floor = Math.exp(cutoff);
  const { shape, scale } = fitPareto(
    Float64Array.from(tail, (i) => Math.exp(logWeights[i]) - floor),
  );
  if (!Number.isFinite(shape)) return Infinity;
  tail.forEach((draw, rank) => {
    const excess = (scale * Math.expm1(-shape * Math.log1p(-(rank + 0.5) / tailLength))) / shape;
    logWeights[draw] = Math.min(0, Math.log(floor + excess));
  });
  return shape;
}

/**
 * One observation's PSIS-LOO estimate, from its log likelihood in every draw, chain after chain.
 * Taking observations one at a time spares holding a matrix of draws by observations.
 */
export function looPoint(logLikelihood: Float64Array, chainCount: number): LooPoint {
  const count = logLikelihood.length;
  if (!Number.isFinite(sum(logLikelihood))) {
    throw new InputError(
      'A log likelihood is not finite in some draw: check the model at that observation.',
    );
  }
  const lpd = logSumExp(logLikelihood) - Math.log(count);
  const lowest = logLikelihood.reduce((a, b) => Math.min(a, b));
  const likelihood = logLikelihood.map((value) => Math.exp(value - lpd));
  const efficiency = (effectiveSize(likelihood, chainCount) ?? count) / count;
  const logWeights = logLikelihood.map((value) => lowest - value);
  const tailLength = Math.ceil(Math.min(0.2 * count, 3 * Math.sqrt(count / efficiency)));
  const paretoK = smoothTail(logWeights, tailLength);
  const elpd =
    logSumExp(logWeights.map((weight, i) => weight + logLikelihood[i])) - logSumExp(logWeights);
  return { elpd, lpd, paretoK };
}

/** The standard error of a sum of terms that are taken as independent. */
function errorOfSum(terms: readonly number[]): number {
  return Math.sqrt(terms.length) * sd(terms);
}

/** How well a model predicts observations that are left out one at a time. */
export class Loo extends Tabular {
  /** The expected log predictive density: higher is better. */
  readonly elpd: number;
  /** The standard error of `elpd`. */
  readonly elpdSe: number;
  /** The effective number of parameters. */
  readonly pLoo: number;
  /** −2 × `elpd`: lower is better. */
  readonly looic: number;
  /** The standard error of `looic`. */
  readonly looicSe: number;
  /** The positions in `points` of those with Pareto k above 0.7 that were not refitted. */
  readonly unreliable: readonly number[];

  constructor(
    /** The result for each observation. */
    readonly points: readonly LooPoint[],
  ) {
    super();
    const terms = points.map((point) => point.elpd);
    this.elpd = sum(terms);
    this.elpdSe = errorOfSum(terms);
    this.pLoo = sum(points.map((point) => point.lpd)) - this.elpd;
    this.looic = -2 * this.elpd;
    this.looicSe = 2 * this.elpdSe;
    this.unreliable = points.flatMap((point, i) =>
      point.paretoK > UNRELIABLE_K && !point.refitted ? [i] : [],
    );
  }

  /** This model's LOOIC less another's on the same observations, with its standard error. */
  compare(other: Loo): { difference: number; se: number } {
    if (other.points.length !== this.points.length) {
      throw new InputError(
        `The two models saw ${this.points.length} and ${other.points.length} observations: compare fits to the same data.`,
      );
    }
    const terms = this.points.map((point, i) => -2 * (point.elpd - other.points[i].elpd));
    return { difference: sum(terms), se: errorOfSum(terms) };
  }

  toTable(): Table {
    const { points, unreliable } = this;
    const row = {
      LOOIC: this.looic,
      se: this.looicSe,
      'effective parameters': this.pLoo,
      'largest Pareto k': points.reduce(
        (largest, point) => Math.max(largest, point.paretoK),
        -Infinity,
      ),
      refitted: points.filter((point) => point.refitted).length,
    };
    const warning = `${unreliable.length} of ${points.length} observations have Pareto k above ${UNRELIABLE_K}, so their share of the LOOIC is unreliable. Refit without them.`;
    return new Table([row], {
      caption: `Leave-one-out cross-validation of ${points.length} observations`,
      warnings: unreliable.length > 0 ? [warning] : [],
    });
  }
}
