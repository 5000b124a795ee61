import { leastSquares, minimiseScalar, type LeastSquares } from '../../numerics/optimise.js';
import { logGamma } from '../../numerics/special.js';
import { dot, sum } from '../../numerics/vectors.js';
import {
  skewNormalDensity,
  skewNormalWithMoments,
} from '../../statistics/distributions/skew-normal.js';
import type { GammaKrigingSettings } from './settings.js';

/** The parameters of equation 2: A times a gamma density of shape N and rate ν. */
export interface GammaCurve {
  /** The area under the curve, which is close to the TFR. */
  A: number;
  /** The shape. */
  N: number;
  /** The rate ν. The mean age is N / ν. */
  nu: number;
}

/** De Iaco and Maggio's trend (equation 2) at each age: A·ν^N·age^(N − 1)·exp(−ν·age) / Γ(N). */
export function gammaCurve(ages: readonly number[], { A, N, nu }: GammaCurve): number[] {
  const constant = N * Math.log(nu) - logGamma(N);
  return ages.map((age) => A * Math.exp(constant + (N - 1) * Math.log(age) - nu * age));
}

/** A family of curves over some ages. Its first parameter is A, the area under the curve. */
export interface Trend {
  names: readonly string[];
  lower: readonly number[];
  upper: readonly number[];
  /** The share of the misfit that a step of the search must still remove. */
  tolerance?: number;
  /** A first guess, from a schedule's total and mean age. */
  start(total: number, meanAge: number): number[];
  curve(parameters: ArrayLike<number>): number[];
  ages: readonly number[];
}

const [YOUNGEST_MEAN, OLDEST_MEAN] = [12, 60];

/** Gamma curves with one rate ν. */
export function gammaTrend(ages: readonly number[], nu: number): Trend {
  return {
    ages,
    names: ['A', 'N'],
    lower: [1e-9, YOUNGEST_MEAN * nu],
    upper: [Infinity, OLDEST_MEAN * nu],
    start: (total, meanAge) => [total, meanAge * nu],
    curve: (x) => gammaCurve(ages, { A: x[0], N: x[1], nu }),
  };
}

/** Skew-normal curves, by their moments: unlike ξ, ω and α, those move smoothly through symmetry. */
export function skewNormalTrend(ages: readonly number[]): Trend {
  return {
    ages,
    names: ['A', 'mean', 'sd', 'skewness'],
    lower: [1e-9, YOUNGEST_MEAN, 1.5, -0.95],
    upper: [Infinity, OLDEST_MEAN, 20, 0.95],
    // The misfit has a kink at zero skewness, along which a finer search only crawls.
    tolerance: 1e-7,
    start: (total, meanAge) => [total, meanAge, 5.5, 0.2],
    curve(x) {
      const shape = skewNormalWithMoments({
        mean: x[1],
        variance: x[2] ** 2,
        momentSkewness: x[3],
      });
      return ages.map((age) => x[0] * skewNormalDensity(age, shape));
    },
  };
}

/** How rates, and the series of A, are put on the scale that is modelled and taken off it. */
export interface Scale {
  fromRate(rate: number): number;
  /** Negative where the value is. */
  toRate(value: number): number;
  fromArea(area: number): number;
  toArea(value: number): number;
}

const same = (value: number): number => value;

export const SCALES: Readonly<Record<GammaKrigingSettings['scale'], Scale>> = {
  rate: { fromRate: same, toRate: same, fromArea: same, toArea: same },
  root: {
    fromRate: Math.sqrt,
    toRate: (x) => x * Math.abs(x),
    fromArea: Math.log,
    toArea: Math.exp,
  },
};

/** Y of equation 1: a schedule less the trend at some parameters, on the modelled scale. */
export function residualsFrom(
  trend: Trend,
  scale: Scale,
  rates: readonly number[],
): (parameters: ArrayLike<number>) => number[] {
  return (x) => trend.curve(x).map((value, i) => scale.fromRate(rates[i]) - scale.fromRate(value));
}

/** The curve that is nearest to one schedule, by least squares. */
export function fitTrend(trend: Trend, scale: Scale, rates: readonly number[]): LeastSquares {
  const start = trend.start(sum(rates), dot(rates, trend.ages) / sum(rates));
  return leastSquares(residualsFrom(trend, scale, rates), start, trend);
}

/** The one ν with which gamma curves fit all these schedules best. */
export function bestNu(ages: readonly number[], scale: Scale, schedules: number[][]): number {
  const misfit = (logNu: number): number => {
    const trend = gammaTrend(ages, Math.exp(logNu));
    return sum(schedules.map((rates) => fitTrend(trend, scale, rates).sumOfSquares));
  };
  return Math.exp(minimiseScalar(misfit, Math.log(0.1), Math.log(10), 1e-4).x);
}
