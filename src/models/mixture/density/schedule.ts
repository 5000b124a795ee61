// One cohort's rates by age: equations 5 and 6 of Hilton et al.

import { InputError } from '../../../core/errors.js';
import { logGamma, logistic } from '../../../numerics/special.js';

/** A density that can be a component of the mixture. */
export type MixtureFamily = 'gamma' | 'hadwiger' | 'weibull';

/** The three densities. */
export const MIXTURE_FAMILIES: readonly MixtureFamily[] = ['gamma', 'hadwiger', 'weibull'];

/** The densities of the two components. */
export interface MixtureFamilies {
  /** That of the component with the younger location. */
  young: MixtureFamily;
  /** That of the other. */
  old: MixtureFamily;
}

/** The densities start at this exact age. */
export const ORIGIN = 13;

/** A cohort's parameters (η, equation 7), in the order that they are stored. */
export const PARAMETER_NAMES = [
  'level',
  'logit_weight',
  'location_sum',
  'location_gap',
  'spread_young',
  'spread_old',
] as const;

/** The number of parameters of one cohort. */
export const WALKS = PARAMETER_NAMES.length;

/** Each parameter's lower bound. */
export const BOUNDS: readonly number[] = [0, -Infinity, 36, 2, 1, 1];

/** Whether the parameters from `start` on put the younger location after the origin. */
export function startsAfterOrigin(values: ArrayLike<number>, start: number): boolean {
  return values[start + 2] - values[start + 3] > 2 * ORIGIN;
}

/** Whether the six parameters from `start` on are all possible. */
export function isWithinBounds(values: ArrayLike<number>, start: number): boolean {
  return BOUNDS.every((bound, k) => values[start + k] > bound) && startsAfterOrigin(values, start);
}

type Density = (x: number) => number;

const DENSITIES: Record<MixtureFamily, (location: number, spread: number) => Density> = {
  gamma(mode, sd) {
    const rate = (mode + Math.sqrt(mode ** 2 + 4 * sd ** 2)) / (2 * sd ** 2);
    const shape = mode * rate + 1;
    const constant = shape * Math.log(rate) - logGamma(shape);
    return (x) => Math.exp(constant + (shape - 1) * Math.log(x) - rate * x);
  },
  hadwiger(mean, sd) {
    const lambda = mean ** 3 / sd ** 2;
    return (x) =>
      Math.sqrt(lambda / (2 * Math.PI * x * x * x)) *
      Math.exp((-lambda * (x - mean) ** 2) / (2 * mean * mean * x));
  },
  weibull(median, reach) {
    const shape = Math.LN2 / Math.log1p(reach / median);
    return (x) => {
      const logHazard = shape * Math.log(x / median) + Math.log(Math.LN2);
      return (shape / x) * Math.exp(logHazard - Math.exp(logHazard));
    };
  },
};

/**
 * A component's density by exact age, which is 0 up to age 13. The location and spread are the mode
 * and sd of a gamma, the mean and sd of a Hadwiger (inverse Gaussian), and the median of a Weibull
 * and its distance from the upper quartile.
 */
export function mixtureDensity(
  family: MixtureFamily,
  location: number,
  spread: number,
): (age: number) => number {
  if (!MIXTURE_FAMILIES.includes(family)) {
    throw new InputError(`There is no density "${family}": use ${MIXTURE_FAMILIES.join(', ')}.`);
  }
  if (!(location > ORIGIN && spread > 0)) {
    throw new InputError(
      `A ${family} density has the location ${location} and the spread ${spread}: give an age over ${ORIGIN} and a positive spread.`,
    );
  }
  const density = DENSITIES[family](location - ORIGIN, spread);
  return (age) => (age > ORIGIN ? density(age - ORIGIN) : 0);
}

/** A rate by exact age, and the two parts that it is the sum of. */
export type Schedule = Record<'young' | 'old' | 'total', (age: number) => number>;

/** The schedule of the cohort whose six parameters begin at `start`. */
export function scheduleOf(
  families: MixtureFamilies,
  values: ArrayLike<number>,
  start: number,
): Schedule {
  const level = values[start];
  const weight = logistic(values[start + 1]);
  const sum = values[start + 2];
  const gap = values[start + 3];
  const youngDensity = mixtureDensity(families.young, (sum - gap) / 2, values[start + 4]);
  const oldDensity = mixtureDensity(families.old, (sum + gap) / 2, values[start + 5]);
  const young = (age: number): number => level * weight * youngDensity(age);
  const old = (age: number): number => level * (1 - weight) * oldDensity(age);
  return { young, old, total: (age) => young(age) + old(age) };
}
