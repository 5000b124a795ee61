import { InputError } from '../../core/errors.js';
import { setting } from '../../core/option-names.js';
import { BOUNDED_RULE, type BoundedSetting } from '../framework/bounded.js';
import type { SettingsSchema, SettingValue } from '../framework/settings.js';
import {
  LEARNT_PRIOR_DEFAULTS,
  LEARNT_PRIOR_RULES,
  type SkewedProcessLearntPriors,
} from './learnt/priors.js';

/** The paper's priors, equations 5.6 and 5.7. */
export interface SkewedProcessPriors {
  /** The mean of ξ's process. Default 30. */
  locationMean: number;
  /** The sd of ξ's process. Default 1. */
  locationSd: number;
  /** ℓ of ξ's kernel exp(−(Δ/ℓ)²), in years. The paper's κ is (39/ℓ)². Default 3.9. */
  locationYears: number;
  /** The mean of α's process. Default 0. */
  skewnessMean: number;
  /** The sd of α's process. Default 1. */
  skewnessSd: number;
  /** ℓ of α's kernel, in years. Default 3.9. */
  skewnessYears: number;
  /** The shape of ω²'s inverse-gamma prior. Default 10. */
  scaleShape: number;
  /** The rate of ω²'s inverse-gamma prior. Default 300. */
  scaleRate: number;
}

/** Settings of {@link skewedProcess}. One that the others would leave unused is refused. */
export interface SkewedProcessSettings
  extends SkewedProcessPriors, Partial<SkewedProcessLearntPriors>, BoundedSetting {
  /** `learnt` (the default) is the forecaster. `fixed` is the paper's model. */
  priors: 'learnt' | 'fixed';
  /** The latest years that learnt priors are fitted to, or `all`. Default 25. */
  window: number | 'all';
  /** Ignore the likelihood, so that the fit and its forecasts are draws from the prior. Default false. */
  priorOnly?: boolean;
  /** Learnt priors: whether the TFR depends on how fast the mean age rises. Default false. */
  tempo?: boolean;
  /** The prior mean of the tempo effect β. Default 1, as in Bongaarts and Feeney's formula. */
  tempoMean?: number;
  /** The prior sd of the tempo effect. Default 0.3. */
  tempoSd?: number;
  /** Learnt priors: whether the age pattern follows its cluster in the `reference`. Default false. */
  clusters?: boolean;
  /** The concentration of the clusters' Dirichlet process. More favours more clusters. Default 1. */
  concentration?: number;
  /** Learnt priors: multiplies the sd of the logarithm in every log-normal prior. Default 1. */
  priorSpread?: number;
  /** Mothers a year, or `all` for each year's births. Default 500. */
  mothers: number | 'all';
  /** Whether the mothers of each age are `rounded` from the shares (the default) or `drawn`. */
  counts: 'rounded' | 'drawn';
  /** `nuts` (the default), or the paper's `gibbs`. They have the same posterior. */
  sampler: 'nuts' | 'gibbs';
  /** Entries of V₁ that the Gibbs sampler draws at once. Default 1; the paper suggests 50. */
  blockSize: number;
}

export const MINIMUM_YEARS = 5;

