// Every population is put on the same ages, and on the scale g = √rate, where the Poisson noise of
// a cell has the same variance at all ages: 1 / (4 × women).
import { MAIN_AGES } from '../../../demography/measures.js';
import type { Surface } from '../../../demography/surface.js';
import { dot, mean, range } from '../../../numerics/vectors.js';
import { filledRates } from '../../shared/gaps.js';

export const FIRST_AGE = 12;
export const LAST_AGE = 55;
export const AGE_COUNT = LAST_AGE - FIRST_AGE + 1;

/** A surface must have these ages. The rest can be filled in. */
export const NEEDED_AGES = { first: 20, last: 39 } as const;

/** One value for each age from {@link FIRST_AGE} to {@link LAST_AGE}. */
export type Schedule = Float64Array;

/** A schedule from its value at each position, which counts from 0 at the first age. */
export function scheduleOf(valueAt: (position: number) => number): Schedule {
  const schedule = new Float64Array(AGE_COUNT);
  for (let i = 0; i < AGE_COUNT; i++) schedule[i] = valueAt(i);
  return schedule;
}

/** The part of a schedule at ages 15–44. */
export function mainAges(schedule: Schedule): Float64Array {
  return schedule.subarray(MAIN_AGES.first - FIRST_AGE, MAIN_AGES.last + 1 - FIRST_AGE);
}

/** The mean square of some values. */
export function meanSquare(values: ArrayLike<number>): number {
  return dot(values, values) / values.length;
}

/** For each age, the weights of a Gaussian kernel over all ages. They sum to 1. */
export function ageKernel(width: number): Schedule[] {
  return range(0, AGE_COUNT - 1).map((centre) => {
    const weights = scheduleOf((i) => Math.exp(-0.5 * ((i - centre) / width) ** 2));
    const total = mean(weights) * AGE_COUNT;
    return weights.map((weight) => weight / total);
  });
}

/** The product of a matrix, given by its rows, and a schedule. */
export function transformed(rows: readonly Schedule[], schedule: Schedule): Schedule {
  const product = new Float64Array(AGE_COUNT);
  for (let i = 0; i < AGE_COUNT; i++) {
    const row = rows[i];
    let total = 0;
    for (let j = 0; j < AGE_COUNT; j++) total += row[j] * schedule[j];
    product[i] = total;
  }
  return product;
}

/** A typical schedule, up to a constant. Its tails stand in for the ages that a surface lacks. */
function typicalRate(age: number): number {
  return (age - 11) ** 3.6 * Math.max(0, 52 - age) ** 5;
}

/** The surface without the youngest and oldest ages that it never observed. */
export function withObservedAges(surface: Surface): Surface {
  const ages = surface.ages.filter((age) => surface.years.some((year) => surface.has(year, age)));
  const isTrimmed = ages.length > 0 && ages.length < surface.ages.length;
  return isTrimmed ? surface.withAges(ages[0], ages[ages.length - 1]) : surface;
}

/** Each year's rates on the common ages, with missing cells and tails filled in. */
export function commonSchedules(surface: Surface): Schedule[] {
  const rates = filledRates('pooled', surface);
  const nearest = scheduleOf((i) =>
    Math.min(surface.lastAge, Math.max(surface.firstAge, FIRST_AGE + i)),
  );
  const ratios = nearest.map((age, i) =>
    age === FIRST_AGE + i ? 1 : typicalRate(FIRST_AGE + i) / typicalRate(age) || 0,
  );
  return surface.years.map((year) =>
    scheduleOf((i) => ratios[i] * rates[surface.index(year, nearest[i])]),
  );
}

/** √rate. Adding the noise's variance undoes the root's downward bias in small populations. */
export function rootsOf(rates: Schedule, noise: number): Schedule {
  return scheduleOf((i) => (rates[i] > 0 ? Math.sqrt(rates[i] + noise * noise) : 0));
}
