import type { SettingRule } from '../../framework/settings.js';
import type { ProcessParameters } from './trend-process.js';

/**
 * The priors of the default model. A name joins a process to one of its parameters, as in
 * `logTfrTrendSd`. `LongRun` and `LongRunSd` are the mean and the sd of the normal prior of the
 * process's long-run mean. Each of the others is the median of a log-normal prior.
 */
export interface SkewedProcessLearntPriors {
  /** The prior mean of the long-run mean of the mean age. Default 31. */
  meanAgeLongRun: number;
  /** The prior sd of the long-run mean of the mean age. Default 2. */
  meanAgeLongRunSd: number;
  /** The years that the mean age takes to return to its mean. Default 40. */
  meanAgeReturnYears: number;
  /** The sd of the trend in the mean age. Default 0.15. */
  meanAgeTrendSd: number;
  /** The years that a trend in the mean age lasts. Default 10. */
  meanAgeTrendYears: number;
  /** The sd of a yearly step in the mean age. Default 0.04. */
  meanAgeStepSd: number;
  /** The sd of the noise in the mean age. Default 0.02. */
  meanAgeNoiseSd: number;
  /** The prior mean of the long-run mean of the log sd of age. Default 1.72. */
  logSdLongRun: number;
  /** The prior sd of the long-run mean of the log sd of age. Default 0.1. */
  logSdLongRunSd: number;
  /** The years that the log sd of age takes to return to its mean. Default 30. */
  logSdReturnYears: number;
  /** The sd of the trend in the log sd of age. Default 0.01. */
  logSdTrendSd: number;
  /** The years that a trend in the log sd of age lasts. Default 8. */
  logSdTrendYears: number;
  /** The sd of a yearly step in the log sd of age. Default 0.005. */
  logSdStepSd: number;
  /** The sd of the noise in the log sd of age. Default 0.003. */
  logSdNoiseSd: number;
  /** The prior mean of the long-run mean of the moment skewness. Default -0.2. */
  momentSkewnessLongRun: number;
  /** The prior sd of the long-run mean of the moment skewness. Default 0.3. */
  momentSkewnessLongRunSd: number;
  /** The years that the moment skewness takes to return to its mean. Default 40. */
  momentSkewnessReturnYears: number;
  /** The sd of the trend in the moment skewness. Default 0.03. */
  momentSkewnessTrendSd: number;
  /** The years that a trend in the moment skewness lasts. Default 12. */
  momentSkewnessTrendYears: number;
  /** The sd of a yearly step in the moment skewness. Default 0.015. */
  momentSkewnessStepSd: number;
  /** The sd of the noise in the moment skewness. Default 0.007. */
  momentSkewnessNoiseSd: number;
  /** The prior mean of the long-run mean of the log TFR. Default 0.5. */
  logTfrLongRun: number;
  /** The prior sd of the long-run mean of the log TFR. Default 0.15. */
  logTfrLongRunSd: number;
  /** The years that the log TFR takes to return to its mean. Default 25. */
  logTfrReturnYears: number;
  /** The sd of the trend in the log TFR. Default 0.02. */
  logTfrTrendSd: number;
  /** The years that a trend in the log TFR lasts. Default 4. */
  logTfrTrendYears: number;
  /** The sd of a yearly step in the log TFR. Default 0.025. */
  logTfrStepSd: number;
  /** The sd of the noise in the log TFR. Default 0.008. */
  logTfrNoiseSd: number;
}

/** The prior of one process: its parameters' medians, and how widely they vary. */
export interface ProcessPrior extends ProcessParameters {
  meanSd: number;
  /** Multiplies the sd of the logarithm of each parameter but the mean. */
  spread: number;
}

/** What the four processes follow: the curve's mean, log sd and moment skewness, and the TFR. */
export const PROCESS_NAMES = ['mean_age', 'log_sd', 'moment_skewness', 'log_tfr'];
/** The position of the TFR's process, which is also the number of the curve's processes. */
export const TFR_PROCESS = 3;

