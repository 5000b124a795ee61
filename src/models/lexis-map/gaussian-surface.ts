import type { Random } from '../../numerics/random.js';

/** A normal distribution over a grid of cells, stacked age by age within each year. */
export interface GaussianSurface {
  /** μ, the MAP surface (equation 10), with its shocks. */
  readonly mean: Float64Array;
  /** The mean of each year's shock, where the model has them. */
  readonly shocks?: Float64Array;
  /** The diagonal of Ω (equation 8). */
  variances(): Float64Array;
  /** The variance of the sum of some cells. */
  varianceOfSum(cells: readonly number[]): number;
  /** Fills `future` with a draw of the cells after the observed years, less their mean. */
  drawFuture(random: Random, future: Float64Array): void;
  /** ln det of the posterior's precision less that of the prior's, which must be proper. */
  logNarrowing(): number;
}

/** The grid that a posterior covers. */
export interface Span {
  /** Observed and future years together. */
  years: number;
  /** A prior precision for the first two years, of which the penalties say nothing. Default 0. */
  startPrecision?: number;
}
