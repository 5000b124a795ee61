import { InputError, requireWhole } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { Table, Tabular } from '../core/table.js';
import { range } from '../numerics/vectors.js';
import {
  cohortCells,
  completedCohorts,
  MAIN_AGES,
  meanAgeOf,
  MOST_ORDERS,
  type AgeSpan,
} from './measures.js';
import { Series } from './series.js';
import { overhang, SHAPE_NAMES, type Shape } from './shape.js';

/** Where a surface came from. */
export interface Source {
  /** The file or files, without folders. */
  name: string;
  /** The publisher's release date, where the file gives one. */
  release?: string;
  /** SHA-256 of the file's bytes. */
  digest?: string;
  /** Whom to credit for the data. */
  credit?: string;
  /** The numbers are made up. Every chart and table says so. */
  simulated?: boolean;
  /** Single ages were estimated from age groups. Every output says so. */
  split?: boolean;
  /** Single years were estimated from periods of several. Every output says so. */
  interpolated?: boolean;
  /** The data are total fertility rates with no ages. The surface has one column, which holds them. */
  tfrOnly?: boolean;
  /** What should make a reader wary of the numbers, such as a TFR that is not the file's own. */
  warnings?: readonly string[];
  /** What else a reader should know: the unit found, provisional years. */
  notes?: readonly string[];
}

/** A surface as plain data. Grids run age by age within each year, and NaN marks a missing cell. */
export interface SurfaceData {
  /** A code, such as `ITA`. */
  population: string;
  /** The population's full name. By default, its code. */
  name?: string;
  /** Default `RR`. */
  shape?: Shape;
  /** The year of the first row. The length of the grids gives the last. */
  firstYear: number;
  /** The youngest age. */
  firstAge: number;
  /** The oldest age. */
  lastAge: number;
  /** Births per woman. By default, births over exposure. */
  rates?: ArrayLike<number>;
  /** The number of births. */
  births?: ArrayLike<number>;
  /** Woman-years. */
  exposure?: ArrayLike<number>;
  /**
   * Rates or births by birth order: two to five grids, of which the last has all higher orders too.
   * They are scaled to add up to each cell's rate.
   */
  orders?: readonly ArrayLike<number>[];
  /** Where the numbers came from. */
  source?: Source;
}

const OLDEST_AGE = 70;

/** One population's fertility by year and single age. It never changes: methods give new ones. */
export class Surface extends Tabular {
  /** The population's code. */
  readonly population: string;
  /** The population's name. */
  readonly name: string;
  /** The Lexis shape of the cells. */
  readonly shape: Shape;
  /** Where the numbers came from, and how they were read. */
  readonly source: Source;
  /** Every year from the first to the last, observed or not. */
  readonly years: readonly number[];
  /** Every age from the first to the last. */
  readonly ages: readonly number[];
  /** The year of the first row. */
  readonly firstYear: number;
  /** The year of the last row. */
  readonly lastYear: number;
  /** The youngest age. */
  readonly firstAge: number;
  /** The oldest age. */
  readonly lastAge: number;
  /** Births per woman, at {@link Surface.index}. NaN marks a missing cell. */
  readonly rates: Float64Array;
  /** Laid out like `rates`, where known. */
  readonly births?: Float64Array;
  /** Woman-years, laid out like `rates`, where known. */
  readonly exposure?: Float64Array;
  /**
   * The rates of first births, second births and so on, where known. Each is laid out like `rates`,
   * and they add up to it. The last, at most the fifth, has all higher orders too.
   */
  readonly orders?: readonly Float64Array[];

  constructor(data: SurfaceData) {
    super();
    this.population = data.population;
    this.name = data.name ?? data.population;
    this.shape = data.shape ?? 'RR';
    this.source = data.source ?? { name: 'given in code' };
    this.firstAge = requireWhole('The first age', data.firstAge, 0, OLDEST_AGE);
    this.lastAge = requireWhole('The last age', data.lastAge, data.firstAge, OLDEST_AGE);
    this.firstYear = requireWhole('The first year', data.firstYear, 0, 9999);
    this.ages = range(this.firstAge, this.lastAge);
    const cells = (data.rates ?? data.births)?.length ?? 0;
    const yearCount = cells / this.ages.length;
    if (!Number.isInteger(yearCount) || yearCount < 1 || yearCount > LIMITS.years) {
      throw new InputError(
        `${this.population} has ${cells} cells: give ${this.ages.length} ages for each of 1 to ${LIMITS.years} years.`,
      );
    }
    this.lastYear = this.firstYear + yearCount - 1;
    this.years = range(this.firstYear, this.lastYear);
    this.births = data.births && this.checkedGrid('birth count', data.births);
    this.exposure = data.exposure && this.checkedGrid('exposure', data.exposure);
    this.rates = this.checkedGrid('rate', data.rates ?? this.ratesFromCounts());
    this.orders = data.orders && this.ratesByOrder(data.orders);
  }

