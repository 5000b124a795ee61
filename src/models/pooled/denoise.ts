// Takes the sampling noise out of the last years of √rate, by as much as there is: a large
// population passes almost untouched, and a small one is smoothed over age and time.
import { BandedCholesky, type BandedMatrix } from '../../numerics/banded.js';
import { symmetric } from '../../numerics/dense.js';
import { mean, range } from '../../numerics/vectors.js';
import {
  AGE_COUNT,
  FIRST_AGE,
  meanSquare,
  NEEDED_AGES,
  scheduleOf,
  transformed,
  type Schedule,
} from './schedules.js';

/** The yearly changes that the noise is measured on. */
const NOISE_CHANGES = 7;

/** The prior of the true √rate. Sizes other than `step` are relative to it. */
const PRIOR = {
  /** The sd of a year's step in its random walk. */
  step: 0.005,
  /** The variance of a year's change in its slope. */
  slope: 0.1,
  /** The sd of the starting level, which is as good as unknown. */
  level: 30,
  /** The years of age over which steps are alike. */
  ageRange: 4,
  /** The variance of a rougher part, and that part's correlation from one age to the next. */
  rough: 0.03,
  roughCorrelation: 0.5,
};

const frequencies = range(0, AGE_COUNT - 1).map((k) => (Math.PI * k) / AGE_COUNT);
/** The orthonormal cosine basis over age, in which the prior's components are independent. */
const toCosines = frequencies.map((frequency, k) =>
  scheduleOf((i) => Math.sqrt((k === 0 ? 1 : 2) / AGE_COUNT) * Math.cos(frequency * (i + 0.5))),
);
const fromCosines = frequencies.map((_, i) => scheduleOf((k) => toCosines[k][i]));

/** The variance of a year's step in each cosine. */
const spectrum = frequencies.map((frequency) => {
  const { step, ageRange, rough, roughCorrelation: rho } = PRIOR;
  const smoothPart =
    ageRange * Math.sqrt(2 * Math.PI) * Math.exp(-((ageRange * frequency) ** 2) / 2);
  const roughPart = (rough * (1 - rho ** 2)) / (1 - 2 * rho * Math.cos(frequency) + rho ** 2);
  return step ** 2 * (smoothPart + roughPart);
});

/** The covariance over `count` years of a level, a random walk and an integrated random walk. */
function timeCovariance(count: number): BandedMatrix {
  return symmetric(count, (i, j) => {
    const [later, earlier] = [i + 1, j + 1];
    const integrated = (earlier ** 2 * (3 * later - earlier)) / 6;
    return PRIOR.level ** 2 + earlier + PRIOR.slope * integrated;
  });
}

/**
 * The sd of the noise in √rate, from how rough the last yearly changes are over age. It needs no
 * exposure. White noise gives a change's second difference 2 × 6 times its own variance.
 */
export function noiseOf(rates: readonly Schedule[]): number {
  const recent = rates.slice(-NOISE_CHANGES - 1);
  const positions = range(NEEDED_AGES.first + 1 - FIRST_AGE, NEEDED_AGES.last - 1 - FIRST_AGE);
  const roughness = recent.slice(1).map((schedule, year) => {
    const change = scheduleOf((i) => Math.sqrt(schedule[i]) - Math.sqrt(recent[year][i]));
    return meanSquare(positions.map((i) => change[i - 1] - 2 * change[i] + change[i + 1]));
  });
  return Math.sqrt(mean(roughness) / 12);
}

/** The posterior mean of the true √rate in each year, oldest first: y − σ²(K + σ²I)⁻¹y. */
export function denoised(roots: readonly Schedule[], noise: number): Schedule[] {
  const count = roots.length;
  const cosines = roots.map((schedule) => transformed(toCosines, schedule));
  const prior = timeCovariance(count);
  const total = symmetric(count);
  const factor = new BandedCholesky(count, total.halfWidth);
  const series = new Float64Array(count);
  for (let k = 0; k < AGE_COUNT; k++) {
    const noiseToSignal = noise ** 2 / spectrum[k];
    total.values.set(prior.values);
    for (let year = 0; year < count; year++) {
      total.add(year, year, noiseToSignal);
      series[year] = cosines[year][k];
    }
    factor.factorise(total);
    factor.solve(series);
    for (let year = 0; year < count; year++) cosines[year][k] -= noiseToSignal * series[year];
  }
  return cosines.map((year) => transformed(fromCosines, year).map((root) => Math.max(0, root)));
}
