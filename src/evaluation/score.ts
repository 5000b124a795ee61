import { InputError } from '../core/errors.js';
import { Table, Tabular } from '../core/table.js';
import { centralInterval, type Estimate, type Marginal } from '../demography/estimate.js';
import type { Forecast } from '../demography/forecast.js';
import { requireAges, type Surface } from '../demography/surface.js';
import type { Series } from '../demography/series.js';
import { sorted } from '../numerics/sort.js';
import { mean } from '../numerics/vectors.js';

/** Options of {@link score}. */
export interface ScoreOptions {
  /** The first and last age to score. By default, all that the forecast and the data share. */
  ages?: readonly [number, number];
  /** The first and last year to score. By default, all that they share. */
  years?: readonly [number, number];
}

/** One forecast number beside what happened. */
export interface Outcome {
  /** What happened. */
  observed: number;
  /** The point forecast. */
  forecast: number;
  /** Whether the central interval that holds the share `level` covered it. */
  covered(level: number): boolean;
}

/** How one cell was forecast. */
export interface CellOutcome extends Outcome {
  /** The calendar year. */
  year: number;
  /** The mother's age. */
  age: number;
  /** The continuous ranked probability score: the absolute error, for a whole distribution. */
  crps: number;
}

/** Pairs a forecast distribution with what happened. */
export function outcomeOf(marginal: Marginal, observed: number): Outcome {
  return {
    observed,
    forecast: marginal.mean,
    covered(level) {
      const [lower, upper] = centralInterval(marginal, level);
      return lower <= observed && observed <= upper;
    },
  };
}

/** Each forecast year of a measure that `truth` has too, beside what happened. */
export function yearOutcomes(estimate: Estimate, truth: Series): (Outcome & { year: number })[] {
  return estimate.index.flatMap((year, i) =>
    truth.index.includes(year) ? { year, ...outcomeOf(estimate.marginals[i], truth.at(year)) } : [],
  );
}

/** The continuous ranked probability score of some draws: E|X − y| − E|X − X′|/2. */
export function crps(draws: ArrayLike<number>, observed: number): number {
  const ascending = sorted(draws);
  const count = ascending.length;
  let distance = 0;
  let spread = 0;
  for (let i = 0; i < count; i++) {
    distance += Math.abs(ascending[i] - observed);
    spread += (2 * i + 1 - count) * ascending[i];
  }
  // Pairs of different draws only, so that the score does not depend on how many there are.
  return distance / count - (count > 1 ? spread / (count * (count - 1)) : 0);
}

/**
 * How a forecast did against years that it had not seen. If the forecast or the data have only
 * TFRs, there are no cells, and the scores of the rates are NaN.
 */
export class Score extends Tabular {
  /** The root mean square error of the point forecast of the rates. */
  readonly rateRmse: number;
  /** The mean absolute error of the rates. */
  readonly rateMae: number;
  /** The mean absolute error of the TFR over the scored ages. Absent if no year has them all. */
  readonly tfrMae?: number;
  /** The mean CRPS of the rates. */
  readonly crps: number;

  constructor(
    /** The model's name. */
    readonly model: string,
    /** The population, as titles name it. */
    readonly label: string,
    /** Each cell that was both forecast and observed. */
    readonly cells: readonly CellOutcome[],
    /** The TFR of each year in which every scored age was observed. */
    readonly tfr: readonly (Outcome & { year: number })[],
    /** The forecast's warnings. */
    readonly warnings: readonly string[] = [],
  ) {
    super();
    const error = (outcome: Outcome): number => Math.abs(outcome.forecast - outcome.observed);
    this.rateRmse = Math.sqrt(mean(cells.map((cell) => error(cell) ** 2)));
    this.rateMae = mean(cells.map(error));
    this.tfrMae = tfr.length > 0 ? mean(tfr.map(error)) : undefined;
    this.crps = mean(cells.map((cell) => cell.crps));
  }

  /** The share of the rates that fell in their central interval of this level, such as 0.9. */
  coverage(level: number): number {
    return shareCovered(this.cells, level);
  }

  toTable(): Table {
    const { model, cells, tfr } = this;
    const byAge = cells.length > 0;
    const outcomes = byAge ? cells : tfr;
    const span = (values: number[]): string => `${Math.min(...values)}–${Math.max(...values)}`;
    const years = span(outcomes.map(({ year }) => year));
    const ages = byAge ? `ages ${span(cells.map((cell) => cell.age))}` : 'TFRs only';
    const row = {
      model,
      ...(byAge && { 'rate RMSE': this.rateRmse }),
      'TFR MAE': this.tfrMae,
      ...(byAge && { CRPS: this.crps }),
      'in 50%': shareCovered(outcomes, 0.5),
      'in 80%': shareCovered(outcomes, 0.8),
      'in 95%': shareCovered(outcomes, 0.95),
    };
    return new Table([row], {
      caption: `Held-out score: ${this.label}, ${years}, ${ages}`,
      warnings: this.warnings,
    });
  }
}

/** The share of some outcomes that fell in their central interval of this level. */
export function shareCovered(outcomes: readonly Outcome[], level: number): number {
  return mean(outcomes.map((outcome) => +outcome.covered(level)));
}

/** The forecast and the data at the ages to score. TFRs without ages are compared as they are. */
function atSharedAges(
  forecast: Forecast,
  truth: Surface,
  ages: ScoreOptions['ages'],
): [Forecast, Surface] {
  const tfrOnly = [forecast.observed, truth].find(({ source }) => source.tfrOnly);
  if (tfrOnly) {
    if (ages) requireAges(tfrOnly);
    return [forecast, truth];
  }
  const [youngest, oldest] = ages ?? [0, Infinity];
  const scored = forecast.withAges(
    Math.max(youngest, truth.firstAge),
    Math.min(oldest, truth.lastAge),
  );
  return [scored, truth.withAges(scored.observed.firstAge, scored.observed.lastAge)];
}

/** Scores a forecast on the cells of `truth` that it covers, or on the TFR if either has no ages. */
export function score(forecast: Forecast, truth: Surface, options: ScoreOptions = {}): Score {
  if (forecast.shape !== truth.shape) {
    throw new InputError(
      `The forecast has ${forecast.shape} cells and the data ${truth.shape} cells: load both in one shape.`,
    );
  }
  const [scored, known] = atSharedAges(forecast, truth, options.ages);
  const [first, last] = options.years ?? [0, Infinity];
  const years = scored.years.filter((year) => year >= first && year <= last);
  const ages = scored.observed.source.tfrOnly || known.source.tfrOnly ? [] : scored.ages;
  const cells = years.flatMap((year) =>
    ages
      .filter((age) => truth.has(year, age))
      .map((age) => {
        const observed = truth.rate(year, age);
        const outcome = outcomeOf(scored.rate(year, age), observed);
        return { year, age, ...outcome, crps: crps(scored.rateDraws(year, age), observed) };
      }),
  );
  const tfr = yearOutcomes(scored.tfr(), known.tfr()).filter(({ year }) => years.includes(year));
  if (cells.length + tfr.length === 0) {
    throw new InputError(
      `Nothing to score: the forecast covers ${forecast.years[0]}–${forecast.years.at(-1)} and the data of ${truth.population} ${truth.firstYear}–${truth.lastYear}. Fit to surface.until(year), and score on the whole surface.`,
    );
  }
  return new Score(forecast.model, forecast.observed.label, cells, tfr, forecast.warnings);
}