  /** The name for titles, marked where the data are simulated, split or interpolated. */
  get label(): string {
    const marks = [
      this.source.simulated && 'simulated',
      this.source.split && 'split from age groups',
      this.source.interpolated && 'interpolated from periods',
    ].filter(Boolean);
    return marks.length > 0 ? `${this.name} (${marks.join(', ')})` : this.name;
  }

  /** The last calendar year that the data saw: `lastYear`, or one more for VH cells. */
  get jumpOff(): number {
    return this.lastYear + overhang(this.shape);
  }

  /** A cell's place in `rates`, `births` and `exposure`. */
  index(year: number, age: number): number {
    return (year - this.firstYear) * this.ages.length + age - this.firstAge;
  }

  /** Whether a cell's rate was observed. */
  has(year: number, age: number): boolean {
    if (age < this.firstAge || age > this.lastAge) return false;
    return this.rates[this.index(year, age)] >= 0;
  }

  /** A cell's rate, in births per woman. Throws if it was not observed. */
  rate(year: number, age: number): number {
    if (this.has(year, age)) return this.rates[this.index(year, age)];
    requireAges(this);
    throw new InputError(
      `${this.population} has no rate for ${year}, age ${age} (it covers ${this.extent()}): check with has(year, age) first.`,
    );
  }

  /** One year's rates, by age. NaN marks a missing cell. */
  schedule(year: number): number[] {
    requireAges(this);
    this.requireYear('The year', year);
    return Array.from(this.row(year));
  }

  /** One cohort's rates, by age. NaN marks an age at which it was not observed. */
  cohortSchedule(cohort: number): number[] {
    requireAges(this);
    return this.ages.map((age) =>
      this.has(cohort + age, age) ? this.rate(cohort + age, age) : NaN,
    );
  }

  /** The cells that were not observed. */
  missing(): { year: number; age: number }[] {
    return this.years.flatMap((year) =>
      this.ages.filter((age) => !this.has(year, age)).map((age) => ({ year, age })),
    );
  }

  /** What was known at the end of `year`. */
  until(year: number): Surface {
    const lag = overhang(this.shape);
    this.requireYear('The jump-off', year, lag);
    return this.crop(this.firstYear, year - lag, this.firstAge, this.lastAge);
  }

  /** The years from `year` on. */
  since(year: number): Surface {
    if (year < this.firstYear) return this;
    this.requireYear('The first year', year);
    return this.crop(year, this.lastYear, this.firstAge, this.lastAge);
  }

  /** The ages from `first` to `last`, as far as the surface has them. */
  withAges(first: number, last: number): Surface {
    const from = Math.max(first, this.firstAge);
    const to = Math.min(last, this.lastAge);
    if (from <= to) return this.crop(this.firstYear, this.lastYear, from, to);
    requireAges(this);
    throw new InputError(
      `${this.population} has no ages in ${first}–${last}: choose within ${this.firstAge}–${this.lastAge}.`,
    );
  }

  /** The total fertility rate of each year that has no missing age. */
  tfr(): Series {
    return this.periodSeries('tfr', (rates) => rates.reduce((total, rate) => total + rate));
  }

  /** The mean age at childbearing of each year that has no missing age. */
  meanAge(): Series {
    if (this.source.tfrOnly) return new Series('mean_age', this.label, []);
    return this.periodSeries('mean_age', (rates) => meanAgeOf(rates, this.firstAge, this.shape));
  }

  /**
   * Children per woman of each cohort seen from age 15 to 44, or over the ages given. The few
   * births at ages that it was not seen at are taken from the nearest year.
   */
  completedFertility(span: AgeSpan = {}): Series {
    const points = (this.source.tfrOnly ? [] : completedCohorts(this, span)).map((cohort) => {
      let value = 0;
      for (const { year, age } of cohortCells(this, cohort, span)) {
        value += this.rates[this.index(year, age)];
      }
      return { at: cohort, value };
    });
    return new Series('completed_fertility', this.label, points);
  }

  /** The surface as plain data, which can be sent to a thread and given to the constructor. */
  toData(): SurfaceData {
    const { population, name, shape, firstYear, firstAge, lastAge } = this;
    const { rates, births, exposure, orders, source } = this;
    return {
      population,
      name,
      shape,
      firstYear,
      firstAge,
      lastAge,
      rates,
      births,
      exposure,
      ...(orders && { orders }),
      source,
    };
  }

  toTable(): Table {
    const byAge = {
      ages: `${this.firstAge}–${this.lastAge}`,
      shape: `${this.shape}, ${SHAPE_NAMES[this.shape]}`,
      holds: [
        'rates',
        this.births && 'births',
        this.exposure && 'exposure',
        this.orders && 'birth orders',
      ]
        .filter(Boolean)
        .join(', '),
      'missing cells': this.missing().length,
    };
    const row = {
      population: this.population,
      years: `${this.firstYear}–${this.lastYear}`,
      ...(this.source.tfrOnly ? { holds: 'TFRs', 'missing years': this.missing().length } : byAge),
    };
    const { name, release, credit, notes = [], warnings } = this.source;
    const origin = `Source: ${name}${release ? `, release of ${release}` : ''}. ${credit ?? ''}`;
    return new Table([row], { caption: this.label, warnings, notes: [origin.trim(), ...notes] });
  }

