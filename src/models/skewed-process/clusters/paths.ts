// What clustering sees of a population: the paths of its curve's three moments.
import { midAge } from '../../../demography/shape.js';
import type { Surface } from '../../../demography/surface.js';
import { range } from '../../../numerics/vectors.js';
import { asShares } from '../../shared/shares.js';
import { yearsWithShares } from '../curves.js';
import { nearestCurve } from '../nearest-curve.js';
import { CosineBasis, TERMS } from './cosine-basis.js';

export const FEWEST_POPULATIONS = 3;
/** The curve's moments, each with the least difference between populations that counts. */
const MOMENTS = [
  { name: 'mean_age', resolution: 0.1 },
  { name: 'log_sd', resolution: 0.01 },
  { name: 'moment_skewness', resolution: 0.03 },
];

/** The names of the sds within clusters. */
export const SCATTER_NAMES = MOMENTS.flatMap(({ name }) =>
  range(1, TERMS).map((j) => `scatter[${name},${j}]`),
);

/** Whether a population has a whole schedule in each of these years. */
export function hasYears(surface: Surface, years: readonly number[]): boolean {
  const own = yearsWithShares(surface);
  return years.every((year) => own.includes(year));
}

/** The moments of a population's nearest curves, over exact age: year by year, three in each. */
export function momentsByYear(surface: Surface, years: readonly number[]): Float64Array[] {
  const ages = surface.ages.map((age) => midAge(surface.shape, age));
  return years.map((year) => nearestCurve(ages, asShares(surface.schedule(year))));
}

/** Each moment's paths and basis, and each population's coefficients on all three bases. */
export function describePaths(moments: readonly Float64Array[][]): {
  paths: number[][][];
  bases: CosineBasis[];
  points: number[][];
} {
  const paths = MOMENTS.map((_, m) => moments.map((byYear) => byYear.map((year) => year[m])));
  const bases = MOMENTS.map(({ resolution }, m) => new CosineBasis(paths[m], resolution));
  return { paths, bases, points: moments.map((_, i) => bases.flatMap((basis) => basis.scores[i])) };
}
