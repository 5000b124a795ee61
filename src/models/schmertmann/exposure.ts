import type { Surface } from '../../demography/surface.js';
import { normalQuantile } from '../../numerics/special.js';
import { quantile } from '../../numerics/vectors.js';

const SECOND_DIFFERENCE = [1, -2, 1];
const RECENT_YEARS = 30;
/** Below this, a rate has too few births behind it for its root to be nearly normal. */
const SMALLEST_RATE = 0.01;
/** Taken when rates are too smooth or too few to tell: more than most countries have. */
const MOST_WOMEN = 1e6;

/**
 * The women at each age that the roughness of the rates implies. The root of a Poisson rate has
 * variance 1/4W, and second differences over both age and time leave little else.
 */
export function impliedWomen(surface: Surface): number {
  const recent = surface.since(surface.lastYear - RECENT_YEARS + 1);
  const root = (year: number, age: number): number =>
    recent.has(year, age) && recent.rate(year, age) > SMALLEST_RATE
      ? Math.sqrt(recent.rate(year, age))
      : NaN;
  const roughness = recent.years
    .flatMap((year) =>
      recent.ages.map((age) => {
        let total = 0;
        SECOND_DIFFERENCE.forEach((u, t) =>
          SECOND_DIFFERENCE.forEach((v, a) => (total += u * v * root(year + t, age + a))),
        );
        return Math.abs(total);
      }),
    )
    .filter(Number.isFinite);
  if (roughness.length === 0) return MOST_WOMEN;
  // The nine weights have a root sum of squares of 6.
  const noise = quantile(roughness, 0.5) / normalQuantile(0.75) / 6;
  return Math.min(MOST_WOMEN, 1 / (4 * noise ** 2));
}
