import type { Random } from '../../numerics/random.js';

/** Above this bound, an exponential proposal is accepted more often than a half-normal one. */
const TAIL_START = 0.4;

/** A standard normal draw, given that it is above `lower`. Exact however far out `lower` is. */
export function normalAbove(lower: number, random: Random): number {
  if (lower < TAIL_START) {
    for (;;) {
      const z = lower < 0 ? random.normal() : Math.abs(random.normal());
      if (z > lower) return z;
    }
  }
  if (!(lower < Infinity)) throw new RangeError(`No normal draw lies above ${lower}.`);
  // Rejection from the shifted exponential whose rate wastes the fewest draws.
  const rate = (lower + Math.hypot(lower, 2)) / 2;
  for (;;) {
    const z = lower - Math.log(1 - random.uniform()) / rate;
    if (random.uniform() <= Math.exp(-0.5 * (z - rate) ** 2)) return z;
  }
}