/** Each parameter's name in the posterior, in the order of `parametersAt`'s scores. */
export const PARAMETER_NAMES: Readonly<Record<keyof ProcessParameters, string>> = {
  mean: 'process_mean',
  returnYears: 'return_years',
  trendSd: 'trend_sd',
  trendYears: 'trend_years',
  stepSd: 'step_sd',
  noiseSd: 'noise_sd',
};

/** How each setting's name ends, and what it is. */
const PARTS = {
  LongRun: 'prior mean of its long-run mean',
  LongRunSd: 'prior sd of its long-run mean',
  ReturnYears: 'prior median of its years to return',
  TrendSd: "prior median of its trend's sd",
  TrendYears: 'prior median of the years that a trend lasts',
  StepSd: "prior median of its yearly step's sd",
  NoiseSd: "prior median of its noise's sd",
};

/**
 * The defaults are in the order of `PARTS`. They are round numbers, chosen by back-testing on the
 * Human Fertility Database from jump-offs up to 1996.
 */
// prettier-ignore
const PROCESSES: { prefix: string; about: string; range: [number, number]; defaults: number[] }[] = [
  { prefix: 'meanAge',        about: 'mean age',        range: [20, 38],    defaults: [31,   2,    40, 0.15, 10, 0.04,  0.02] },
  { prefix: 'logSd',          about: 'ln sd of age',    range: [1.25, 2.3], defaults: [1.72, 0.1,  30, 0.01, 8,  0.005, 0.003] },
  { prefix: 'momentSkewness', about: 'moment skewness', range: [-1, 1],     defaults: [-0.2, 0.3,  40, 0.03, 12, 0.015, 0.007] },
  { prefix: 'logTfr',         about: 'ln TFR',          range: [-1.6, 2],   defaults: [0.5,  0.15, 25, 0.02, 4,  0.025, 0.008] },
];

/** An sd may be set to at most this many times its default. */
const WIDEST = 20;

const SETTINGS = PROCESSES.flatMap(({ prefix, about, range, defaults }) =>
  Object.entries(PARTS).map(([part, meaning], i) => {
    const size: [number, number] = part.endsWith('Years')
      ? [1, 1000]
      : [1e-4, WIDEST * defaults[i]];
    const rule = { about: `learnt ${about}: ${meaning}`, range: i === 0 ? range : size };
    return { key: prefix + part, rule, value: defaults[i] };
  }),
);

export const LEARNT_PRIOR_RULES = Object.fromEntries(
  SETTINGS.map(({ key, rule }) => [key, rule]),
) as unknown as Record<keyof SkewedProcessLearntPriors, SettingRule>;

export const LEARNT_PRIOR_DEFAULTS = Object.fromEntries(
  SETTINGS.map(({ key, value }) => [key, value]),
) as Record<keyof SkewedProcessLearntPriors, number>;

/** The priors of the four processes that some settings ask for. */
export function processPriors(settings: SkewedProcessLearntPriors, spread: number): ProcessPrior[] {
  return PROCESSES.map(({ prefix }) => {
    const [mean, meanSd, returnYears, trendSd, trendYears, stepSd, noiseSd] = Object.keys(
      PARTS,
    ).map((part) => settings[(prefix + part) as keyof SkewedProcessLearntPriors]);
    return { mean, meanSd, returnYears, trendSd, trendYears, stepSd, noiseSd, spread };
  });
}

/** A population's departure from its cluster is centred on 0, and drifts less than the cluster. */
export function departurePrior(prior: ProcessPrior): ProcessPrior {
  return { ...prior, mean: 0, meanSd: prior.meanSd / 2, trendSd: prior.trendSd / 2 };
}

/** One process's parameters at six scores, whose priors are standard normal. */
export function parametersAt(prior: ProcessPrior, scores: Float64Array): ProcessParameters {
  const { spread } = prior;
  return {
    mean: prior.mean + prior.meanSd * scores[0],
    returnYears: prior.returnYears * Math.exp(0.7 * spread * scores[1]),
    trendSd: prior.trendSd * Math.exp(0.5 * spread * scores[2]),
    trendYears: prior.trendYears * Math.exp(0.5 * spread * scores[3]),
    stepSd: prior.stepSd * Math.exp(0.7 * spread * scores[4]),
    noiseSd: prior.noiseSd * Math.exp(spread * scores[5]),
  };
}
