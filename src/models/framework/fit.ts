import { InputError } from '../../core/errors.js';
import { host } from '../../core/host.js';
import { LIMITS } from '../../core/limits.js';
import { checkOptions, wholeFrom } from '../../core/options.js';
import { formatValue, Table, Tabular } from '../../core/table.js';
import { Forecast, type ForecastParts } from '../../demography/forecast.js';
import type { Surface } from '../../demography/surface.js';
import type { Posterior } from '../../mcmc/posterior.js';
import { MAX_SEED, Random, STREAMS } from '../../numerics/random.js';
import { withinLimits } from './guard.js';
import { intervalWarnings } from './interval-check.js';
import type { SettingValue } from './settings.js';

/** What estimating a model gives. All of it is plain data, so that it can be saved. */
export interface Estimation<State> {
  /** Objects, arrays, numbers, strings and `Float64Array`s: all that forecasting needs. */
  state: State;
  /** What went wrong or is doubtful. Each is shown at once, and stays with the fit. */
  warnings?: readonly string[];
  /** What the fit assumed, in sentences. */
  notes?: readonly string[];
}

/** Everything that a {@link Fit} is made from. */
export interface FitRecord<Settings, State> extends Estimation<State> {
  /** The model's name. */
  model: string;
  /** All of its settings. */
  settings: Settings;
  /** The data that it was given. */
  surface: Surface;
  /** The seed that it was given. */
  seed: number;
  /** The time that estimating took. */
  seconds: number;
}

/** Options of {@link Fit.forecast}. */
export interface ForecastOptions {
  /** Years ahead. Default 30, which completes every cohort that has begun childbearing. */
  horizon?: number;
  /** Surfaces to draw. Default 1,000. */
  draws?: number;
  /** By default, the fit's. */
  seed?: number;
  /** Whether to warn of intervals that are too wide or too narrow to use. Default true. */
  checkIntervals?: boolean;
  /** Replaces the default display of warnings. The forecast carries them either way. */
  onWarning?: (message: string) => void;
}

/** A forecast's options, checked and completed. */
export interface ProjectionRequest {
  /** Years ahead. */
  horizon: number;
  /** Surfaces to draw. */
  draws: number;
  /** The source of all random numbers. */
  random: Random;
}

/** A model's part of a forecast. `observed` is needed only if it forecasts fewer ages than it saw. */
export type Projection = Omit<ForecastParts, 'model' | 'horizon' | 'observed'> & {
  observed?: Surface;
};

/** The rules of a forecast's options. */
export const FORECAST_RULES = {
  horizon: wholeFrom(1, LIMITS.horizon),
  draws: wholeFrom(1, LIMITS.draws),
  seed: wholeFrom(0, MAX_SEED),
};

/** Checks a forecast's options, so that they can be refused before a long fit. */
export function checkForecastOptions(
  options: ForecastOptions,
  ageCount: number,
): { horizon: number; draws: number } {
  const horizon = options.horizon ?? 30;
  const draws = options.draws ?? 1000;
  checkOptions({ horizon, draws, seed: options.seed ?? undefined }, FORECAST_RULES);
  if (draws * horizon * ageCount > LIMITS.drawnValues) {
    throw new InputError(
      `${draws} draws of ${horizon} years pass the limit of ${LIMITS.drawnValues} rates: ask for fewer draws or a shorter horizon.`,
    );
  }
  return { horizon, draws };
}

/**
 * A model fitted to one surface. It says what it assumed and how it went, and it forecasts.
 *
 * @sealed Fits come from `fit` and `openFit`: the constructor and the protected members are not API.
 */
export abstract class Fit<Settings extends object = object, State = unknown> extends Tabular {
  /** The model's name. */
  readonly model: string;
  /** All of the model's settings, the defaults included. */
  readonly settings: Readonly<Settings>;
  /** The data that it was given. */
  readonly surface: Surface;
  /** The seed of the fit, and by default of its forecasts. */
  readonly seed: number;
  /** The time that estimating took. */
  readonly seconds: number;
  /** What went wrong or is doubtful. Empty when all is well. */
  readonly warnings: readonly string[];
  /** What it assumed. */
  readonly notes: readonly string[];
  /** What was estimated, in a form that is the model's own and may change between releases. */
  protected readonly state: State;

  constructor(record: FitRecord<Settings, State>) {
    super();
    this.model = record.model;
    this.settings = record.settings;
    this.surface = record.surface;
    this.seed = record.seed;
    this.seconds = record.seconds;
    this.warnings = record.warnings ?? [];
    this.notes = record.notes ?? [];
    this.state = record.state;
  }

  /** The draws and their diagnostics, if the model is sampled by MCMC. */
  get posterior(): Posterior | undefined {
    return undefined;
  }

  /** Draws future surfaces. The same options give the same forecast. */
  forecast(options: ForecastOptions = {}): Forecast {
    return this.forecastWith(options, (request) => this.project(request));
  }

  /** @internal Everything that the fit is made from, for saving it. */
  toRecord(): FitRecord<Settings, State> {
    const { model, settings, surface, seed, seconds, warnings, notes, state } = this;
    return { model, settings, surface, seed, seconds, warnings, notes, state };
  }

  toTable(): Table {
    const { label, firstYear, lastYear } = this.surface;
    const facts = { ...this.facts(), ...this.posterior?.facts(), seconds: this.seconds };
    const rows = Object.entries(facts).map(([result, value]) => ({
      result,
      value: formatValue(value),
    }));
    const settings = [...this.shownSettings(), ['seed', this.seed]]
      .map(([key, value]) => `${key} = ${value}`)
      .join(', ');
    return new Table(rows, {
      caption: `${this.model} fit: ${label}, ${firstYear}–${lastYear}`,
      warnings: this.warnings,
      notes: [`Settings: ${settings}.`, ...this.notes],
    });
  }

  /** The settings that its table lists. A model with many priors may leave out the unchanged ones. */
  protected shownSettings(): [string, SettingValue][] {
    return Object.entries(this.settings);
  }

  /** Draws the future surfaces. */
  protected abstract project(request: ProjectionRequest): Projection;

  /** The few estimates that the fit's table shows. */
  protected facts(): Record<string, SettingValue> {
    return {};
  }

  /** Makes a forecast from a projection: for a fit whose `forecast` takes options of its own. */
  protected forecastWith(
    options: ForecastOptions,
    project: (request: ProjectionRequest) => Projection,
  ): Forecast {
    const { horizon, draws } = checkForecastOptions(options, this.surface.ages.length);
    const random = new Random(options.seed ?? this.seed, STREAMS.forecast);
    const { model, settings, surface } = this;
    const { bounded } = settings as { bounded?: boolean };
    const { observed = surface, ...projection } = project({ horizon, draws, random });
    const drawn = { ...projection, model, observed, horizon };
    const parts = bounded ? withinLimits(drawn) : drawn;
    const { warnings = [] } = parts;
    const doubts = options.checkIntervals === false ? [] : intervalWarnings(parts);
    // A paper's own intervals are what a replication asks for: it carries the doubts unannounced.
    for (const warning of bounded === false ? warnings : [...warnings, ...doubts]) {
      (options.onWarning ?? host.onWarning)(warning);
    }
    return new Forecast({ ...parts, warnings: [...this.warnings, ...warnings, ...doubts] });
  }
}
