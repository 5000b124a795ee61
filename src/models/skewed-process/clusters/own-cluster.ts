// The mixture over populations as a forecast needs it: the path of one population's cluster.
import { InputError } from '../../../core/errors.js';
import { yearChoosers } from '../../../core/option-names.js';
import { midAge } from '../../../demography/shape.js';
import type { Surface } from '../../../demography/surface.js';
import { sum } from '../../../numerics/vectors.js';
import type { FitContext } from '../../framework/definition.js';
import { requireComplete } from '../../framework/requirements.js';
import { drawPartitions, partitionOrders } from './partitions.js';
import { describePaths, FEWEST_POPULATIONS, hasYears, momentsByYear } from './paths.js';

/** The note names this many populations at most. */
const NAMED = 8;

/** Each population's share of the first one's cluster, on average over draws of the partition. */
export function clusterWeights(draws: readonly number[][]): number[] {
  const weights = draws[0].map(() => 0);
  for (const labels of draws) {
    const members = [...labels.keys()].filter((i) => labels[i] === labels[0]);
    for (const i of members) weights[i] += 1 / (members.length * draws.length);
  }
  return weights;
}

/** The mean, log sd and moment skewness of the cluster of `surface`, in each of its years. */
export async function ownCluster(
  surface: Surface,
  concentration: number,
  context: FitContext,
): Promise<{ series: Float64Array[]; note: string; warnings: string[] }> {
  const { years, firstYear, lastYear, population } = surface;
  const { reference, memo, work } = context;
  const asked = 'skewed-process with clusters';
  requireComplete(asked, surface);
  const known = memo.get(['skewed-process curves', firstYear, lastYear, ...reference], () =>
    reference
      .filter((other) => hasYears(other, years))
      .map((other) => ({ surface: other, moments: momentsByYear(other, years) })),
  );
  const others = known.filter((other) => other.surface.population !== population);
  if (others.length < FEWEST_POPULATIONS - 1) {
    throw new InputError(
      `${asked} needs ${FEWEST_POPULATIONS - 1} other populations with all of ${firstYear}–${lastYear}, but has ${others.length}: give more (lexis-lab data fetch), or choose other years (${yearChoosers()}).`,
    );
  }
  const all = [{ surface, moments: momentsByYear(surface, years) }, ...others];
  const { paths, points } = describePaths(all.map(({ moments }) => moments));
  const orders = partitionOrders(context);
  const { labels, posterior } = await drawPartitions(orders, points, concentration, work);
  const weights = clusterWeights(labels);

  // The model takes ages as labelled, and clusters compare exact ages.
  const offsets = [midAge(surface.shape, 0), 0, 0];
  const series = paths.map((byPopulation, m) =>
    Float64Array.from(
      years,
      (_, t) => sum(byPopulation.map((path, i) => weights[i] * path[t])) - offsets[m],
    ),
  );
  const members = [...weights.keys()]
    .sort((a, b) => weights[b] - weights[a])
    .slice(0, NAMED)
    .filter((i) => weights[i] >= 0.005)
    .map((i) => `${all[i].surface.label} ${Math.round(100 * weights[i])}%`);
  return {
    series,
    note: `The age pattern follows its cluster among the ${all.length} populations that have all of ${firstYear}–${lastYear}. The largest weights are ${members.join(', ')}.`,
    warnings: posterior.warnings().map((warning) => `Clusters: ${warning}`),
  };
}
