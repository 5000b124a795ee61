import { InputError, requireWhole } from '../../core/errors.js';
import { Table, Tabular } from '../../core/table.js';
import { sum } from '../../numerics/vectors.js';
import { Estimate, yearlyMarginals } from '../estimate.js';
import type { Forecast } from '../forecast.js';
import type { AgeSpan } from '../measures.js';
import { Series } from '../series.js';
import { BirthsChange } from './decomposition.js';
import type { Mothers } from './past.js';

/** What a {@link BirthsForecast} is made of. */
interface BirthsParts {
  forecast: Forecast;
  label: string;
  past: ReadonlyMap<number, Mothers>;
  womenPoint: Float64Array;
  /** Undefined where every draw has the women of `womenPoint`. */
  womenDraws?: Float64Array;
  notes: readonly string[];
  warnings: readonly string[];
}

/** The births that a forecast's rates give, draw by draw. It comes from {@link forecastBirths}. */
export class BirthsForecast extends Tabular {
  /** The forecast of the rates. */
  readonly forecast: Forecast;
  /** The years that are forecast. */
  readonly years: readonly number[];
  /** Every draw's births: year by year within each draw. */
  readonly draws: Float64Array;
  /** The woman-years of the point forecast, laid out like {@link Forecast.point}. */
  readonly womenPoint: Float64Array;
  /** What was assumed about the women. */
  readonly notes: readonly string[];
  /** What is doubtful about the women. The forecast has its own warnings. */
  readonly warnings: readonly string[];
  readonly #parts: BirthsParts;
  #womenDraws?: Float64Array;

  /** @internal */
  constructor(parts: BirthsParts) {
    super();
    this.#parts = parts;
    this.#womenDraws = parts.womenDraws;
    this.forecast = parts.forecast;
    this.years = parts.forecast.years;
    this.womenPoint = parts.womenPoint;
    this.notes = parts.notes;
    this.warnings = parts.warnings;
    this.draws = this.#birthsOf(
      this.forecast.draws,
      parts.womenDraws,
      0,
      this.forecast.ages.length,
    );
  }

  /**
   * Every draw's woman-years, laid out like {@link Forecast.draws}. Where the women are the same in
   * all draws, the copies are made only when this is first read.
   */
  get womenDraws(): Float64Array {
    if (!this.#womenDraws) {
      const copies = (this.#womenDraws = new Float64Array(this.forecast.draws.length));
      for (let at = 0; at < copies.length; at += this.womenPoint.length)
        copies.set(this.womenPoint, at);
    }
    return this.#womenDraws;
  }

  /** The births of each year, to all mothers or to those of some ages. */
  byYear({ fromAge, toAge }: AgeSpan = {}): Estimate {
    const { forecast, years } = this;
    const { label, past, womenDraws } = this.#parts;
    const { firstAge, lastAge } = forecast.observed;
    const from = requireWhole('fromAge', fromAge ?? firstAge, firstAge, lastAge);
    const to = requireWhole('toAge', toAge ?? lastAge, from, lastAge);
    const [start, end] = [from - firstAge, to - firstAge + 1];
    const isAll = from === firstAge && to === lastAge;
    const draws = isAll ? this.draws : this.#birthsOf(forecast.draws, womenDraws, start, end);
    const point = this.#birthsOf(forecast.point, undefined, start, end);
    const observed = [...past].map(([at, { births }]) => ({
      at,
      value: sum(births.slice(start, end)),
    }));
    return new Estimate({
      measure: 'births',
      axis: 'year',
      label,
      detail: isAll ? undefined : `mothers aged ${from}${to > from ? `–${to}` : ''}`,
      index: years,
      marginals: yearlyMarginals(draws, point),
      observed: new Series('births', label, observed),
    });
  }

  /** The births of each year by the mother's five-year age group, under names such as `25-29`. */
  byAgeGroup(): Record<string, Estimate> {
    const { ages } = this.forecast;
    const groups = ages
      .filter((age, i) => i === 0 || age % 5 === 0)
      .map((fromAge) => {
        const toAge = Math.min(fromAge - (fromAge % 5) + 4, ages.at(-1)!);
        return [`${fromAge}-${toAge}`, this.byYear({ fromAge, toAge })] as const;
      });
    return Object.fromEntries(groups);
  }

  /**
   * Splits the change in births between two years into the number of women, their ages and their
   * fertility. A year that is forecast counts with its point forecast. By default the change runs
   * from the last year with observed births and women, or else the first forecast, to the last.
   */
  change(from?: number, to: number = this.years.at(-1)!): BirthsChange {
    const { label, past } = this.#parts;
    const complete = [...past]
      .filter(([, { women, births }]) => sum(women) > 0 && sum(births) >= 0)
      .map(([year]) => year);
    const mothersOf = (year: number): Mothers => {
      if (complete.includes(year)) return past.get(year)!;
      const { ages, point } = this.forecast;
      const cells = ages.map((age) => this.forecast.index(year, age));
      const women = cells.map((cell) => this.womenPoint[cell]);
      if (this.years.includes(year) && sum(women) > 0)
        return { women, births: cells.map((cell, i) => point[cell] * women[i]) };
      throw new InputError(
        `${label} has no births and women for ${year}: choose a year that has both, from ${complete[0] ?? this.years[0]} to ${this.years.at(-1)}.`,
      );
    };
    from ??= complete.at(-1) ?? this.years[0];
    return new BirthsChange(label, from, to, mothersOf(from), mothersOf(to));
  }

  toTable(): Table {
    const births = this.byYear();
    const rows = this.years.map((year) => {
      const { mean, q025, q10, q90, q975 } = births.at(year);
      const counts = Object.entries({ births: mean, q025, q10, q90, q975 });
      return {
        year,
        ...Object.fromEntries(counts.map(([key, count]) => [key, Math.round(count)])),
      };
    });
    const { warnings, notes, forecast } = this;
    const caption = `Births from the ${forecast.model} forecast: ${births.label}`;
    return new Table(rows, { caption, warnings, notes, maxRows: 12 });
  }

  /** The births of each schedule of some surfaces, at the ages from place `start` to before `end`. */
  #birthsOf(
    rates: Float64Array,
    women: Float64Array = this.womenPoint,
    start: number,
    end: number,
  ): Float64Array {
    const width = this.forecast.ages.length;
    const births = new Float64Array(rates.length / width);
    for (let row = 0; row < births.length; row++) {
      const first = row * width;
      const theirs = first % women.length;
      for (let age = start; age < end; age++)
        births[row] += rates[first + age] * women[theirs + age];
    }
    return births;
  }
}
