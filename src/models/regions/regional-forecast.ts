import { InputError } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import { Table, Tabular } from '../../core/table.js';
import { Estimate, yearlyMarginals } from '../../demography/estimate.js';
import type { Forecast } from '../../demography/forecast.js';
import type { ForecastSummary } from '../../demography/forecast-summary.js';
import type { Series } from '../../demography/series.js';
import type { Drawn } from './draws.js';
import { positionNamed } from './whole.js';

/** A population's births: those of the data, and then year by year in each draw and at the point. */
interface KeptBirths extends Drawn {
  observed?: Series;
}

/** The births of some populations together. */
export function together(births: readonly Drawn[]): Drawn {
  const added = (key: keyof Drawn): Float64Array => {
    const total = new Float64Array(births[0][key].length);
    for (const each of births) each[key].forEach((count, i) => (total[i] += count));
    return total;
  };
  return { draws: added('draws'), point: added('point') };
}

/** What a {@link RegionalForecast} is made of. The lists have the whole first, then the regions. */
interface RegionalParts {
  summaries: readonly ForecastSummary[];
  births?: readonly KeptBirths[];
  forecastAt(position: number): Forecast;
  seed: number;
  notes: readonly string[];
  warnings: readonly string[];
  assumptions: Readonly<Record<string, number | boolean>>;
}

/** The forecasts of the parts of a whole, as {@link forecastRegions} gives them. */
export class RegionalForecast extends Tabular {
  /** The summary of the whole's forecast. */
  readonly whole: ForecastSummary;
  /** The summary of each region's, in the order that the regions were given. */
  readonly regions: readonly ForecastSummary[];
  /** Whether births are forecast, which takes counts or the option `women`. */
  readonly hasBirths: boolean;
  /** The seed of the regions' draws. */
  readonly seed: number;
  /** What was assumed, beyond the whole's forecast. */
  readonly notes: readonly string[];
  /** What is doubtful about the women, and so about the births. */
  readonly warnings: readonly string[];
  /** The hyperparameters that were learnt, by name, and whether the births add up to the whole's. */
  readonly assumptions: Readonly<Record<string, number | boolean>>;
  readonly #parts: RegionalParts;

  /** @internal */
  constructor(parts: RegionalParts) {
    super();
    this.#parts = parts;
    [this.whole, ...this.regions] = parts.summaries;
    this.hasBirths = parts.births !== undefined;
    this.seed = parts.seed;
    this.notes = parts.notes;
    this.warnings = parts.warnings;
    this.assumptions = parts.assumptions;
  }

  /** The summary of one region or of the whole, by its code or name. */
  get(population: string): ForecastSummary {
    return this.#parts.summaries[this.#positionOf(population)];
  }

  /**
   * One region's forecast with all its draws, which are made again. Its nth goes with the whole's
   * nth.
   */
  forecast(population: string): Forecast {
    return this.#parts.forecastAt(this.#positionOf(population));
  }

  /**
   * The births of each year in one region or in the whole. Given several regions, it adds them up
   * within each draw, as their intervals cannot be.
   */
  births(...populations: string[]): Estimate {
    const { years } = this.whole;
    const kept = this.#birthsOf(populations);
    const { draws, point } = together(kept);
    return new Estimate({
      measure: 'births',
      axis: 'year',
      label: kept.map(({ observed }) => observed?.label).join(' + '),
      index: years,
      marginals: yearlyMarginals(draws, point),
      observed: kept.length === 1 ? kept[0].observed : undefined,
    });
  }

  /** The draws behind {@link RegionalForecast.births}: year by year within each draw. */
  birthDraws(...populations: string[]): Float64Array {
    return together(this.#birthsOf(populations)).draws;
  }

  toTable(): Table {
    const { model, years, observed } = this.whole;
    const year = years.at(-1)!;
    const rows = this.#parts.summaries.map((summary) => {
      const tfr = summary.tfr();
      const { mean, q10, q90 } = tfr.at(year);
      return {
        population: summary.observed.name,
        'last TFR': tfr.observed?.values.at(-1),
        [`TFR in ${year}`]: mean,
        '10%': q10,
        '90%': q90,
      };
    });
    return new Table(rows, {
      caption: `Total fertility rate by ${model}: ${observed.label} and ${this.regions.length} regions`,
      warnings: [...this.whole.warnings, ...this.warnings],
      notes: this.notes,
      maxRows: 30,
    });
  }

  #positionOf(population: string): number {
    const surfaces = this.#parts.summaries.map(({ observed }) => observed);
    return positionNamed(surfaces, population, 'among the regions');
  }

  /** The births of some populations, or of the whole if none is named. */
  #birthsOf(populations: readonly string[]): KeptBirths[] {
    const { births } = this.#parts;
    if (!births) throw noBirths();
    const positions = populations.map((each) => this.#positionOf(each));
    return (positions.length > 0 ? positions : [0]).map((position) => births[position]);
  }
}

/** The refusal of births where there are no women. */
export function noBirths(): InputError {
  return new InputError(
    `Births need each region's women by calendar year: give births and women in the source, or ${option('women')}.`,
  );
}
