// Hundreds of regions need about a billion random numbers, which a generator is too slow for. So a
// schedule reads its own in a run from one shuffled table, at a place that a generator picks.
import type { Random } from '../../numerics/random.js';
import { normalQuantile } from '../../numerics/special.js';

const SIZE = 2 ** 15;
/** The longest run that may be read. */
const RUN = 256;
/** From this mean on, the Cornish–Fisher expansion stands in for a Poisson quantile. */
const LARGE_MEAN = 4;
/**
 * The sd that splitting a group's count adds to the root of one age's births. A Poisson count's has
 * 0.5.
 */
const SPLIT_NOISE = 0.3;

/** Evenly spaced quantiles in a random order. */
export class Shocks {
  readonly uniforms = new Float64Array(SIZE + RUN);
  /** The standard normal quantile at each of `uniforms`. */
  readonly normals: Float64Array;

  constructor(random: Random) {
    const { uniforms } = this;
    for (let i = 0; i < SIZE; i++) {
      const other = random.integer(i + 1);
      uniforms[i] = uniforms[other];
      uniforms[other] = (i + 0.5) / SIZE;
    }
    uniforms.copyWithin(SIZE, 0, RUN);
    this.normals = uniforms.map(normalQuantile);
  }

  /** Where a new run starts. */
  start(random: Random): number {
    return random.integer(SIZE);
  }

  /**
   * Turns expected births by age into recorded ones, with the entries from `at` on. `ends` are the
   * places after the groups of ages that are counted together, and `rough` is the sd of a factor
   * on each one's mean. A group's count is spread over its ages with the error that splitting has.
   */
  record(births: Float64Array, ends: Int32Array, rough: number, at: number): void {
    const { normals } = this;
    if (ends.length === births.length) {
      for (let age = 0; age < births.length; age++, at += 2)
        births[age] = this.poisson(births[age] * (1 + rough * normals[at]), at + 1);
      return;
    }
    for (let group = 0, from = 0; group < ends.length; from = ends[group++], at += 2) {
      let expected = 0;
      let spread = 0;
      for (let age = from; age < ends[group]; age++) {
        const mean = Math.max(0, births[age]);
        expected += mean;
        spread += births[age] =
          mean * (1 + (SPLIT_NOISE * normals[at++]) / Math.sqrt(mean + 0.5)) ** 2;
      }
      const count = this.poisson(expected * (1 + rough * normals[at]), at + 1);
      const scale = count > 0 ? count / spread : 0;
      for (let age = from; age < ends[group]; age++) births[age] *= scale;
    }
  }

  /** The Poisson count that the entry `at` stands for. A mean below zero gives none. */
  poisson(mean: number, at: number): number {
    if (mean >= LARGE_MEAN) {
      const z = this.normals[at];
      return Math.max(0, Math.floor(mean + Math.sqrt(mean) * z + (z * z + 2) / 6));
    }
    let rest = this.uniforms[at];
    if (rest <= 1 - mean) return 0;
    let count = 0;
    for (let chance = Math.exp(-mean); rest > chance; chance *= mean / ++count) rest -= chance;
    return count;
  }
}
