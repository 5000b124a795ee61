import type { Task } from '../../../core/executor.js';
import { runChain, type ChainData } from '../../../mcmc/chain.js';
import { Random } from '../../../numerics/random.js';
import type { ChainOrder } from '../draws.js';
import { Partition } from './partition.js';

interface PartitionChainInput extends ChainOrder {
  points: number[][];
  concentration: number;
}

/** Sweeps between draws: clusters split and merge one population at a time, which is slow. */
const SWEEPS = 10;

/** Draws the sds within clusters, and with each draw every population's label. */
export const partitionChain: Task<PartitionChainInput, { chain: ChainData; labels: number[][] }> = {
  module: import.meta.url,
  name: 'partitionChain',
  builtIn: true,
  run({ points, concentration, seed, chain, plan }, report) {
    const partition = new Partition(points, concentration, new Random(seed, chain));
    const labels: number[][] = [];
    const step = (): undefined => {
      for (let sweep = 0; sweep < SWEEPS; sweep++) {
        partition.relabel();
        partition.updateScatter();
      }
    };
    const record = (draw: Float64Array): void => {
      draw.set(partition.scatter.map(Math.sqrt));
      labels.push([...partition.labels]);
    };
    return { chain: runChain({ warm: step, step, record }, plan, report), labels };
  },
};

/** For each pair of populations, the share of the draws in which they are in one cluster. */
export function togetherness(draws: readonly number[][]): number[][] {
  return draws[0].map((_, i) =>
    draws[0].map(
      (_, j) =>
        draws.reduce((count, labels) => count + +(labels[i] === labels[j]), 0) / draws.length,
    ),
  );
}

/** The draw that is nearest to `together` in squared error, as lists of members. */
export function centralPartition(draws: readonly number[][], together: number[][]): number[][] {
  const losses = draws.map((labels) => {
    let loss = 0;
    for (let i = 0; i < labels.length; i++) {
      for (let j = 0; j < i; j++) loss += (+(labels[i] === labels[j]) - together[i][j]) ** 2;
    }
    return loss;
  });
  const best = draws[losses.reduce((least, loss, i) => (loss < losses[least] ? i : least), 0)];
  return [...new Set(best)].map((label) => [...best.keys()].filter((i) => best[i] === label));
}
