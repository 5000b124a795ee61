import { InputError } from '../core/errors.js';
import { Tabular, type Table } from '../core/table.js';
import { columnQuantiles } from '../numerics/select.js';
import { range, sum } from '../numerics/vectors.js';
import { AgeGroupRates, groupsOver, type AgeGroup } from './age-groups.js';
import {
  Estimate,
  marginalOfDraws,
  SUMMARY_SHARES,
  type EstimateParts,
  type Marginal,
} from './estimate.js';
import { drawsOfSums, meanAges, meanSurface } from './draw-passes.js';
import { ForecastSummary, keptOf, periodTable, type SummaryOptions } from './forecast-summary.js';
import { cohortCells, completedCohorts, type AgeSpan, type Cell } from './measures.js';
import { Series } from './series.js';
import type { Shape } from './shape.js';
import { requireAges, type Surface } from './surface.js';

/** What a model gives to make a {@link Forecast}. */
export interface ForecastParts {
  /** The model's name. */
  model: string;
  /** The data that the model saw, cut to the ages that it forecasts. */
  observed: Surface;
  /** The number of years, which start right after the last observed one. */
  horizon: number;
  /** Whole surfaces, one after another; in each, age by age within each year. */
  draws: Float64Array;
  /** The point forecast, laid out like one draw. By default, the mean of the draws. */
  point?: Float64Array;
  /** The model's rates on the grid of `observed`. Cohorts use them where a cell is missing. */
  fitted?: Float64Array;
  /**
   * The exact distribution of the sum of some cells' rates, where the model has one. The cells of
   * a cohort include past ones, and one cell can come up twice.
   */
  closedForm?: (cells: readonly Cell[]) => Marginal | undefined;
  /** What went wrong or is doubtful. */
  warnings?: readonly string[];
  /** What the forecast assumed beyond the fit. */
  notes?: readonly string[];
  /** The figures behind those notes, by name, for programs to read. */
  assumptions?: Readonly<Record<string, number | string | boolean>>;
}

/** Draws of whole future surfaces, so that every measure comes with its interval. */
export class Forecast extends Tabular {
  /** The model's name. */
  readonly model: string;
  /** The data that the model saw, at the forecast's ages. */
  readonly observed: Surface;
  /** The population's code. */
  readonly population: string;
  /** The Lexis shape of the cells. */
  readonly shape: Shape;
  /** The years that are forecast. */
  readonly years: readonly number[];
  /** The ages that are forecast. */
  readonly ages: readonly number[];
  /** The number of surfaces that were drawn. */
  readonly drawCount: number;
  /** Every draw's rates: draw by draw, each laid out as {@link Forecast.index} says. */
  readonly draws: Float64Array;
  /** The point forecast of each cell, at {@link Forecast.index}. */
  readonly point: Float64Array;
  /** What went wrong or is doubtful, in the fit or in the forecast. */
  readonly warnings: readonly string[];
  /** What the forecast assumed. */
  readonly notes: readonly string[];
  /** The figures that the forecast assumed, by name, such as `longRunTfr`. */
  readonly assumptions: Readonly<Record<string, number | string | boolean>>;
  private readonly parts: ForecastParts;
  /** The mean of each cell's draws. */
  private readonly drawMeans: Float64Array;

  constructor(parts: ForecastParts) {
    super();
    const { observed, horizon, draws } = parts;
    this.parts = parts;
    this.model = parts.model;
    this.observed = observed;
    this.population = observed.population;
    this.shape = observed.shape;
    this.years = range(observed.lastYear + 1, observed.lastYear + horizon);
    this.ages = observed.ages;
    this.draws = draws;
    this.warnings = parts.warnings ?? [];
    this.notes = parts.notes ?? [];
    this.assumptions = parts.assumptions ?? {};
    const cells = horizon * this.ages.length;
    this.drawCount = draws.length / cells;
    const pointFits = (parts.point?.length ?? cells) === cells;
    if (!Number.isInteger(this.drawCount) || this.drawCount < 1 || !pointFits) {
      throw new InputError(
        `The forecast of ${this.model} is not made of whole surfaces: each draw, and the point forecast, needs ${horizon} years × ${this.ages.length} ages.`,
      );
    }
    this.drawMeans = meanSurface(draws, cells);
    this.point = parts.point ?? this.drawMeans;
    if (!this.drawMeans.every(Number.isFinite)) this.requireFinite(draws);
    this.requireFinite(this.point);
  }

  /** A cell's place in `point`, and in each draw. */
  index(year: number, age: number): number {
    return (year - this.years[0]) * this.ages.length + age - this.ages[0];
  }

  /** Whether a cell is forecast. */
  has(year: number, age: number): boolean {
    return this.years[year - this.years[0]] === year && this.ages[age - this.ages[0]] === age;
  }

