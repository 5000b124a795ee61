import type { Task } from '../../../core/executor.js';
import { runChain, type ChainData, type Sampler } from '../../../mcmc/chain.js';
import { Random } from '../../../numerics/random.js';
import type { Problem } from '../density/log-posterior.js';
import type { Place } from './draw-averages.js';
import { MixtureSampler, type ChainState } from './one-chain.js';

/** One stretch of one chain. */
export interface Leg {
  problem: Problem;
  seed: number;
  /** Names the leg's random numbers. */
  stream: number[];
  /** Where to go on from. Without it, the chain starts at random. */
  state?: ChainState;
  warmup: number;
  draws: number;
  /** Iterations for each draw that is kept. */
  thinning: number;
}

/** A chain so far. */
export interface Run {
  chain: ChainData;
  state: ChainState;
  /** Some places that its latest leg passed, for tuning. */
  visited: Place[];
}

const PLACES_A_LEG = 50;

/** The sampler with `thinning` iterations to a step. It notes some of its places in `visited`. */
function thinned(sampler: MixtureSampler, { thinning, draws }: Leg, visited: Place[]): Sampler {
  let count = 0;
  return {
    warm: (iteration) => sampler.warm(iteration),
    record: (draw) => sampler.record(draw),
    step() {
      const all = sampler.step();
      for (let i = 1; i < thinning; i++) {
        const { leapfrogs, divergent } = sampler.step();
        all.leapfrogs += leapfrogs;
        all.divergent ||= divergent;
      }
      if (++count % Math.ceil(draws / PLACES_A_LEG) === 0) visited.push(sampler.place());
      return all;
    },
  };
}

export const mixtureChain: Task<Leg, Run> = {
  module: import.meta.url,
  name: 'mixtureChain',
  builtIn: true,
  run(leg, report) {
    const { problem, seed, stream, state, warmup, draws } = leg;
    const visited: Place[] = [];
    const start = performance.now();
    const sampler = new MixtureSampler(problem, new Random(seed, ...stream), warmup, state);
    const setUpSeconds = (performance.now() - start) / 1000;
    const parameterCount = sampler.target.dimension + sampler.target.scales.free.length;
    const chain = runChain(
      thinned(sampler, leg, visited),
      { warmup, draws, parameterCount },
      report,
    );
    chain.warmupSeconds += setUpSeconds;
    return { chain, state: sampler.state(), visited };
  },
};
