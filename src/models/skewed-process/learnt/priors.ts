import type { ProcessParameters } from './trend-process.js';

/** What the four processes follow: the curve's mean, log sd and moment skewness, and the TFR. */
export const PROCESS_NAMES = ['mean_age', 'log_sd', 'moment_skewness', 'log_tfr'];

/** Each parameter's name in the posterior, in the order of `parametersAt`'s scores. */
export const PARAMETER_NAMES: Readonly<Record<keyof ProcessParameters, string>> = {
  mean: 'process_mean',
  returnYears: 'return_years',
  trendSd: 'trend_sd',
  trendYears: 'trend_years',
  stepSd: 'step_sd',
  noiseSd: 'noise_sd',
};

/**
 * The priors' medians, and the sd of the prior of each long-run mean. They are round numbers,
 * chosen by back-testing on the Human Fertility Database from jump-offs up to 1996.
 */
// prettier-ignore
const MEDIANS: readonly (ProcessParameters & { meanSd: number })[] = [
  { mean: 31,   meanSd: 2,    returnYears: 40, trendSd: 0.15, trendYears: 10, stepSd: 0.04,  noiseSd: 0.02 },
  { mean: 1.72, meanSd: 0.1,  returnYears: 30, trendSd: 0.01, trendYears: 8,  stepSd: 0.005, noiseSd: 0.003 },
  { mean: -0.2, meanSd: 0.3,  returnYears: 40, trendSd: 0.03, trendYears: 12, stepSd: 0.015, noiseSd: 0.007 },
  { mean: 0.5,  meanSd: 0.15, returnYears: 25, trendSd: 0.02, trendYears: 4,  stepSd: 0.025, noiseSd: 0.008 },
];

/** One process's parameters at six scores, whose priors are standard normal. */
export function parametersAt(process: number, scores: Float64Array): ProcessParameters {
  const median = MEDIANS[process];
  return {
    mean: median.mean + median.meanSd * scores[0],
    returnYears: median.returnYears * Math.exp(0.7 * scores[1]),
    trendSd: median.trendSd * Math.exp(0.5 * scores[2]),
    trendYears: median.trendYears * Math.exp(0.5 * scores[3]),
    stepSd: median.stepSd * Math.exp(0.7 * scores[4]),
    noiseSd: median.noiseSd * Math.exp(scores[5]),
  };
}
