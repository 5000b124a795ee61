// Lee (1993): rate(age, year) = a(age) + f(year)·b(age), where the index f moves the TFR, and a
// bounded transform of the TFR is an ARMA(1,1) that returns to a long-run level.
import { InputError } from '../../core/errors.js';
import { setting } from '../../core/option-names.js';
import type { Surface } from '../../demography/surface.js';
import type { Random } from '../../numerics/random.js';
import { logistic, logit } from '../../numerics/special.js';
import { dot, mean, sum } from '../../numerics/vectors.js';
import { principalComponents } from '../../statistics/principal-components.js';
import { isConstant } from '../../statistics/series-check.js';
import { fitArima } from '../../statistics/time-series/arima-fit.js';
import { Arima, type ArimaData } from '../../statistics/time-series/arima.js';
import { centred } from '../../statistics/time-series/correlation.js';
import { BOUNDED_RULE, leftUnbounded, type BoundedSetting } from '../framework/bounded.js';
import { bent, credibleLimits } from '../framework/credible.js';
import type { ModelDefinition } from '../framework/definition.js';
import { Fit, type Estimation, type Projection, type ProjectionRequest } from '../framework/fit.js';
import { createModel, type Model } from '../framework/model.js';
import type { ModelOptions, SettingValue } from '../framework/settings.js';
import { FEWEST_YEARS, latestYears, tfrCeiling, WINDOW_RULE } from '../shared/window.js';

/** The settings of {@link lee}. */
export interface LeeSettings extends BoundedSetting {
  /** How many of the latest years are used. */
  window: number | 'all';
  /** The TFR that the forecast returns to: a number, or the mean of the last ten years or of all. */
  longRun: number | 'recent' | 'mean';
  /** The TFR that is never reached. `auto` is 4, or a quarter above the highest if that is more. */
  ceiling: number | 'auto';
  /** Whether the forecast starts from the last observed schedule or from its fit. */
  start: 'observed' | 'fitted';
}

/** What {@link lee} keeps. */
export interface LeeState {
  /** @internal a, the mean schedule. */
  meanSchedule: number[];
  /** @internal b, each age's share of a change in the TFR. */
  response: number[];
  /** @internal The rates less a + f·b, year by year. */
  residuals: number[][];
  /** @internal */
  longRun: number;
  /** @internal */
  ceiling: number;
  /** @internal The ARMA of logit(TFR / ceiling), less its long-run value. */
  index: ArimaData;
}

const RECENT_YEARS = 10;

/** A mean schedule, an age pattern of change, and the ARMA that drives it. */
export class LeeFit extends Fit<LeeSettings, LeeState> {
  /** The ARMA of logit(TFR / ceiling), less its long-run value. */
  get arima(): Arima {
    return new Arima(this.state.index);
  }

  /** For each age, the mean rate a and the share b that it takes of a change in the TFR. */
  agePattern(): { age: number; a: number; b: number }[] {
    const { meanSchedule, response } = this.state;
    return this.surface.ages.map((age, i) => ({ age, a: meanSchedule[i], b: response[i] }));
  }

  protected override facts(): Record<string, SettingValue> {
    const { longRun, ceiling, index } = this.state;
    return { 'long-run TFR': longRun, ceiling, φ: index.ar[0] ?? 0, θ: index.ma[0] ?? 0 };
  }

  protected project({ horizon, draws: count, random }: ProjectionRequest): Projection {
    const index = this.arima.forecast(horizon);
    const { longRun, ceiling, residuals } = this.state;
    const tfrAt = (deviation: number): number =>
      ceiling * logistic(logit(longRun / ceiling) + deviation);
    const central = index.mean.map(tfrAt);
    // The transform has a ceiling, but no floor above zero.
    const floor = this.settings.bounded ? credibleLimits(this.surface).tfr[0] : -Infinity;
    const point = this.rates(central, new Float64Array(horizon * this.surface.ages.length));
    const draws = new Float64Array(count * point.length);
    for (let start = 0; start < draws.length; start += point.length) {
      const draw = draws.subarray(start, start + point.length);
      wander(draw, residuals, random);
      const path = index.path(random.normals(horizon)).map(tfrAt);
      this.rates(
        path.map((tfr, h) => bent(tfr, central[h], [floor, Infinity])),
        draw,
      );
    }
    return { point, draws };
  }

  /** Turns `cells`, which holds changes in the residuals, into the rates along a path of the TFR. */
  private rates(path: readonly number[], cells: Float64Array): Float64Array {
    const { meanSchedule, response, residuals } = this.state;
    const last = this.settings.start === 'observed' ? residuals.at(-1) : undefined;
    path.forEach((tfr, h) => {
      const f = tfr - sum(meanSchedule);
      const schedule = cells.subarray(h * response.length, (h + 1) * response.length);
      for (let i = 0; i < schedule.length; i++) {
        schedule[i] = Math.max(
          0,
          schedule[i] + meanSchedule[i] + f * response[i] + (last?.[i] ?? 0),
        );
      }
      // The floor adds births, which are taken back so that the TFR stays the index's.
      const shrinkage = tfr / (sum(schedule) || 1);
      for (let i = 0; i < schedule.length; i++) schedule[i] *= shrinkage;
    });
    return cells;
  }
}