  /** The distribution of one cell's rate. */
  rate(year: number, age: number): Marginal {
    return this.sumsOf([this.cellAt(year, age)])[0];
  }

  /** One cell's rate in every draw. */
  rateDraws(year: number, age: number): Float64Array {
    const future = this.cellAt(year, age).map((cell) => this.index(cell.year, cell.age));
    return drawsOfSums(this.draws, this.point.length, [{ past: 0, future }])[0];
  }

  /** One year's rates, by age. */
  schedule(year: number): Estimate {
    requireAges(this.observed);
    return this.estimate(
      { measure: 'rate', axis: 'age', detail: String(year), index: this.ages },
      (age) => this.cellAt(year, age),
    );
  }

  /** One cohort's rates at the ages that it is observed or forecast at. */
  cohortSchedule(cohort: number): Estimate {
    requireAges(this.observed);
    const index = this.ages.filter((age) => this.knows({ year: cohort + age, age }));
    return this.estimate(
      { measure: 'rate', axis: 'age', detail: `cohort ${cohort}`, index },
      (age) => [{ year: cohort + age, age }],
    );
  }

  /** The rate at one age, year by year. */
  atAge(age: number): Estimate {
    requireAges(this.observed);
    const past = this.observed.years
      .filter((year) => this.observed.has(year, age))
      .map((year) => ({ at: year, value: this.observed.rate(year, age) }));
    const observed = new Series('rate', this.observed.label, past);
    return this.estimate(
      { measure: 'rate', axis: 'year', detail: `age ${age}`, index: this.years, observed },
      (year) => this.cellAt(year, age),
    );
  }

  /** The rates by five-year age group, year by year. */
  byAgeGroup(): AgeGroupRates {
    requireAges(this.observed);
    return new AgeGroupRates(groupsOver(this.ages), (group) => this.totalOver(group));
  }

  /** The total fertility rate, year by year. */
  tfr(): Estimate {
    return this.estimate(
      { measure: 'tfr', axis: 'year', index: this.years, observed: this.observed.tfr() },
      (year) => this.ages.map((age) => ({ year, age })),
    );
  }

  /** The mean exact age at childbearing, year by year. A draw with no births has none. */
  meanAge(): Estimate {
    const { years, ages, shape, observed } = this;
    const centres = meanAges(this.point, ages, shape);
    const drawn = meanAges(this.draws, ages, shape);
    const index = years.filter(
      (_, row) => !observed.source.tfrOnly && Number.isFinite(centres[row]),
    );
    const marginals = index.map((year) => {
      const row = year - years[0];
      const values = [];
      for (let i = row; i < drawn.length; i += years.length) {
        if (Number.isFinite(drawn[i])) values.push(drawn[i]);
      }
      return marginalOfDraws(values.length > 0 ? values : [centres[row]], centres[row]);
    });
    const past = observed.meanAge();
    const { measure, axis, label } = past;
    return new Estimate({ measure, axis, label, index, marginals, observed: past });
  }

  /**
   * Children per woman of each cohort that the data and the forecast follow from age 15 to 44, or
   * over the ages given. The few births at ages beyond them are taken from the nearest year.
   */
  completedFertility(span: AgeSpan = {}): Estimate {
    const { firstYear, lastYear, firstAge, lastAge, source } = this.observed;
    const extent = { firstYear, lastYear: lastYear + this.years.length, firstAge, lastAge };
    const index = (source.tfrOnly ? [] : completedCohorts(extent, span)).filter((cohort) =>
      cohortCells(extent, cohort, span).every((cell) => this.knows(cell)),
    );
    const observed = this.observed.completedFertility(span);
    return this.estimate(
      { measure: 'completed_fertility', axis: 'cohort', index, observed },
      (cohort) => cohortCells(extent, cohort, span),
    );
  }

  /** The same forecast for the ages from `first` to `last`. */
  withAges(first: number, last: number): Forecast {
    const observed = this.observed.withAges(first, last);
    const width = observed.ages.length;
    const offset = observed.firstAge - this.ages[0];
    const cut = (grid: Float64Array): Float64Array => {
      const schedules = grid.length / this.ages.length;
      const part = new Float64Array(schedules * width);
      for (let row = 0; row < schedules; row++) {
        const start = row * this.ages.length + offset;
        for (let i = 0; i < width; i++) part[row * width + i] = grid[start + i];
      }
      return part;
    };
    return new Forecast({
      ...this.parts,
      observed,
      draws: cut(this.draws),
      point: cut(this.point),
      fitted: this.parts.fitted && cut(this.parts.fitted),
    });
  }

  /** @internal The same model and data with other draws, to which no closed form applies. */
  withDraws(changes: Partial<ForecastParts> & Pick<ForecastParts, 'draws' | 'point'>): Forecast {
    return new Forecast({ ...this.parts, closedForm: undefined, ...changes });
  }

