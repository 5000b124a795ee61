import { InputError, requireWhole } from '../../core/errors.js';
import { leastSquares } from '../../numerics/optimise.js';
import { dot, sum } from '../../numerics/vectors.js';
import { checkedSeries } from '../series-check.js';

/** Values on a regular grid: one row for each time, one column for each place along a line. */
export type SpaceTimeField = readonly ArrayLike<number>[];

/** The sample variogram at one pair of lags. */
export interface VariogramPoint {
  /** The distance within a row, such as in years of age. */
  spaceLag: number;
  /** The distance between rows, such as in calendar years. */
  timeLag: number;
  /** The number of pairs of cells that far apart. */
  pairs: number;
  /** Half their mean squared difference. */
  value: number;
}

/** The parameters of Gneiting's non-separable variogram: see {@link gneitingVariogram}. */
export interface Gneiting {
  /** N, the variance that no two cells share. */
  nugget: number;
  /** C, the variance of the rest. */
  sill: number;
  /** How fast correlation fades over time. */
  a: number;
  /** How fast it fades over space. */
  c: number;
  /** α in (0, 1], smoothness over time. */
  alpha: number;
  /** τ ≥ ½, the power at which correlation fades over time. */
  tau: number;
  /** γ in (0, 1], smoothness over space. */
  gamma: number;
  /** β in [0, 1], the interaction of space and time. At 0 they are separable. */
  beta: number;
}

/** A variogram fitted by {@link fitGneiting}. */
export interface GneitingFit {
  /** The fitted parameters. */
  parameters: Gneiting;
  /** See {@link variogramError}. */
  relativeError: number;
  /** Whether the search for them converged. */
  converged: boolean;
}

/** The number of places in a field. Throws unless it is a full rectangle of finite numbers. */
export function widthOf(field: SpaceTimeField): number {
  const width = field[0]?.length ?? 0;
  if (width === 0 || field.some((row) => row.length !== width)) {
    throw new InputError('The field is empty or ragged: give rows of one length, one a time.');
  }
  field.forEach((row, time) => checkedSeries(`Row ${time} of the field`, row, width));
  return width;
}

/**
 * The sample variogram at every pair of lags up to those given, as far as the field reaches.
 * The two diagonal directions are pooled.
 */
export function sampleVariogram(
  field: SpaceTimeField,
  maxLags: { space: number; time: number },
): VariogramPoint[] {
  const width = widthOf(field);
  const space = Math.min(width - 1, requireWhole('The space lag', maxLags.space, 0, 1000));
  const time = Math.min(field.length - 1, requireWhole('The time lag', maxLags.time, 0, 1000));
  const points = [];
  for (let timeLag = 0; timeLag <= time; timeLag++) {
    for (let spaceLag = timeLag === 0 ? 1 : 0; spaceLag <= space; spaceLag++) {
      let squares = 0;
      for (let t = timeLag; t < field.length; t++) {
        const [before, after] = [field[t - timeLag], field[t]];
        for (let s = spaceLag; s < width; s++) {
          squares +=
            (after[s] - before[s - spaceLag]) ** 2 + (after[s - spaceLag] - before[s]) ** 2;
        }
      }
      // Along an axis the two directions are the same pairs.
      const eachWay = (field.length - timeLag) * (width - spaceLag);
      const pairs = spaceLag > 0 && timeLag > 0 ? 2 * eachWay : eachWay;
      points.push({ spaceLag, timeLag, pairs, value: squares / (4 * eachWay) });
    }
  }
  return points;
}

/** N + C·[1 − ψ^−τ·exp(−c·|spaceLag|^2γ / ψ^βγ)], where ψ = a·|timeLag|^2α + 1; and 0 at no lag. */
export function gneitingVariogram(model: Gneiting, spaceLag: number, timeLag: number): number {
  if (spaceLag === 0 && timeLag === 0) return 0;
  const { nugget, sill, a, c, alpha, tau, gamma, beta } = model;
  const logPsi = Math.log1p(a * (timeLag * timeLag) ** alpha);
  const overSpace = c * (spaceLag * spaceLag) ** gamma * Math.exp(-beta * gamma * logPsi);
  return nugget - sill * Math.expm1(-tau * logPsi - overSpace);
}

/** Cressie's residuals, whose squares sum to the relative mean square error. */
function relativeErrors(sample: readonly VariogramPoint[], model: Gneiting): number[] {
  const allPairs = sum(sample.map(({ pairs }) => pairs));
  return sample.map(
    ({ spaceLag, timeLag, pairs, value }) =>
      Math.sqrt(pairs / allPairs) * (value / gneitingVariogram(model, spaceLag, timeLag) - 1),
  );
}

/** The mean of (sample / model − 1)² over all pairs of cells: Cressie's criterion. */
export function variogramError(sample: readonly VariogramPoint[], model: Gneiting): number {
  const errors = relativeErrors(sample, model);
  return dot(errors, errors);
}

/** Each parameter's least value, start and greatest value. Variances are shares of the sample's top. */
const SEARCH: Readonly<Record<keyof Gneiting, readonly [number, number, number]>> = {
  nugget: [1e-5, 0.01, 2],
  sill: [1e-5, 1, 100],
  a: [1e-6, 0.01, 100],
  c: [1e-5, 0.05, 100],
  alpha: [0.05, 0.9, 1],
  tau: [0.5, 1, 10],
  gamma: [0.05, 0.9, 1],
  beta: [0, 0.5, 1],
};
const ON_LOG_SCALE: readonly string[] = ['nugget', 'sill', 'a', 'c'];

/** Minimises {@link variogramError} over the parameters that are not `fixed`. */
export function fitGneiting(
  sample: readonly VariogramPoint[],
  fixed: Partial<Gneiting> = {},
): GneitingFit {
  const top = sample.reduce((largest, { value }) => Math.max(largest, value), 0);
  if (!(top > 0)) throw new InputError('The sample variogram is zero: give a field that varies.');
  const keys = Object.keys(SEARCH) as (keyof Gneiting)[];
  const free = keys.filter((key) => fixed[key] === undefined);
  const [lower, start, upper] = [0, 1, 2].map((k) =>
    free.map((key) => (ON_LOG_SCALE.includes(key) ? Math.log(SEARCH[key][k]) : SEARCH[key][k])),
  );
  const modelAt = (x: Float64Array): Gneiting => {
    const model: Partial<Gneiting> = Object.fromEntries(keys.map((key) => [key, fixed[key]]));
    free.forEach((key, i) => {
      const unit = key === 'nugget' || key === 'sill' ? top : 1;
      model[key] = ON_LOG_SCALE.includes(key) ? unit * Math.exp(x[i]) : x[i];
    });
    return model as Gneiting;
  };
  const search = { lower, upper, tolerance: 1e-7, maxIterations: 500 };
  const fit = leastSquares((x) => relativeErrors(sample, modelAt(x)), start, search);
  return { parameters: modelAt(fit.x), relativeError: fit.sumOfSquares, converged: fit.converged };
}
