// The priors that a user can set. The paper prints none: the defaults are those its authors ran with.

import type { SettingRule } from '../../framework/settings.js';

/**
 * The priors of {@link mixture}. Each parameter has a normal prior in the first year or cohort,
 * and the standard deviation (sd) of its steps has a half-normal prior.
 */
export interface MixturePriors {
  /** The mean of the first level θ, in children per woman. Default 2.1. */
  priorLevelMean: number;
  /** The sd of the first level. Default 0.3. */
  priorLevelSd: number;
  /** The scale of the prior on the sd of the level's steps. Default 0.4. */
  priorLevelStep: number;
  /** The mean of the first logit of ψ, the younger component's weight. Default 0. */
  priorWeightMean: number;
  /** The sd of the first logit of ψ. Default 5. */
  priorWeightSd: number;
  /** The scale of the prior on the sd of the steps in the logit of ψ. Default 0.4. */
  priorWeightStep: number;
  /** The mean of the first sum of the two locations, in years. Default 58. */
  priorSumMean: number;
  /** The sd of the first sum of the locations. Default 2.5. */
  priorSumSd: number;
  /** The scale of the prior on the sd of the sum's steps. Default 0.4. */
  priorSumStep: number;
  /** The mean of the first gap between the two locations, in years. Default 8. */
  priorGapMean: number;
  /** The sd of the first gap. Default 2. */
  priorGapSd: number;
  /** The scale of the prior on the sd of the gap's steps. Default 0.4. */
  priorGapStep: number;
  /** The mean of each component's first spread τ, in years. Default 5. */
  priorSpreadMean: number;
  /** The sd of each first spread. Default 2. */
  priorSpreadSd: number;
  /** The scale of the prior on the sd of each spread's steps. Default 0.4. */
  priorSpreadStep: number;
  /** The mean of β₁, which is ln(φ − 1) at the youngest ages. Default 0. */
  priorDispersionMean: number;
  /** The sd of β₁. Default 5. */
  priorDispersionSd: number;
  /** The scale of the prior on the sd of the steps from one β to the next. Default 0.5. */
  priorDispersionStep: number;
}

/** Each quantity in words, the range of its mean, and its default mean, sd and scale of steps. */
const QUANTITIES = {
  Level: ['level θ', [0.1, 10], 2.1, 0.3, 0.4],
  Weight: ['logit of the weight ψ', [-10, 10], 0, 5, 0.4],
  Sum: ['sum of the locations', [37, 90], 58, 2.5, 0.4],
  Gap: ['gap between the locations', [2, 30], 8, 2, 0.4],
  Spread: ['spread τ', [1, 15], 5, 2, 0.4],
  Dispersion: ['dispersion coefficient β', [-10, 20], 0, 5, 0.5],
} as const;

/** The quantity of each walk, and last that of β. */
const OF_WALKS = ['Level', 'Weight', 'Sum', 'Gap', 'Spread', 'Spread', 'Dispersion'] as const;

const SETTINGS = Object.entries(QUANTITIES).flatMap(([name, [words, range, mean, sd, step]]) => [
  { key: `prior${name}Mean`, value: mean, about: `the prior mean of the first ${words}`, range },
  { key: `prior${name}Sd`, value: sd, about: `the prior sd of the first ${words}` },
  {
    key: `prior${name}Step`,
    value: step,
    about: `the scale of the half-normal prior on the sd of the steps in the ${words}`,
  },
]);

export const PRIOR_RULES = Object.fromEntries<SettingRule>(
  SETTINGS.map(({ key, about, range = [0.001, 20] as const }) => [key, { about, range }]),
) as Record<keyof MixturePriors, SettingRule>;

export const DEFAULT_PRIORS = Object.fromEntries(
  SETTINGS.map(({ key, value }) => [key, value]),
) as Record<keyof MixturePriors, number>;

/** One number of the prior for each of the six walks, and last for β. */
export function priorsOf(priors: Partial<MixturePriors>, part: 'Mean' | 'Sd' | 'Step'): number[] {
  return OF_WALKS.map(
    (name) => priors[`prior${name}${part}`] ?? DEFAULT_PRIORS[`prior${name}${part}`],
  );
}
