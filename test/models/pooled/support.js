import { Random } from '#lib/numerics/random.js';
import { bellRate, madeUpSurface } from '../../support/surfaces.js';

export const recent = (options) => madeUpSurface({ firstYear: 1995, lastYear: 2020, ...options });

/** A population whose level drifts by a random walk with momentum. */
export function wandering(seed, lastYear = 2009) {
  const random = new Random(seed, 7);
  const levels = [1];
  for (let pace = 0; levels.length < 60;) {
    pace = 0.8 * pace + 0.01 * random.normal();
    levels.push(levels.at(-1) * Math.exp(pace));
  }
  const rate = (year, age) => levels[year - 1960] * bellRate(1970, age);
  return madeUpSurface({
    population: `P${seed}`,
    firstYear: 1960,
    lastYear,
    rate,
    women: 1e5,
    seed,
  });
}
