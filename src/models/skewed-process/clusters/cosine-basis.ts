import { dot, mean, range, sd } from '../../../numerics/vectors.js';

/** A path's level, slope and bend. What is rougher belongs to the population, not its cluster. */
export const TERMS = 3;

/**
 * The paths of one moment in several populations, as coefficients of the first cosines over the
 * years. Independent normal coefficients make a smooth Gaussian process. Each is standardised
 * over the populations, which sets that process's mean and covariance.
 */
export class CosineBasis {
  /** For each population, its standardised coefficients. */
  readonly scores: number[][];
  private readonly cosines: number[][];
  private readonly centres: number[];
  private readonly spreads: number[];

  /** `resolution` is the least spread: a smaller difference between populations is not magnified. */
  constructor(paths: readonly number[][], resolution: number) {
    const count = paths[0].length;
    const terms = range(0, TERMS - 1);
    this.cosines = terms.map((term) =>
      paths[0].map((_, t) => Math.cos((Math.PI * term * (t + 0.5)) / count)),
    );
    const coefficients = paths.map((path) => this.cosines.map((c) => dot(c, path) / dot(c, c)));
    const byTerm = terms.map((term) => coefficients.map((each) => each[term]));
    this.centres = byTerm.map(mean);
    this.spreads = byTerm.map((values) => Math.max(resolution, sd(values)));
    this.scores = coefficients.map((each) =>
      each.map((value, term) => (value - this.centres[term]) / this.spreads[term]),
    );
  }

  /** The value in year number `t` of the path with these scores. */
  valueAt(scores: ArrayLike<number>, t: number): number {
    return this.cosines.reduce(
      (total, cosine, term) =>
        total + cosine[t] * (this.centres[term] + this.spreads[term] * scores[term]),
      0,
    );
  }
}
