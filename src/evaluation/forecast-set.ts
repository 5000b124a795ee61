import { InputError, nearest } from '../core/errors.js';
import { Table, Tabular } from '../core/table.js';
import type { Summary } from '../demography/estimate.js';
import type { ForecastSummary } from '../demography/forecast-summary.js';
import type { Surface } from '../demography/surface.js';
import { identity, identityOfSurface } from '../readers/populations.js';
import type { FitFacts } from './population-task.js';

/** A population that has no forecast. */
export interface ForecastFailure {
  /** The population's code. It is absent if a whole file could not be read, or if another file gave the population. */
  population?: string;
  /** What went wrong. */
  error: string;
}

/** One population's TFR in one year. The forecast is absent if it does not cover that year. */
export interface TfrRow {
  /** The population's code. */
  population: string;
  /** The population, as titles name it. */
  name: string;
  /** The last year of the data that has a TFR. */
  lastYear?: number;
  /** The TFR of that year. */
  lastTfr?: number;
  /** The point forecast. */
  tfr?: number;
  /** The lower end of the 80% interval. */
  q10?: number;
  /** The upper end of the 80% interval. */
  q90?: number;
}

/** A population's forecast, with how it came about. */
export interface SetMember {
  summary: ForecastSummary;
  fit: FitFacts;
  /** The data that were given, and the part of them that was fitted. */
  whole: Surface;
  seen: Surface;
}

/** What a {@link ForecastSet} is made of. */
export interface ForecastSetParts {
  /** @internal */
  model: string;
  /** @internal */
  settings?: object;
  /** @internal */
  seed: number;
  /** @internal */
  members: readonly SetMember[];
  /** @internal */
  failures: readonly ForecastFailure[];
}

/** The forecasts of many populations by one model, as `forecastAll` gives them. */
export class ForecastSet extends Tabular {
  /** The model's name. */
  readonly model: string;
  /** All of the model's settings, if it has any. */
  readonly settings?: Readonly<object>;
  /** The seed of every population's fit and forecast. */
  readonly seed: number;
  /** One for each population that was forecast, in the order given. */
  readonly forecasts: readonly ForecastSummary[];
  /** The populations that have no forecast. */
  readonly failures: readonly ForecastFailure[];
  /** The year in which populations are compared: the latest that the most forecasts cover. */
  readonly year: number;
  /** @internal */
  readonly members: readonly SetMember[];

  constructor(parts: ForecastSetParts) {
    super();
    this.model = parts.model;
    this.settings = parts.settings;
    this.seed = parts.seed;
    this.members = parts.members;
    this.failures = parts.failures;
    this.forecasts = parts.members.map(({ summary }) => summary);
    const count = (year: number): number =>
      this.forecasts.filter(({ years }) => years.includes(year)).length;
    const ends = new Set(this.forecasts.map(({ years }) => years.at(-1)!));
    [this.year] = [...ends].sort((a, b) => count(b) - count(a) || b - a);
  }

  /** What was forecast, for titles. It is marked where any data are simulated. */
  get label(): string {
    const { length } = this.forecasts;
    const simulated = this.forecasts.filter(({ observed }) => observed.source.simulated).length;
    const mark = simulated === 0 ? '' : ` (${simulated < length ? 'some ' : ''}simulated)`;
    return `${length} ${length === 1 ? 'population' : 'populations'}${mark}`;
  }

  /** One population's forecast, by its code or name. */
  get(population: string): ForecastSummary {
    const { forecasts, failures } = this;
    const found =
      forecasts.find((each) => [each.population, each.observed.name].includes(population)) ??
      forecasts.find(({ observed }) => identityOfSurface(observed) === identity(population));
    if (found) return found;
    const failure = failures.find(
      (each) => each.population && identity(each.population) === identity(population),
    );
    if (failure) throw new InputError(`${population} has no forecast. ${failure.error}`);
    const near = nearest(
      population,
      forecasts.map(({ observed }) => observed.name),
    );
    throw new InputError(`There is no forecast of "${population}": try ${near.join(', ')}.`);
  }

  /** Each population's last TFR and its forecast for one year: rows for a table, a chart or a map. */
  tfrIn(year: number = this.year): TfrRow[] {
    return this.forecasts.map((forecast) => {
      const tfr = forecast.tfr();
      const { mean, q10, q90 } = tfr.index.includes(year) ? tfr.at(year) : ({} as Partial<Summary>);
      return {
        population: forecast.population,
        name: tfr.label,
        lastYear: tfr.observed?.index.at(-1),
        lastTfr: tfr.observed?.values.at(-1),
        ...{ tfr: mean, q10, q90 },
      };
    });
  }

  toTable(): Table {
    const rows = this.tfrIn().map(({ lastYear, lastTfr, tfr, q10, q90 }, i) => ({
      population: this.forecasts[i].observed.name,
      'data to': lastYear,
      'last TFR': lastTfr,
      [`TFR in ${this.year}`]: tfr,
      '10%': q10,
      '90%': q90,
    }));
    return new Table(rows, {
      caption: `Total fertility rate by ${this.model}: ${this.label}`,
      warnings: this.failures.map(describeFailure),
    });
  }
}

/** A failure in a sentence. */
export function describeFailure({ population, error }: ForecastFailure): string {
  return `${population === undefined ? 'Not read:' : `${population} has no forecast.`} ${error}`;
}
