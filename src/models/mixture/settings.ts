import { BOUNDED_RULE, type BoundedSetting } from '../framework/bounded.js';
import type { SettingsSchema } from '../framework/settings.js';
import type { MixtureAxis } from './density/cells.js';
import { DEFAULT_PRIORS, PRIOR_RULES, type MixturePriors } from './density/priors.js';
import { MIXTURE_FAMILIES, type MixtureFamily } from './density/schedule.js';

/** The settings of {@link mixture}. */
export interface MixtureSettings extends BoundedSetting, Partial<MixturePriors> {
  /** The density of the component with the younger location, g₁. Default `gamma`. */
  young: MixtureFamily;
  /** The density of the other, g₂. Default `weibull`. */
  old: MixtureFamily;
  /** Whether each cohort has a schedule, as in the paper, or each year. Default `period`. */
  axis: MixtureAxis;
  /** Each walk's step repeats an estimated share of the one before. Default true. */
  trend: boolean;
  /** The six walks' innovations are correlated. Default false. */
  correlated: boolean;
  /** Each walk's step adds an estimated share of the previous innovation. Default false. */
  movingAverage?: boolean;
  /** The size of the innovations changes over time, by one factor for all walks. Default false. */
  stochasticVolatility?: boolean;
  /** Ignores the births, so that the fit and its forecast are draws from the prior. Default false. */
  priorOnly?: boolean;
}

export const schema: SettingsSchema<MixtureSettings> = {
  name: 'mixture',
  rules: {
    young: { about: 'the density of the younger component, g₁', choices: MIXTURE_FAMILIES },
    old: { about: 'the density of the older component, g₂', choices: MIXTURE_FAMILIES },
    axis: { about: 'what has a schedule of its own', choices: ['cohort', 'period'] },
    trend: { about: 'the walks continue a trend: an AR(1) on their steps', choices: [true, false] },
    correlated: { about: "the walks' innovations are correlated", choices: [true, false] },
    movingAverage: { about: "the walks' steps have an MA(1) term", choices: [true, false] },
    stochasticVolatility: {
      about: "the size of the walks' innovations changes over time",
      choices: [true, false],
    },
    priorOnly: { about: 'ignore the births, and draw from the prior', choices: [true, false] },
    ...PRIOR_RULES,
    bounded: BOUNDED_RULE,
  },
  defaults: {
    young: 'gamma',
    old: 'weibull',
    axis: 'period',
    trend: true,
    correlated: false,
    movingAverage: false,
    stochasticVolatility: false,
    priorOnly: false,
    ...DEFAULT_PRIORS,
    bounded: true,
  },
  presets: { paper: { axis: 'cohort', trend: false, correlated: false, bounded: false } },
};