/** Fills `cells` with changes in the residuals: stretches of their past, end to end, either way up. */
function wander(cells: Float64Array, residuals: readonly number[][], random: Random): void {
  const width = residuals[0].length;
  const stretch = Math.min(RECENT_YEARS, Math.floor(residuals.length / 2));
  let [year, sign] = [0, 1];
  for (let h = 0; h * width < cells.length; h++, year++) {
    if (h % stretch === 0) {
      year = random.integer(residuals.length - stretch);
      sign = random.uniform() < 0.5 ? -1 : 1;
    }
    for (let i = 0; i < width; i++) {
      const before = h > 0 ? cells[(h - 1) * width + i] : 0;
      cells[h * width + i] = before + sign * (residuals[year + 1][i] - residuals[year][i]);
    }
  }
}

/**
 * b, scaled to sum to 1: the first singular vector, where that follows the TFR. Where it mainly
 * moves births between ages its sum is near 0, and the regression on the TFR takes its place.
 */
function responseTo(tfr: number[], schedules: number[][]): { response: number[]; note: string } {
  const { centre, patterns, scores } = principalComponents(schedules, 1);
  if (isConstant(tfr)) {
    const response = centre.map((rate) => rate / tfr[0]);
    return { response, note: 'The TFR never changed, so b is the mean schedule.' };
  }
  const f = centred(tfr);
  const explained = (sum(patterns[0]) ** 2 * dot(scores[0], scores[0])) / dot(f, f);
  if (explained >= 0.5) {
    const response = patterns[0].map((value) => value / sum(patterns[0]));
    return { response, note: 'b is the first singular vector.' };
  }
  return {
    response: centre.map((_, i) => sum(schedules.map((rates, t) => rates[i] * f[t])) / dot(f, f)),
    note: "The first singular vector holds under half of the TFR's variance, so b is each age's regression on the TFR.",
  };
}

function levels(tfr: number[], settings: LeeSettings): { longRun: number; ceiling: number } {
  const years = settings.longRun === 'recent' ? tfr.slice(-RECENT_YEARS) : tfr;
  const longRun = typeof settings.longRun === 'number' ? settings.longRun : mean(years);
  const highest = Math.max(longRun, ...tfr);
  const ceiling = settings.ceiling === 'auto' ? tfrCeiling([highest]) : settings.ceiling;
  if (ceiling > highest) return { longRun, ceiling };
  throw new InputError(
    `The ceiling of lee is ${ceiling}, but the TFR or its long-run level reaches ${highest.toFixed(2)}: give a higher one, or ${setting('ceiling', 'auto')}.`,
  );
}

function estimate(whole: Surface, settings: LeeSettings): Estimation<LeeState> {
  const { surface, notes } = latestYears('lee', whole, settings.window);
  const schedules = surface.years.map((year) => surface.schedule(year));
  const tfr = schedules.map(sum);
  const { longRun, ceiling } = levels(tfr, settings);
  const meanSchedule = surface.ages.map((_, i) => mean(schedules.map((rates) => rates[i])));
  const { response, note } = responseTo(tfr, schedules);
  const residuals = centred(tfr).map((f, t) =>
    schedules[t].map((rate, i) => rate - meanSchedule[i] - f * response[i]),
  );
  const deviations = tfr.map((value) => logit(value / ceiling) - logit(longRun / ceiling));
  const index = fitArima(deviations, { p: 1, d: 0, q: 1, constant: false }).estimates;
  return {
    state: { meanSchedule, response, residuals, longRun, ceiling, index },
    warnings: index.converged ? [] : ['The ARMA of the index did not converge.'],
    notes: [`Fitted to ${surface.firstYear}–${surface.lastYear}.`, ...notes, note],
  };
}

export const definition: ModelDefinition<LeeSettings, LeeState, LeeFit> = {
  name: 'lee',
  about: 'Lee (1993): one age pattern of change, and a TFR that returns to a long-run level',
  needs: 'rates',
  minimumYears: FEWEST_YEARS,
  rules: {
    window: WINDOW_RULE,
    longRun: {
      about: 'The TFR that the forecast returns to',
      choices: ['recent', 'mean'],
      range: [0.1, 15],
    },
    ceiling: { about: 'The TFR that is never reached', choices: ['auto'], range: [0.5, 30] },
    start: { about: 'The schedule that the forecast starts from', choices: ['observed', 'fitted'] },
    bounded: BOUNDED_RULE,
  },
  defaults: { window: 'all', longRun: 'recent', ceiling: 'auto', start: 'observed', bounded: true },
  presets: { paper: { window: 'all', longRun: 2.1, start: 'fitted', bounded: false } },
  estimate,
  assemble: (record) => new LeeFit(record),
  migrate: leftUnbounded,
};

/** Lee (1993): one age pattern of change, driven by a TFR that returns to a long-run level. */
export function lee(options: ModelOptions<LeeSettings> = {}): Model<LeeFit> {
  return createModel(definition, options);
}
