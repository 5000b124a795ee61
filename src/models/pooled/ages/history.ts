// Takes the sampling noise out of the last years of √rate, by as much as there is: a large
// population passes almost untouched, and a small one is smoothed over age and time.
import { range } from '../../../numerics/vectors.js';
import { Smoother } from '../noise.js';
import { AGE_COUNT, rootsOf, scheduleOf, transformed, type Schedule } from './schedules.js';

/** The last years of a series that a forecast depends on. */
export const YEARS_READ = 11;
/** The last years that a jump-off must have observed, to be learnt from. */
export const YEARS_OF_TREND = 6;

/** The recent past of one population. */
export interface History {
  /** The last years of √rate without their noise, oldest first. */
  roots: Schedule[];
  /** The sd of the noise in √rate. */
  noise: number;
}

/** The prior of a year's step in the true √rate. */
const PRIOR = {
  /** Its sd. */
  step: 0.005,
  /** The years of age over which steps are alike. */
  ageRange: 4,
  /** The relative variance of a rougher part, and that part's correlation from one age to the next. */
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

/** The history at the end of a series of rates: the posterior mean of the true √rate in each year. */
export function historyOf(rates: readonly Schedule[], noise: number): History {
  const cosines = rates
    .slice(-YEARS_READ)
    .map((schedule) => transformed(toCosines, rootsOf(schedule, noise)));
  const smoother = new Smoother(cosines.length);
  const series = new Float64Array(cosines.length);
  for (let k = 0; k < AGE_COUNT; k++) {
    for (let year = 0; year < series.length; year++) series[year] = cosines[year][k];
    smoother.smooth(series, noise ** 2 / spectrum[k]);
    for (let year = 0; year < series.length; year++) cosines[year][k] = series[year];
  }
  const roots = cosines.map((year) => transformed(fromCosines, year).map((g) => Math.max(0, g)));
  return { roots, noise };
}