  /** All that the tables and the fans need, without the draws. */
  summary({ ageGroups = false }: SummaryOptions = {}): ForecastSummary {
    const { model, drawCount, warnings, notes, assumptions } = this;
    const groups = ageGroups && !this.observed.source.tfrOnly ? groupsOver(this.ages) : undefined;
    return new ForecastSummary({
      ...{ model, drawCount, warnings, notes, assumptions },
      observed: this.observed.toData(),
      rates: this.rateSummaries(),
      measures: {
        tfr: keptOf(this.tfr()),
        mean_age: keptOf(this.meanAge()),
        completed_fertility: keptOf(this.completedFertility()),
      },
      groupTotals: groups?.map((group) => keptOf(this.totalOver(group))),
    });
  }

  toTable(): Table {
    return periodTable(this);
  }

  /** What {@link Forecast.rate} gives for every cell, found in one pass over the draws. */
  private rateSummaries(): Float64Array {
    const { years, ages, point, draws, drawMeans } = this;
    const count = SUMMARY_SHARES.length;
    const quantiles = columnQuantiles(draws, point.length, SUMMARY_SHARES);
    const rows = new Float64Array(point.length * (count + 2));
    for (const year of years) {
      for (const age of ages) {
        const cell = this.index(year, age);
        const exact = this.parts.closedForm?.([{ year, age }]);
        const ends = exact
          ? SUMMARY_SHARES.map((p) => exact.quantile(p))
          : quantiles.subarray(cell * count, (cell + 1) * count);
        rows.set([exact?.mean ?? point[cell], ...ends, drawMeans[cell]], cell * (count + 2));
      }
    }
    return rows;
  }

  /** The sum of the rates at those of a group's ages that are forecast, year by year. */
  private totalOver({ firstAge, lastAge }: AgeGroup): Estimate {
    const past = this.observed.withAges(firstAge, lastAge);
    return this.estimate(
      { measure: 'tfr', axis: 'year', index: this.years, observed: past.tfr() },
      (year) => past.ages.map((age) => ({ year, age })),
    );
  }

  /** A measure that is, at each entry of its index, the sum of some cells' rates. */
  private estimate(
    parts: Omit<EstimateParts, 'label' | 'marginals'>,
    cellsAt: (key: number) => Cell[],
  ): Estimate {
    const marginals = this.sumsOf(parts.index.map(cellsAt));
    return new Estimate({ ...parts, label: this.observed.label, marginals });
  }

  private pastRate({ year, age }: Cell): number {
    if (this.observed.has(year, age)) return this.observed.rate(year, age);
    return this.parts.fitted?.[this.observed.index(year, age)] ?? NaN;
  }

  private knows(cell: Cell): boolean {
    return this.has(cell.year, cell.age) || !Number.isNaN(this.pastRate(cell));
  }

  private sumsOf(sets: readonly Cell[][]): Marginal[] {
    const isPast = (cell: Cell): boolean => cell.year < this.years[0];
    const sums = sets.map((cells) => ({
      past: sum(cells.filter(isPast).map((cell) => this.pastRate(cell))),
      future: cells.filter((cell) => !isPast(cell)).map(({ year, age }) => this.index(year, age)),
    }));
    let drawn: Float64Array[] | undefined;
    return sums.map(({ past, future }, i): Marginal => {
      const totalIn = (grid: Float64Array): number => past + sum(future.map((cell) => grid[cell]));
      const exact = this.parts.closedForm?.(sets[i]);
      if (exact) {
        const { mean, sd } = exact;
        return { mean, sd, drawMean: totalIn(this.drawMeans), quantile: (p) => exact.quantile(p) };
      }
      if (future.length === 0) return marginalOfDraws([past]);
      drawn ??= drawsOfSums(this.draws, this.point.length, sums);
      return marginalOfDraws(drawn[i], totalIn(this.point));
    });
  }

  /** One cell, as the terms of a sum. Throws if it is not forecast. */
  private cellAt(year: number, age: number): Cell[] {
    if (this.has(year, age)) return [{ year, age }];
    requireAges(this.observed);
    throw new InputError(
      `${year}, age ${age} is not in the forecast of ${this.population}: choose within ${this.years[0]}–${this.years.at(-1)} and ages ${this.ages[0]}–${this.ages.at(-1)}.`,
    );
  }

  private requireFinite(grid: Float64Array): void {
    for (let i = 0; i < grid.length; i++) {
      if (Number.isFinite(grid[i])) continue;
      const year = this.years[Math.floor(i / this.ages.length) % this.years.length];
      const age = this.ages[i % this.ages.length];
      throw new Error(
        `${this.model} gave the rate ${grid[i]} for ${this.population} in ${year} at age ${age}.`,
      );
    }
  }
}
