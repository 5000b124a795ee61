import type { Work } from '../../../core/work.js';
import { Posterior } from '../../../mcmc/posterior.js';
import type { Sampling } from '../../framework/definition.js';
import { chainOrders, type ChainOrder } from '../draws.js';
import { partitionChain } from './chain.js';
import { SCATTER_NAMES } from './paths.js';

const USUAL_RUN = { chains: 4, warmup: 100, draws: 1000 };

/** The chains of a clustering. Throws if their draws would not fit in memory. */
export function partitionOrders(sampling: Sampling): ChainOrder[] {
  return chainOrders(sampling, USUAL_RUN, SCATTER_NAMES.length);
}

/** Draws partitions of some populations: each one's cluster in every draw, and the sds within clusters. */
export async function drawPartitions(
  orders: readonly ChainOrder[],
  points: number[][],
  concentration: number,
  work: Work,
): Promise<{ labels: number[][]; posterior: Posterior }> {
  const inputs = orders.map((order) => ({ ...order, points, concentration }));
  const runs = await work.map(partitionChain, inputs);
  return {
    labels: runs.flatMap((run) => run.labels),
    posterior: new Posterior({ names: SCATTER_NAMES, chains: runs.map((run) => run.chain) }),
  };
}
