import { InputError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import type { Transition } from './nuts.js';

/** One chain's draws after warm-up, and how they went. */
export interface ChainData {
  /** Draw by draw, each with one value for every parameter. */
  draws: Float64Array;
  /** The time that warm-up took. */
  warmupSeconds: number;
  /** The time that sampling took. */
  samplingSeconds: number;
  /** Gradients evaluated while sampling. */
  leapfrogs: number;
  /** Trajectories that diverged while sampling. */
  divergences: number;
  /** Transitions that reached the longest trajectory allowed. */
  saturations: number;
}

/** Any Markov chain, as {@link runChain} drives it. */
export interface Sampler {
  /** One iteration of the warm-up, which may tune the sampler. Counts from 0. */
  warm(iteration: number): void;
  /** One iteration that is kept. A sampler with no NUTS step returns nothing. */
  step(): Transition | undefined;
  /** Writes the current value of every parameter to `draw`. */
  record(draw: Float64Array): void;
}

/** The size of a run. */
export interface ChainPlan {
  warmup: number;
  draws: number;
  parameterCount: number;
}

/** Refuses a run whose draws would not fit in memory. Call it before any chain starts. */
export function requireRoomForDraws(chains: number, draws: number, parameterCount: number): void {
  if (chains * draws * parameterCount <= LIMITS.drawnValues) return;
  throw new InputError(
    `${chains} chains of ${draws} draws of ${parameterCount} parameters pass the limit of ${LIMITS.drawnValues} values: ask for fewer draws or chains.`,
  );
}

/** Warms a sampler up, then records its draws. `report` takes the fraction done. */
export function runChain(
  sampler: Sampler,
  { warmup, draws, parameterCount }: ChainPlan,
  report: (fraction: number) => void = () => {},
): ChainData {
  const start = performance.now();
  for (let iteration = 0; iteration < warmup; iteration++) {
    sampler.warm(iteration);
    report(iteration / (warmup + draws));
  }
  const warm = performance.now();
  const values = new Float64Array(draws * parameterCount);
  const counts = { leapfrogs: 0, divergences: 0, saturations: 0 };
  for (let draw = 0; draw < draws; draw++) {
    const transition = sampler.step();
    if (transition) {
      counts.leapfrogs += transition.leapfrogs;
      counts.divergences += +transition.divergent;
      counts.saturations += +transition.saturated;
    }
    sampler.record(values.subarray(draw * parameterCount, (draw + 1) * parameterCount));
    report((warmup + draw) / (warmup + draws));
  }
  const samplingSeconds = (performance.now() - warm) / 1000;
  return { draws: values, warmupSeconds: (warm - start) / 1000, samplingSeconds, ...counts };
}
