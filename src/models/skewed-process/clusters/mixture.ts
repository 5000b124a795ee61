// A mixture of skewed processes over populations: the extension that the paper's discussion names.
import { InputError, requireWhole } from '../../../core/errors.js';
import { host } from '../../../core/host.js';
import { LIMITS } from '../../../core/limits.js';
import { withWork } from '../../../core/work.js';
import { midAge } from '../../../demography/shape.js';
import type { Surface } from '../../../demography/surface.js';
import { Posterior } from '../../../mcmc/posterior.js';
import { mean, range, sum } from '../../../numerics/vectors.js';
import type { SkewNormal } from '../../../statistics/distributions/skew-normal.js';
import { checkedSampling, type FitOptions } from '../../framework/model.js';
import { asShares } from '../../shared/shares.js';
import { centredCurve, yearsWithShares } from '../curves.js';
import { chainOrders } from '../draws.js';
import { nearestCurve } from '../nearest-curve.js';
import { MINIMUM_YEARS } from '../settings.js';
import { centralPartition, partitionChain, togetherness } from './chain.js';
import { CosineBasis, TERMS } from './cosine-basis.js';
import { centreGiven } from './partition.js';
import { AgePatternClusters, type AgePatternCluster } from './result.js';

/** Options of {@link clusterAgePatterns}. */
export interface AgePatternOptions extends Omit<FitOptions, 'reference' | 'cache'> {
  /** The first and last year. By default, the latest 25 of those that most populations have. */
  years?: readonly [number, number];
  /** The Dirichlet process's concentration. More favours more clusters. Default 1. */
  concentration?: number;
}

const USUAL_RUN = { chains: 4, warmup: 100, draws: 1000 };
const USUAL_YEARS = 25;
const FEWEST_POPULATIONS = 3;
/** The curve's moments, each with the least difference between populations that counts. */
const MOMENTS = [
  { name: 'mean_age', resolution: 0.1 },
  { name: 'log_sd', resolution: 0.01 },
  { name: 'moment_skewness', resolution: 0.03 },
];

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

/** The moments of a population's nearest curves, over exact age: year by year, three in each. */
function momentsByYear(surface: Surface, years: readonly number[]): Float64Array[] {
  const ages = surface.ages.map((age) => midAge(surface.shape, age));
  return years.map((year) => nearestCurve(ages, asShares(surface.schedule(year))));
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
  const names = MOMENTS.flatMap(({ name }) => range(1, TERMS).map((j) => `scatter[${name},${j}]`));
  const orders = chainOrders(checkedSampling(options), USUAL_RUN, names.length);
  const years = chosenYears(surfaces, options.years);
  const kept = surfaces.filter((surface) => {
    const own = yearsWithShares(surface);
    return years.every((year) => own.includes(year));
  });
  requireSeveral(kept, years);

  const moments = kept.map((surface) => momentsByYear(surface, years));
  const paths = MOMENTS.map((_, m) => moments.map((byYear) => byYear.map((year) => year[m])));
  const bases = MOMENTS.map(({ resolution }, m) => new CosineBasis(paths[m], resolution));
  const points = kept.map((_, i) => bases.flatMap((basis) => basis.scores[i]));
  const inputs = orders.map((order) => ({ ...order, points, concentration }));
  const runs = await withWork('clusters', options, (work) => work.map(partitionChain, inputs));
  const posterior = new Posterior({ names, chains: runs.map((run) => run.chain) });
  const labels = runs.flatMap((run) => run.labels);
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
