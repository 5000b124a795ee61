import { InputError, requireWhole } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { Table, Tabular } from '../../core/table.js';
import { range, sum } from '../../numerics/vectors.js';
import type { Shape } from '../shape.js';
import type { Source } from '../surface.js';

/** Women as plain data. */
export interface WomenData {
  /** A code, such as `ITA`. Women without one go with any forecast. */
  population?: string;
  /** The population's full name. By default, its code. */
  name?: string;
  /** `RR` if ages are completed ones, which is the default, or `VV` if they are reached in the year. */
  shape?: Exclude<Shape, 'VH'>;
  /** The years that are given, in order. Those between them are interpolated along cohorts. */
  years: readonly number[];
  /** The youngest age. The length of `counts` gives the oldest. */
  firstAge: number;
  /** Women at mid-year, or woman-years: age by age within each year. NaN marks a missing cell. */
  counts: ArrayLike<number>;
  /** Where the numbers came from. */
  source?: Source;
}

/** One population's women by year and single age, past or projected. */
export class Women extends Tabular {
  /** The population's code, if it is known. */
  readonly population?: string;
  /** The population's name, if it is known. */
  readonly name?: string;
  /** Whether ages are completed ones (`RR`) or those reached in the year (`VV`). */
  readonly shape: Exclude<Shape, 'VH'>;
  /** Where the numbers came from, and how they were read. */
  readonly source: Source;
  /** The years that were given. */
  readonly years: readonly number[];
  /** The first year. */
  readonly firstYear: number;
  /** The last year. */
  readonly lastYear: number;
  /** The youngest age. */
  readonly firstAge: number;
  /** The oldest age. */
  readonly lastAge: number;
  /** The women of each year from the first to the last, by age from the youngest. */
  private readonly rows: Float64Array[] = [];

  constructor(data: WomenData) {
    super();
    const { years, firstAge } = data;
    const counts = Float64Array.from(data.counts);
    const width = counts.length / years.length;
    this.population = data.population;
    this.name = data.name ?? data.population;
    this.shape = data.shape ?? 'RR';
    this.source = data.source ?? { name: 'the women given in code' };
    this.years = [...years];
    this.firstYear = requireWhole('The first year of the women', years[0], 0, 9999);
    this.lastYear = years.at(-1)!;
    this.firstAge = requireWhole('The first age of the women', firstAge, 0, 130);
    this.lastAge = firstAge + width - 1;
    if (!Number.isInteger(width) || width < 1) {
      throw new InputError(
        `There are ${counts.length} counts of women for ${years.length} years: give the same ages for each year.`,
      );
    }
    const bad = counts.findIndex((count) => count < 0 || count === Infinity);
    if (bad >= 0) {
      throw new InputError(
        `There are ${counts[bad]} women in ${years[Math.floor(bad / width)]} at age ${firstAge + (bad % width)}: give a finite count that is not negative.`,
      );
    }
    years.forEach((year, i) => {
      const row = counts.subarray(i * width, (i + 1) * width);
      if (i > 0) {
        requireWhole('A year of the women', year, years[i - 1] + 1, years[0] + LIMITS.years);
        this.rows.push(...alongCohorts(this.rows.at(-1)!, row, year - years[i - 1]));
      }
      this.rows.push(row);
    });
  }

  /** The women of one year and age, or NaN where there is no count. */
  count(year: number, age: number): number {
    return this.rows[year - this.firstYear]?.[age - this.firstAge] ?? NaN;
  }

  /** The women of one year from `fromAge` to `toAge`, or NaN if one of these ages has no count. */
  total(year: number, fromAge: number = 15, toAge: number = 49): number {
    return sum(range(fromAge, toAge).map((age) => this.count(year, age)));
  }

  toTable(): Table {
    const { name, firstYear, lastYear, firstAge, lastAge, source } = this;
    const row = { years: `${firstYear}–${lastYear}`, ages: `${firstAge}–${lastAge}` };
    return new Table([row], {
      caption: `Women${name ? `: ${name}` : ''}${source.simulated ? ' (simulated)' : ''}`,
      warnings: source.warnings,
      notes: [`Source: ${source.name}. ${source.credit ?? ''}`.trim(), ...(source.notes ?? [])],
    });
  }
}

/**
 * The years between two that lie `gap` years apart. A cohort changes linearly, or keeps its size if
 * only one end has it. If neither has, the women of the same age stand in.
 */
function alongCohorts(start: Float64Array, end: Float64Array, gap: number): Float64Array[] {
  const isCount = (count: number): boolean => count >= 0;
  return range(1, gap - 1).map((step) =>
    start.map((_, age) => {
      const cohort = [start[age - step], end[age - step + gap]].filter(isCount);
      const ends = cohort.length > 0 ? cohort : [start[age], end[age]].filter(isCount);
      const [before, after = before] = ends;
      return before + ((after - before) * step) / gap;
    }),
  );
}

/** The women that `count` gives for some years and for the ages from `first` to `last`. */
export function womenOf(
  data: Omit<WomenData, 'firstAge' | 'counts'>,
  [first, last]: readonly [number, number],
  count: (year: number, age: number) => number,
): Women {
  const counts = data.years.flatMap((year) => range(first, last).map((age) => count(year, age)));
  return new Women({ ...data, firstAge: first, counts });
}
