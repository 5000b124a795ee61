import { range, sum } from '../../numerics/vectors.js';
import type { Forecast } from '../forecast.js';
import { cohortChange, shocksOf, type CohortChange } from './cohort-change.js';
import type { Mothers } from './past.js';
import type { Women } from './women.js';

/** Follows women and their births through a forecast's years, for one surface of rates at a time. */
export class Projection {
  /** How the cohorts change after the last year that has women. */
  readonly change: CohortChange;
  /** The births of each year from `origin` on. Each path writes its own over the last one's. */
  private readonly births: Float64Array;
  private readonly origin: number;
  /** The known women, from the year in which paths start. */
  private readonly rows: Float64Array[];
  private readonly start: number;
  /** For each age of the forecast, its place among the women's ages, or that of the nearest. */
  private readonly places: Int32Array;

  constructor(
    private readonly forecast: Forecast,
    private readonly known: Women,
    private readonly past: ReadonlyMap<number, Mothers>,
  ) {
    const { years, ages, observed, point } = forecast;
    const { firstAge, lastAge, lastYear } = known;
    this.origin = Math.min(observed.firstYear, lastYear);
    this.births = Float64Array.from(range(this.origin, years.at(-1)!), (year) =>
      sum(past.get(year)?.births ?? [NaN]),
    );
    this.start = Math.min(lastYear, years[0]);
    this.rows = range(this.start, lastYear).map((year) =>
      Float64Array.from(range(firstAge, lastAge), (age) => known.count(year, age)),
    );
    this.places = Int32Array.from(
      ages,
      (age) => Math.max(firstAge, Math.min(lastAge, age)) - firstAge,
    );
    // Projected girls are set against the point forecast's births.
    for (const year of years.filter((each) => each <= lastYear)) {
      this.giveBirth(year, this.rows[year - this.start], point, new Float64Array(point.length));
    }
    this.change = cohortChange(known, (year) => this.cohortBirths(year), years.at(-1)! - lastYear);
  }

  /** The births of the girls who are at the youngest age in a year, or NaN if they are not known. */
  cohortBirths(year: number): number {
    const later = year - this.known.firstAge - this.origin;
    // Those of a completed age at mid-year were born in two calendar years.
    const earlier = this.forecast.shape === 'RR' ? later - 1 : later;
    return (this.births[earlier] + this.births[later]) / 2;
  }

  /**
   * One path. It writes the women into `exposure`, laid out like `rates`. `normal` draws the errors.
   */
  follow(rates: Float64Array, exposure: Float64Array, normal: () => number): void {
    const { known, change, rows, start } = this;
    const { years } = this.forecast;
    const shocks = shocksOf(change, known.firstAge, normal);
    const women = new Float64Array(rows[0].length);
    for (let year = start; year <= years[years.length - 1]; year++) {
      const step = year - known.lastYear - 1;
      if (step < 0) women.set(rows[year - start]);
      else growOlder(women, change.ratios[step], shocks.cohorts[step]);
      // Infants are born in the year itself, so they enter after its births.
      if (known.firstAge === 0) this.giveBirth(year, women, rates, exposure);
      const girls = step < 0 ? NaN : shocks.entry[step] * this.cohortBirths(year);
      // A cohort whose births are not known is as large as the one before it.
      if (girls >= 0) women[0] = girls;
      if (known.firstAge > 0) this.giveBirth(year, women, rates, exposure);
    }
  }

  /** Records a year's women and births. An observed year keeps its own births, where it has them. */
  private giveBirth(
    year: number,
    women: Float64Array,
    rates: Float64Array,
    exposure: Float64Array,
  ): void {
    const { places, forecast } = this;
    const { observed } = forecast;
    const isPast = year <= observed.lastYear;
    if (isPast && sum(this.past.get(year)?.births ?? []) >= 0) return;
    const first = (isPast ? observed : forecast).index(year, observed.firstAge);
    const schedule = isPast ? observed.rates : rates;
    let births = 0;
    for (let age = 0; age < places.length; age++) {
      births += schedule[first + age] * women[places[age]];
      if (!isPast) exposure[first + age] = women[places[age]];
    }
    this.births[year - this.origin] = births;
  }
}

/** Moves each cohort on by one age. The youngest age keeps its count. */
function growOlder(women: Float64Array, ratios: Float64Array, shock: number): void {
  for (let age = women.length - 1; age > 0; age--)
    women[age] = women[age - 1] * ratios[age] * shock;
}
