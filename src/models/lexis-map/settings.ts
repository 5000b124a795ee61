import { LIMITS } from '../../core/limits.js';
import { BOUNDED_RULE, type BoundedSetting } from '../framework/bounded.js';
import type { SettingsSchema } from '../framework/settings.js';

/** The settings of {@link lexisMap}. `'auto'` chooses a value by marginal likelihood. */
export interface LexisMapSettings extends BoundedSetting {
  /** What the priors describe: the rates, or their square roots, which give no negative rate. */
  scale: 'root' | 'rate';
  /** The most observed years that are used, counted back from the jump-off (η + 1). */
  window: number | 'all';
  /** Older ages are left out. */
  lastAge: number;
  /** The future years that the shape and line priors cover (τ). A longer horizon extends them. */
  forecastYears: number;
  /** The sd of an observed cell about the true surface (σ, equation 3). */
  noise: number | 'auto';
  /** The weight of the penalty on curvature in each age's series (w₁, equation 5). */
  trendWeight: number | 'auto';
  /** The weight of the penalty on unusual period schedules (w₂, equation 6). 0 turns it off. */
  shapeWeight: number | 'auto';
  /**
   * The weight of the penalty on each age's distance from one straight line through all the years
   * (w₃). Alone, it expects an R² of about 1 − 1/w₃. 0 turns it off.
   */
  lineWeight?: number | 'auto';
  /** What a usual schedule is: a sum of singular vectors, or a curve of a parametric family. */
  shapes?: 'singular' | 'gamma' | 'split-normal';
  /** The singular vectors that a usual schedule is made of. */
  components: number;
  /** The sd of a year's shock to the whole schedule, at its peak. 0 turns shocks off. */
  shock: number | 'auto';
  /** The share of a shock that is still there a year later. */
  shockPersistence: number;
  /** The share of a year's change that is expected again at the same age. */
  ageCarry: number;
  /** The share of a year's change that is expected again in the same cohort, a year older. */
  cohortCarry: number;
  /** How alike the changes of trend at neighbouring ages are. 0 makes the ages independent. */
  ageSmoothing: number;
  /** Changes of trend grow with this power of an age's recent level. 0 treats all ages alike. */
  ageScaling: number;
  /** Whether intervals are for the true surface, or are calibrated for rates as observed. */
  intervals: 'posterior' | 'calibrated';
  /** Restrict the posterior to rates ≥ 0, and sample it by MCMC. */
  nonNegative: boolean;
}

export const schema: SettingsSchema<Required<LexisMapSettings>> = {
  name: 'lexis-map',
  rules: {
    scale: { about: 'model the rates, or their square roots', choices: ['root', 'rate'] },
    window: {
      about: 'the most observed years used (η + 1)',
      choices: ['all'],
      range: [5, LIMITS.years],
      whole: true,
    },
    lastAge: { about: 'the oldest age modelled', range: [20, 70], whole: true },
    forecastYears: {
      about: 'future years under the shape and line priors (τ)',
      range: [1, LIMITS.horizon],
      whole: true,
    },
    noise: { about: 'sd of an observed cell (σ)', choices: ['auto'], range: [1e-5, 1] },
    trendWeight: {
      about: 'penalty on curvature over time (w1)',
      choices: ['auto'],
      range: [1, 1e10],
    },
    shapeWeight: { about: 'penalty on unusual schedules (w2)', choices: ['auto'], range: [0, 1e8] },
    lineWeight: {
      about: 'penalty on leaving one straight line (w3)',
      choices: ['auto'],
      range: [0, 1000],
    },
    shapes: { about: 'what a usual schedule is', choices: ['singular', 'gamma', 'split-normal'] },
    components: { about: 'singular vectors in a usual schedule', range: [1, 6], whole: true },
    shock: { about: 'sd of a period shock at the peak age', choices: ['auto'], range: [0, 1] },
    shockPersistence: { about: 'share of a shock left a year later', range: [0, 1] },
    ageCarry: { about: 'share of a change repeated at the same age', range: [0, 1] },
    cohortCarry: { about: 'share of a change repeated in the same cohort', range: [0, 1] },
    ageSmoothing: { about: 'correlation of trend changes over age', range: [0, 0.95] },
    ageScaling: { about: 'power of an age’s level that scales its trend changes', range: [0, 2] },
    intervals: {
      about: 'for the true surface, or for rates as observed',
      choices: ['calibrated', 'posterior'],
    },
    nonNegative: { about: 'restrict the posterior to rates ≥ 0 (MCMC)', choices: [false, true] },
    bounded: BOUNDED_RULE,
  },
  defaults: {
    scale: 'root',
    window: 20,
    lastAge: 70,
    forecastYears: 44,
    noise: 'auto',
    trendWeight: 'auto',
    shapeWeight: 0,
    lineWeight: 0,
    shapes: 'singular',
    components: 2,
    shock: 'auto',
    shockPersistence: 1,
    ageCarry: 0.8,
    cohortCarry: 0.1,
    ageSmoothing: 0.7,
    ageScaling: 0.5,
    intervals: 'calibrated',
    nonNegative: false,
    bounded: true,
  },
  presets: {
    // The paper gives no weights. These three reproduce what it reports.
    paper: {
      scale: 'rate',
      window: 71,
      lastAge: 54,
      noise: 0.002,
      trendWeight: 1e6,
      shapeWeight: 100,
      shock: 0,
      shockPersistence: 0,
      ageCarry: 1,
      cohortCarry: 0,
      ageSmoothing: 0,
      ageScaling: 0,
      intervals: 'posterior',
      bounded: false,
    },
  },
};
