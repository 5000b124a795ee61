import { InputError, nearest } from '../../../core/errors.js';
import { Table, Tabular } from '../../../core/table.js';
import type { Posterior } from '../../../mcmc/posterior.js';
import type { SkewNormal } from '../../../statistics/distributions/skew-normal.js';

/** One population in its cluster. */
export interface AgePatternMember {
  /** The population's code. */
  population: string;
  /** The population, as titles name it. */
  label: string;
  /** Its curve in each year, over exact age. */
  curves: SkewNormal[];
}

/** Populations whose age patterns have moved alike. */
export interface AgePatternCluster {
  /** The populations in the cluster. */
  members: AgePatternMember[];
  /** The cluster's own curve in each year, over exact age: the posterior mean of its process. */
  curves: SkewNormal[];
}

/** What {@link clusterAgePatterns} finds. */
export class AgePatternClusters extends Tabular {
  /** What went wrong or is doubtful. Empty when all is well. */
  readonly warnings: readonly string[];

  constructor(
    /** The years over which the populations were compared. */
    readonly years: readonly number[],
    /** The most representative partition, from the youngest mothers to the oldest. */
    readonly clusters: readonly AgePatternCluster[],
    /** The sds within clusters, in units of the sd over all populations. */
    readonly posterior: Posterior,
    private readonly pairs: { populations: readonly string[]; together: readonly number[][] },
    /** What was left out. */
    readonly notes: readonly string[],
  ) {
    super();
    this.warnings = posterior.warnings();
  }

  /** The posterior probability that two populations are in one cluster. */
  together(first: string, second: string): number {
    const { populations, together } = this.pairs;
    const [i, j] = [first, second].map((population) => {
      if (populations.includes(population)) return populations.indexOf(population);
      throw new InputError(
        `${population} was not clustered: try ${nearest(population, populations).join(', ')}.`,
      );
    });
    return together[i][j];
  }

  toTable(): Table {
    const { years, warnings, notes } = this;
    const rows = this.clusters.map(({ members }, index) => ({
      cluster: index + 1,
      members: members.map((member) => member.label).join(', '),
    }));
    const caption = `Clusters of age patterns, ${years[0]}–${years.at(-1)}`;
    return new Table(rows, { caption, warnings, notes });
  }
}
