import { BOUNDED_RULE, type BoundedSetting } from '../framework/bounded.js';
import type { SettingsSchema } from '../framework/settings.js';
import type { MixtureAxis } from './density/cells.js';
import { MIXTURE_FAMILIES, type MixtureFamily } from './density/schedule.js';

/** The settings of {@link mixture}. */
export interface MixtureSettings extends BoundedSetting {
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
}

export const schema: SettingsSchema<MixtureSettings> = {
  name: 'mixture',
  rules: {
    young: { about: 'the density of the younger component, g₁', choices: MIXTURE_FAMILIES },
    old: { about: 'the density of the older component, g₂', choices: MIXTURE_FAMILIES },
    axis: { about: 'what has a schedule of its own', choices: ['cohort', 'period'] },
    trend: { about: 'the walks continue a trend: an AR(1) on their steps', choices: [true, false] },
    correlated: { about: "the walks' innovations are correlated", choices: [true, false] },
    bounded: BOUNDED_RULE,
  },
  defaults: {
    young: 'gamma',
    old: 'weibull',
    axis: 'period',
    trend: true,
    correlated: false,
    bounded: true,
  },
  presets: { paper: { axis: 'cohort', trend: false, correlated: false, bounded: false } },
};
