// stdlib's samplers are imported without their factories, each of which brings in its own generator.
import pow from '@stdlib/math/base/special/pow/lib/index.js';
import marsagliaTsang from '@stdlib/random/base/gamma/lib/gamma.js';
import ziggurat from '@stdlib/random/base/improved-ziggurat/lib/improved_ziggurat.js';
import poisson from '@stdlib/random/base/poisson/lib/poisson.js';
import { requireWhole } from '../core/errors.js';
import { mersenneTwister } from './mersenne-twister.js';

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
  women: 4_000_000,
  birthOrders: 7_000_000,
  regions: 8_000_000,
} as const;

/** Normal draws. The ziggurat picks its layers from a stream of its own, seeded by `uniform`. */
function normalsFrom(uniform: () => number): () => number {
  return ziggurat(uniform, mersenneTwister(Math.floor(1 + MAX_SEED * uniform())));
}

function gammasFrom(uniform: () => number): (shape: number, rate: number) => number {
  const normal = normalsFrom(uniform);
  return (shape, rate) => {
    if (!(shape > 0 && rate > 0)) return NaN;
    // The method needs a shape of at least 1. A smaller one is raised by 1, and the draw scaled back.
    const d = (shape < 1 ? shape + 1 : shape) - 1 / 3;
    const draw = marsagliaTsang(uniform, normal, rate, d, 1 / Math.sqrt(9 * d));
    return shape < 1 ? draw * pow(uniform(), 1 / shape) : draw;
  };
}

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

  constructor(seed: number, ...stream: number[]) {
    requireWhole('seed', seed, 0, MAX_SEED);
    // The key's length is part of it, since the generator repeats a short key to fill its state.
    const key = [stream.length + 1, seed, ...stream];
    const word = mersenneTwister(key);
    this.uniform = () => ((word() >>> 5) * 2 ** 26 + (word() >>> 6)) / 2 ** 53;
    this.normal = normalsFrom(this.uniform);
    this.gamma = gammasFrom(this.uniform);
  }

  /** A Poisson draw. */
  poisson(mean: number): number {
    if (mean === 0) return 0;
    return mean > 0 ? poisson(this.uniform, mean) : NaN;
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
