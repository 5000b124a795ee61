import { meanAgeOf } from '../../demography/measures.js';
import { midAge } from '../../demography/shape.js';
import type { Surface } from '../../demography/surface.js';
import { mean, sum } from '../../numerics/vectors.js';
import { skewNormalDensity } from '../../statistics/distributions/skew-normal.js';
import { asShares } from '../shared/shares.js';

/** Where the population is heading, and whose pattern that is. */
export interface GlobalPattern {
  shares: Float64Array;
  note: string;
  warning?: string;
}

const REPLACEMENT_TFR = 2.1;
/** A population counts if it has a whole schedule from at most this many years before. */
const STALE_YEARS = 5;
const FEWEST_DONORS = 3;

/**
 * For when there are no other populations: the skew-normal curve, over exact age, with the moments
 * of the pattern that this rule finds in the Human Fertility Database (MPIDR and VID) in 2014.
 */
export const SHIPPED_PATTERN = { year: 2014, location: 34.57, scale: 6.07, skewness: -0.9 };

interface Donor {
  population: string;
  meanAge: number;
  /** Its rates at the ages of the surface. */
  rates: number[];
}

/** The rate at an exact age, between the two cells around it. It is 0 beyond the ages. */
function rateAt(other: Surface, schedule: readonly number[], exactAge: number): number {
  const position = exactAge - midAge(other.shape, other.firstAge);
  return ((schedule[Math.floor(position)] ?? 0) + (schedule[Math.ceil(position)] ?? 0)) / 2;
}

function asDonor(other: Surface, surface: Surface): Donor[] {
  const year = other.tfr().index.at(-1);
  if (year === undefined || year < surface.lastYear - STALE_YEARS) return [];
  const schedule = other.schedule(year);
  const rates = surface.ages.map((age) => rateAt(other, schedule, midAge(surface.shape, age)));
  if (sum(schedule) >= REPLACEMENT_TFR || sum(rates) === 0) return [];
  const meanAge = meanAgeOf(schedule, other.firstAge, other.shape);
  return [{ population: other.population, meanAge, rates }];
}

function shippedPattern(surface: Surface): GlobalPattern {
  const { year } = SHIPPED_PATTERN;
  const exactAges = surface.ages.map((age) => midAge(surface.shape, age));
  return {
    shares: asShares(exactAges.map((age) => skewNormalDensity(age, SHIPPED_PATTERN))),
    note: `With fewer than ${FEWEST_DONORS} low-fertility populations to learn from, the global pattern is a curve fitted to the Human Fertility Database's of ${year}.`,
    warning:
      surface.jumpOff < year
        ? `The global pattern is that of ${year}, so this forecast has seen the future: give other populations (lexis-lab data fetch).`
        : undefined,
  };
}

/** The mean pattern of the `count` latest-childbearing populations below replacement. */
export function globalPattern(
  surface: Surface,
  reference: readonly Surface[],
  count: number,
): GlobalPattern {
  const candidates = reference.flatMap((other) => asDonor(other, surface));
  if (candidates.length < Math.min(count, FEWEST_DONORS)) return shippedPattern(surface);
  const donors = candidates.sort((a, b) => b.meanAge - a.meanAge).slice(0, count);
  const patterns = donors.map((donor) => asShares(donor.rates));
  const simulated = reference.some((other) => other.source.simulated) ? ' (simulated)' : '';
  return {
    shares: patterns[0].map((_, a) => mean(patterns.map((pattern) => pattern[a]))),
    note: `The global pattern is the mean of ${donors.map((donor) => donor.population).join(', ')}${simulated}.`,
  };
}
