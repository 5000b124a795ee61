import type { Gneiting } from '../../statistics/spatial/variogram.js';
import { BOUNDED_RULE, type BoundedSetting } from '../framework/bounded.js';
import type { SettingsSchema } from '../framework/settings.js';
import { WINDOW_RULE } from '../shared/window.js';

/** The settings of {@link gammaKriging}. */
export interface GammaKrigingSettings extends BoundedSetting {
  /** The first age that is fitted and forecast, if the data have it. */
  firstAge: number;
  /** The last age that is fitted and forecast, if the data have it. */
  lastAge: number;
  /** How many of the latest years are used. */
  window: number | 'all';
  /** The curve that is fitted to each year. `auto` is the skew-normal, unless `nu` is a number. */
  trend: 'gamma' | 'skew-normal' | 'auto';
  /** ν, the rate parameter of the gamma curve. `auto` is the best for the last ten years. */
  nu: number | 'auto';
  /** `rate` models the rates and A, as the paper does. `root` models √rate and ln A. */
  scale: 'root' | 'rate';
  /** The autoregressive order of the ARIMA of each of the trend's parameters. `auto` chooses by AICc. */
  p: number | 'auto';
  /** The number of differences. `auto` chooses by KPSS tests. */
  d: number | 'auto';
  /** The moving-average order. `auto` chooses by AICc. */
  q: number | 'auto';
  /** Whether the ARIMAs have a drift. */
  drift: boolean | 'auto';
  /** Whether the variogram is fitted to the residuals, or is the paper's for Italy. */
  variogram: 'fitted' | 'published';
  /** α, the smoothness over time of a fitted variogram. */
  alpha: number | 'auto';
  /** The largest age lag of the sample variogram. */
  ageLags: number;
  /** The largest time lag of the sample variogram, in years. */
  yearLags: number;
  /** `model` takes the estimates as known. `calibrated` allows for the errors seen in back-tests. */
  intervals: 'calibrated' | 'model';
}

/** De Iaco and Maggio's variogram for Italy, 1952–2004. Their variances are of rates per 1,000. */
export const PUBLISHED_VARIOGRAM: Gneiting = {
  nugget: 0.21232e-6,
  sill: 97.168e-6,
  a: 0.0045606,
  c: 0.048146,
  alpha: 1,
  tau: 1,
  gamma: 1,
  beta: 0.9438,
};

/** The last year that the published variogram saw. */
export const PUBLISHED_UNTIL = 2004;

export const schema: SettingsSchema<GammaKrigingSettings> = {
  name: 'gamma-kriging',
  rules: {
    firstAge: { about: 'The first age', range: [0, 70], whole: true },
    lastAge: { about: 'The last age', range: [0, 70], whole: true },
    window: WINDOW_RULE,
    trend: {
      about: "The curve of each year's schedule",
      choices: ['auto', 'gamma', 'skew-normal'],
    },
    nu: { about: "ν, the gamma curve's rate", choices: ['auto'], range: [0.1, 10] },
    scale: { about: 'Model √rate and ln A, or the rates and A', choices: ['root', 'rate'] },
    p: { about: 'Autoregressive terms', choices: ['auto'], range: [0, 2], whole: true },
    d: { about: 'Differences', choices: ['auto'], range: [0, 2], whole: true },
    q: { about: 'Moving-average terms', choices: ['auto'], range: [0, 2], whole: true },
    drift: { about: 'A drift in each differenced ARIMA', choices: ['auto', true, false] },
    variogram: { about: "Fitted, or the paper's for Italy", choices: ['fitted', 'published'] },
    alpha: { about: "α, the variogram's smoothness in time", choices: ['auto'], range: [0.05, 1] },
    ageLags: { about: "The sample variogram's largest age lag", range: [2, 40], whole: true },
    yearLags: { about: "The sample variogram's largest year lag", range: [2, 60], whole: true },
    intervals: {
      about: "Allow for the errors seen in back-tests, or give the model's own",
      choices: ['calibrated', 'model'],
    },
    bounded: BOUNDED_RULE,
  },
  defaults: {
    firstAge: 0,
    lastAge: 70,
    window: 50,
    trend: 'auto',
    nu: 'auto',
    scale: 'root',
    p: 'auto',
    d: 1,
    q: 'auto',
    drift: false,
    variogram: 'fitted',
    alpha: 'auto',
    ageLags: 6,
    yearLags: 10,
    intervals: 'calibrated',
    bounded: true,
  },
  presets: {
    paper: {
      firstAge: 13,
      lastAge: 50,
      window: 'all',
      trend: 'gamma',
      nu: 0.63,
      scale: 'rate',
      p: 1,
      q: 1,
      drift: true,
      variogram: 'published',
      alpha: 1,
      ageLags: 10,
      yearLags: 20,
      intervals: 'model',
      bounded: false,
    },
  },
};
