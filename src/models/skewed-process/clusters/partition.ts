// A Dirichlet-process mixture of normals. A cluster's centre is standard normal, and its members
// scatter around it with a variance for each coordinate, which all clusters share.
import type { Random } from '../../../numerics/random.js';
import { sum } from '../../../numerics/vectors.js';

/** The inverse-gamma prior of each variance. Its mean is half the variance over all populations. */
export const SCATTER_PRIOR = { shape: 3, rate: 1 };

/** The mean and the variance of one coordinate of a centre, given its members' count and total. */
export function centreGiven(count: number, total: number, scatter: number): [number, number] {
  return [total / (scatter + count), scatter / (scatter + count)];
}

/** Gibbs sampling of who belongs with whom, with the centres integrated out. */
export class Partition {
  /** Each population's cluster. The numbers mean nothing but sameness. */
  readonly labels: number[];
  /** The variance within clusters of each coordinate. */
  readonly scatter: Float64Array;
  private readonly sizes: number[];
  private readonly totals: Float64Array[];

  constructor(
    private readonly points: readonly number[][],
    private readonly concentration: number,
    private readonly random: Random,
  ) {
    const { length } = points[0];
    this.scatter = new Float64Array(length).fill(SCATTER_PRIOR.rate / SCATTER_PRIOR.shape);
    this.sizes = points.map(() => 0);
    this.totals = points.map(() => new Float64Array(length));
    const clusters = 1 + random.integer(points.length);
    this.labels = points.map(() => random.integer(clusters));
    points.forEach((_, i) => this.count(i, 1));
  }

  /** Gives each population a cluster in turn. */
  relabel(): void {
    const { points, sizes, labels } = this;
    points.forEach((point, i) => {
      this.count(i, -1);
      const fresh = sizes.indexOf(0);
      const weights = sizes.map((size, cluster) =>
        size > 0 || cluster === fresh
          ? (size || this.concentration) * this.density(point, cluster)
          : 0,
      );
      let rest = this.random.uniform() * sum(weights);
      const chosen = weights.findIndex((weight) => (rest -= weight) < 0);
      labels[i] = chosen < 0 ? fresh : chosen;
      this.count(i, 1);
    });
  }

  /** Draws the centres, and then the variances given them. */
  updateScatter(): void {
    const { points, labels, sizes, totals, scatter, random } = this;
    scatter.forEach((current, d) => {
      const centres = sizes.map((size, cluster) => {
        if (size === 0) return 0;
        const [mean, variance] = centreGiven(size, totals[cluster][d], current);
        return mean + Math.sqrt(variance) * random.normal();
      });
      const squares = sum(points.map((point, i) => (point[d] - centres[labels[i]]) ** 2));
      const { shape, rate } = SCATTER_PRIOR;
      scatter[d] = 1 / random.gamma(shape + points.length / 2, rate + squares / 2);
    });
  }

  /** The predictive density of a new member of a cluster, less a constant factor. */
  private density(point: readonly number[], cluster: number): number {
    const size = this.sizes[cluster];
    const total = this.totals[cluster];
    let squares = 0;
    let determinant = 1;
    for (let d = 0; d < point.length; d++) {
      const shrinkage = 1 / (this.scatter[d] + size);
      const variance = this.scatter[d] * (1 + shrinkage);
      squares += (point[d] - total[d] * shrinkage) ** 2 / variance;
      determinant *= variance;
    }
    return Math.exp(-squares / 2) / Math.sqrt(determinant);
  }

  private count(i: number, sign: 1 | -1): void {
    const total = this.totals[this.labels[i]];
    this.sizes[this.labels[i]] += sign;
    this.points[i].forEach((value, d) => (total[d] += sign * value));
  }
}
