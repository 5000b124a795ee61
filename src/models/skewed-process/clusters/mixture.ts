// A mixture of skewed processes over populations: the extension that the paper's discussion names.
import { InputError, requireWhole } from '../../../core/errors.js';
import { host } from '../../../core/host.js';
import { LIMITS } from '../../../core/limits.js';
import { withWork } from '../../../core/work.js';
import type { Surface } from '../../../demography/surface.js';
import type { Posterior } from '../../../mcmc/posterior.js';
import { mean, range, sum } from '../../../numerics/vectors.js';
import type { SkewNormal } from '../../../statistics/distributions/skew-normal.js';
import { checkedSampling, type FitOptions } from '../../framework/model.js';
import { centredCurve, yearsWithShares } from '../curves.js';
import { MINIMUM_YEARS } from '../settings.js';
import { centralPartition, togetherness } from './chain.js';
import { TERMS, type CosineBasis } from './cosine-basis.js';
import { centreGiven } from './partition.js';
import { drawPartitions, partitionOrders } from './partitions.js';
import { describePaths, FEWEST_POPULATIONS, hasYears, momentsByYear } from './paths.js';
import { AgePatternClusters, type AgePatternCluster } from './result.js';

/** Options of {@link clusterAgePatterns}. */
export interface AgePatternOptions extends Omit<FitOptions, 'reference' | 'cache'> {
  /** The first and last year. By default, the latest 25 of those that most populations have. */
  years?: readonly [number, number];
  /** The Dirichlet process's concentration. More favours more clusters. Default 1. */
  concentration?: number;
}

const USUAL_YEARS = 25;

function chosenYears(surfaces: readonly Surface[], given?: readonly [number, number]): number[] {
  if (given) {
    const first = requireWhole('The first year', given[0], 0, 9999);
    const earliestLast = first + MINIMUM_YEARS - 1;
    return range(
      first,
      requireWhole('The last year', given[1], earliestLast, first + LIMITS.years),
    );
  }
  const seen = surfaces.flatMap(yearsWithShares);
  const common = [...new Set(seen)].filter(
    (year) => seen.filter((each) => each === year).length >= 0.85 * surfaces.length,
  );
  if (common.length >= MINIMUM_YEARS) {
    const last = Math.max(...common);
    return range(Math.max(Math.min(...common), last - USUAL_YEARS + 1), last);
  }
  throw new InputError(
    `These populations share fewer than ${MINIMUM_YEARS} years: give others, or choose "years".`,
  );
}

function requireSeveral(surfaces: readonly Surface[], years: readonly number[]): void {
  const codes = surfaces.map((surface) => surface.population);
  const repeated = codes.find((code, i) => codes.indexOf(code) < i);
  if (repeated) throw new InputError(`${repeated} is there twice: give each population once.`);
  if (surfaces.length >= FEWEST_POPULATIONS) return;
  throw new InputError(
    `Clustering needs ${FEWEST_POPULATIONS} populations with all of ${years[0]}–${years.at(-1)}, but has ${surfaces.length}: give more, or choose other "years".`,
  );
}

/** A cluster's curves: the posterior mean of its centre, given its members' coefficients. */
function clusterCurves(
  points: readonly number[][],
  bases: readonly CosineBasis[],
  posterior: Posterior,
  years: readonly number[],
): SkewNormal[] {
  const centre = posterior.names.map((name, d) => {
    const total = sum(points.map((point) => point[d]));
    return mean(posterior.draws(name).map((sd) => centreGiven(points.length, total, sd * sd)[0]));
  });
  return years.map((_, t) => {
    const [age, logSd, skew] = bases.map((basis, m) => basis.valueAt(centre.slice(m * TERMS), t));
    return centredCurve(age, logSd, skew);
  });
}

/**
 * Clusters populations by how their age patterns have moved. Each cluster has a skewed process of
 * its own, around which its members vary, and the number of clusters is learnt. Populations that
 * lack one of the years are left out, and named.
 */
export async function clusterAgePatterns(
  surfaces: readonly Surface[],
  options: AgePatternOptions = {},
): Promise<AgePatternClusters> {
  const { concentration = 1, onWarning = host.onWarning } = options;
  if (!(concentration > 0 && concentration < Infinity)) {
    throw new InputError(`concentration is ${concentration}: give a number above 0, such as 1.`);
  }
  const orders = partitionOrders(checkedSampling(options));
  const years = chosenYears(surfaces, options.years);
  const kept = surfaces.filter((surface) => hasYears(surface, years));
  requireSeveral(kept, years);

  const moments = kept.map((surface) => momentsByYear(surface, years));
  const { paths, bases, points } = describePaths(moments);
  const { labels, posterior } = await withWork('clusters', options, (work) =>
    drawPartitions(orders, points, concentration, work),
  );
  const together = togetherness(labels);

  const lateness = (members: number[]): number => mean(members.map((i) => mean(paths[0][i])));
  const clusterOf = (members: number[]): AgePatternCluster => ({
    members: members.map((i) => ({
      population: kept[i].population,
      label: kept[i].label,
      curves: moments[i].map(([age, logSd, skew]) => centredCurve(age, logSd, skew)),
    })),
    curves: clusterCurves(
      members.map((i) => points[i]),
      bases,
      posterior,
      years,
    ),
  });
  const groups = centralPartition(labels, together).sort((a, b) => lateness(a) - lateness(b));
  const left = surfaces.filter((surface) => !kept.includes(surface)).map((s) => s.population);
  const notes = left.length > 0 ? [`Left out for lack of some years: ${left.join(', ')}.`] : [];
  const pairs = { populations: kept.map((surface) => surface.population), together };
  const result = new AgePatternClusters(years, groups.map(clusterOf), posterior, pairs, notes);
  for (const warning of result.warnings) onWarning(`Clusters: ${warning}`);
  return result;
}