  private extent(): string {
    return `${this.firstYear}–${this.lastYear}, ${agesInWords(this)}`;
  }

  private row(year: number): Float64Array {
    const start = this.index(year, this.firstAge);
    return this.rates.subarray(start, start + this.ages.length);
  }

  private requireYear(what: string, year: number, lag = 0): void {
    const first = this.firstYear + lag;
    const last = this.lastYear + lag;
    if (Number.isInteger(year) && year >= first && year <= last) return;
    throw new InputError(
      `${what}, ${year}, is outside the data of ${this.population}: choose a year from ${first} to ${last}.`,
    );
  }

  private periodSeries(measure: 'tfr' | 'mean_age', of: (rates: Float64Array) => number): Series {
    const points = this.years.map((year) => ({ at: year, value: of(this.row(year)) }));
    return new Series(measure, this.label, points);
  }

  private ratesFromCounts(): Float64Array {
    const { births, exposure } = this;
    if (!births || !exposure) {
      throw new InputError(`${this.population} has births only: give the exposure too, or rates.`);
    }
    return births.map((count, i) => (exposure[i] > 0 ? count / exposure[i] : NaN));
  }

  /** The orders scaled to add up to the rates, or undefined if no cell has them. */
  private ratesByOrder(given: readonly ArrayLike<number>[]): Float64Array[] | undefined {
    if (!(given.length >= 2 && given.length <= MOST_ORDERS)) {
      throw new InputError(
        `${this.population} has ${given.length} grids by birth order: give 2 to ${MOST_ORDERS}, the last for all higher orders too.`,
      );
    }
    const orders = given.map((grid) => this.checkedGrid('rate by order', grid));
    this.rates.forEach((rate, cell) => {
      const total = orders.reduce((all, order) => all + order[cell], 0);
      // Orders that add up already keep their last digits, so that a copy equals its original.
      if (Math.abs(total - rate) <= 1e-12 * rate) return;
      for (const order of orders) order[cell] = rate * (order[cell] / total);
    });
    return orders[0].some((rate) => rate >= 0) ? orders : undefined;
  }

  private checkedGrid(what: string, values: ArrayLike<number>): Float64Array {
    const width = this.ages.length;
    if (values.length !== this.years.length * width) {
      throw new InputError(
        `${this.population} has ${values.length} cells of ${what} for ${this.extent()}: give one for each year and age.`,
      );
    }
    const grid = new Float64Array(values);
    const bad = grid.findIndex((value) => value < 0 || value === Infinity);
    if (bad < 0) return grid;
    throw new InputError(
      `${this.population} has the ${what} ${grid[bad]} in ${this.years[Math.floor(bad / width)]} at age ${this.ages[bad % width]}: it must be finite and not negative, so correct it or mark it missing.`,
    );
  }

  private crop(firstYear: number, lastYear: number, firstAge: number, lastAge: number): Surface {
    const width = lastAge - firstAge + 1;
    const cut = (grid?: Float64Array): Float64Array | undefined => {
      if (!grid) return undefined;
      const part = new Float64Array((lastYear - firstYear + 1) * width);
      for (let year = firstYear; year <= lastYear; year++) {
        const start = this.index(year, firstAge);
        part.set(grid.subarray(start, start + width), (year - firstYear) * width);
      }
      return part;
    };
    return new Surface({
      ...this.toData(),
      firstYear,
      firstAge,
      lastAge,
      rates: cut(this.rates),
      births: cut(this.births),
      exposure: cut(this.exposure),
      orders: this.orders?.map((order) => cut(order)!),
    });
  }
}

/** "ages 15–49", or what stands for that where a surface has only TFRs. */
export function agesInWords({ source, firstAge, lastAge }: Surface): string {
  return source.tfrOnly ? 'TFRs only' : `ages ${firstAge}–${lastAge}`;
}

/** Whether a surface's TFR is a whole one, and not that of only some of the main ages. */
export function hasWholeTfr({ source, firstAge, lastAge }: Surface): boolean {
  return source.tfrOnly === true || (firstAge <= MAIN_AGES.first && lastAge >= MAIN_AGES.last);
}

/** The last observed rate at each age, or 0 where there is none. */
export function latestRates(surface: Surface): Float64Array {
  return Float64Array.from(surface.ages, (age) => {
    const year = surface.years.findLast((each) => surface.has(each, age));
    return year === undefined ? 0 : surface.rate(year, age);
  });
}

/** Throws if a surface has only TFRs. */
export function requireAges({ source, population }: Surface): void {
  if (!source.tfrOnly) return;
  throw new InputError(
    `${source.name} has only the TFRs of ${population}, and no ages: use tfr(), or load rates by age.`,
  );
}
