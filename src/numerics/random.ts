import gamma from '@stdlib/random/base/gamma/lib/index.js';
import ziggurat from '@stdlib/random/base/improved-ziggurat/lib/index.js';
import mt19937 from '@stdlib/random/base/mt19937/lib/index.js';
import poisson from '@stdlib/random/base/poisson/lib/index.js';
import { requireWhole } from '../core/errors.js';

/** The largest seed. */
export const MAX_SEED: number = 2 ** 32 - 1;

/**
 * The streams that keep other random numbers apart from those of the chains, which count from 0.
 * Saved fits forecast from these, so a number never changes. Two models may use the same one.
 */
export const STREAMS = {
  forecast: 1_000_000,
  mixtureRefits: 2_000_000,
  mixtureTables: 3_000_000,
  skewedProcessMothers: 2_000_000,
  skewedProcessPaths: 3_000_000,
} as const;

/**
 * A seeded stream of random numbers. `new Random(seed, chain)` gives each chain a stream of its
 * own, so that results do not depend on which thread runs it.
 */
export class Random {
  /** A draw from [0, 1). */
  readonly uniform: () => number;
  /** A standard normal draw. */
  readonly normal: () => number;
  /** A gamma draw with mean `shape / rate`. */
  readonly gamma: (shape: number, rate: number) => number;
  private readonly positivePoisson: (mean: number) => number;

  constructor(seed: number, ...stream: number[]) {
    requireWhole('seed', seed, 0, MAX_SEED);
    // The key's length is part of it, since the generator repeats a short key to fill its state.
    const key = [stream.length + 1, seed, ...stream];
    const prng = mt19937.factory({ seed: key }).normalized;
    this.uniform = prng;
    this.normal = ziggurat.factory({ prng });
    this.gamma = gamma.factory({ prng });
    this.positivePoisson = poisson.factory({ prng });
  }

  /** A Poisson draw. */
  poisson(mean: number): number {
    return mean === 0 ? 0 : this.positivePoisson(mean);
  }

  /** A whole number from 0 to `count` − 1. */
  integer(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** `count` standard normal draws. */
  normals(count: number): Float64Array {
    const draws = new Float64Array(count);
    for (let i = 0; i < count; i++) draws[i] = this.normal();
    return draws;
  }
}