export const schema: SettingsSchema<Required<SkewedProcessSettings>> = {
  name: 'skewed-process',
  rules: {
    priors: {
      about: "learnt from the data, or fixed as the paper's",
      choices: ['learnt', 'fixed'],
    },
    window: {
      about: 'learnt priors: latest years used',
      choices: ['all'],
      range: [MINIMUM_YEARS, 200],
      whole: true,
    },
    priorOnly: { about: 'ignore the likelihood, and draw from the prior', choices: [true, false] },
    tempo: { about: 'learnt priors: the TFR depends on postponement', choices: [true, false] },
    tempoMean: { about: 'tempo: prior mean of the effect β', range: [-3, 3] },
    tempoSd: { about: 'tempo: prior sd of the effect β', range: [0.001, 3] },
    clusters: { about: 'learnt priors: follow a cluster of populations', choices: [true, false] },
    concentration: { about: 'clusters: more favours more of them', range: [0.001, 1000] },
    mothers: { about: 'fixed priors: n a year', choices: ['all'], range: [10, 1e8], whole: true },
    counts: { about: 'fixed priors: how shares become mothers', choices: ['rounded', 'drawn'] },
    sampler: { about: "fixed priors: NUTS, or the paper's Gibbs", choices: ['nuts', 'gibbs'] },
    blockSize: { about: 'Gibbs: entries of V₁ drawn at once', range: [1, 200], whole: true },
    locationMean: { about: 'fixed priors: mean of ξ', range: [10, 50] },
    locationSd: { about: 'fixed priors: sd of ξ', range: [0.01, 20] },
    locationYears: { about: 'fixed priors: length-scale of ξ, 39/√κ', range: [0.1, 100] },
    skewnessMean: { about: 'fixed priors: mean of α', range: [-10, 10] },
    skewnessSd: { about: 'fixed priors: sd of α', range: [0.01, 10] },
    skewnessYears: { about: 'fixed priors: length-scale of α, 39/√κ', range: [0.1, 100] },
    scaleShape: { about: "fixed priors: shape a of ω²'s inverse gamma", range: [1, 1e4] },
    scaleRate: { about: "fixed priors: rate b of ω²'s inverse gamma", range: [1, 1e6] },
    ...LEARNT_PRIOR_RULES,
    priorSpread: { about: 'learnt priors: scales the log-normal priors', range: [0.01, 2] },
    bounded: BOUNDED_RULE,
  },
  defaults: {
    priors: 'learnt',
    window: 25,
    priorOnly: false,
    tempo: false,
    tempoMean: 1,
    tempoSd: 0.3,
    clusters: false,
    concentration: 1,
    mothers: 500,
    counts: 'rounded',
    sampler: 'nuts',
    blockSize: 1,
    locationMean: 30,
    locationSd: 1,
    locationYears: 3.9,
    skewnessMean: 0,
    skewnessSd: 1,
    skewnessYears: 3.9,
    scaleShape: 10,
    scaleRate: 300,
    ...LEARNT_PRIOR_DEFAULTS,
    priorSpread: 1,
    bounded: true,
  },
  presets: { paper: { priors: 'fixed', bounded: false } },
};

const LEARNT_ONLY = [
  'window',
  'tempo',
  'clusters',
  'priorSpread',
  ...Object.keys(LEARNT_PRIOR_DEFAULTS),
];
/** The settings that act only when another is true. */
const SWITCHES: Record<string, 'tempo' | 'clusters' | undefined> = {
  tempoMean: 'tempo',
  tempoSd: 'tempo',
  concentration: 'clusters',
};

/** The setting that must be changed for `key` to have an effect, if there is one. */
function prerequisite(key: string, settings: Required<SkewedProcessSettings>): string | undefined {
  const { priors, sampler } = settings;
  if (['priors', 'priorOnly', 'bounded'].includes(key)) return undefined;
  const needed = SWITCHES[key];
  if (needed) return settings[needed] ? undefined : `the setting ${needed}`;
  if (LEARNT_ONLY.includes(key))
    return priors === 'learnt' ? undefined : setting('priors', 'learnt');
  if (priors === 'learnt') return `${setting('priors', 'fixed')} (the preset "paper")`;
  return key === 'blockSize' && sampler !== 'gibbs' ? setting('sampler', 'gibbs') : undefined;
}

/** The settings that have an effect, without the many learnt priors that are at their defaults. */
export function settingsToShow(
  settings: Required<SkewedProcessSettings>,
): [string, SettingValue][] {
  const usual: Record<string, number> = LEARNT_PRIOR_DEFAULTS;
  return Object.entries(settings).filter(
    ([key, value]) => !prerequisite(key, settings) && value !== usual[key],
  );
}

/** Throws if a setting was changed that the others would leave unused. */
export function requireEffective(settings: Required<SkewedProcessSettings>): void {
  if (settings.priorOnly && (settings.tempo || settings.clusters)) {
    throw new InputError(
      'The settings tempo and clusters of skewed-process need observed paths, which priorOnly ignores: leave them out, or leave priorOnly out.',
    );
  }
  for (const [key, value] of Object.entries(schema.defaults)) {
    const needed = prerequisite(key, settings);
    if (!needed || settings[key as keyof Required<SkewedProcessSettings>] === value) continue;
    throw new InputError(
      `The setting ${key} of skewed-process has no effect without ${needed}: give that too, or leave ${key} out.`,
    );
  }
}
