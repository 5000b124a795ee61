import { InputError } from '../../core/errors.js';
import { Table, Tabular } from '../../core/table.js';
import { Random, STREAMS } from '../../numerics/random.js';
import { range, sum } from '../../numerics/vectors.js';
import { Estimate, marginalOfDraws } from '../estimate.js';
import { Forecast } from '../forecast.js';
import { completedCohorts } from '../measures.js';
import type { Series } from '../series.js';
import { BirthOrders } from './observed.js';
import { Parities, type Allotment } from './parities.js';
import { paceOf, pathOf, withoutTempo, type OrderPath } from './tempo.js';

/** Options of {@link forecastByOrder}. */
export interface OrderForecastOptions {
  /** The seed of the orders' own uncertainty. Default 1. */
  seed?: number;
}

/** What is kept of one future. */
interface Outcome {
  /** Each order's TFR and mean age, from the year before the forecast. */
  paths: OrderPath[];
  /** For each cohort, the shares that reach parity 0, 1, 2 and so on. */
  reached: Float64Array;
}

/** The adjustment is 1 / (1 − pace), so a draw's pace is held within this many years a year. */
const FASTEST_PACE = 0.5;

/** A forecast shared out among the birth orders, which add up to it in every draw. */
export class OrderForecast extends Tabular {
  /** The same measures in the data. */
  readonly observed: BirthOrders;
  /** The number of orders, at most 5. The last has all higher orders too. */
  readonly count: number;
  /** What it assumed beyond the forecast of the total. */
  readonly notes: readonly string[];
  /** What is doubtful in it. */
  readonly warnings: readonly string[];
  readonly #seed: number;
  readonly #parities: Parities;
  readonly #cohorts: readonly number[];
  /** The point forecast, and then each draw. */
  readonly #outcomes: Outcome[] = [];

  constructor(
    /** The forecast of all orders together. */
    readonly total: Forecast,
    { seed = 1 }: OrderForecastOptions = {},
  ) {
    super();
    if (!(total instanceof Forecast))
      throw new InputError('Only a Forecast can be shared out by order: pass "fit.forecast()".');
    const { observed: surface, years, ages } = total;
    this.observed = new BirthOrders(surface);
    const { history, count } = this.observed;
    history.requireMainAges();
    this.count = count;
    this.#seed = seed;
    this.#parities = new Parities(history, years.length);
    const { gap } = this.#parities;
    const extent = { ...surface, lastYear: years.at(-1)! };
    this.#cohorts = completedCohorts(extent, {}).filter((cohort) => history.follows(cohort));
    const lastSeen = surface.index(history.lastYear, ages[0]);
    const schedules = new Float64Array((1 + gap + years.length) * ages.length);
    this.#eachFuture(({ orders, reached }) => {
      const paths = orders.map((grid, k) => {
        schedules.set(history.filled[k].subarray(lastSeen, lastSeen + ages.length));
        schedules.set(grid, ages.length);
        return pathOf(schedules.subarray(gap * ages.length), surface);
      });
      const shares = new Float64Array(this.#cohorts.length * count);
      for (let i = 0; i < shares.length; i++)
        shares[i] = reached(this.#cohorts[Math.floor(i / count)], i % count);
      this.#outcomes.push({ paths, reached: shares });
    });
    this.notes = [
      `Births are shared among the orders by the number of children that each cohort already has. The propensity to have another at each age and parity starts from that of ${history.lastYear}.${gap > 0 ? ` The orders of later years are not in the data, and are estimated too.` : ''}`,
      `The tempo-adjusted TFR of ${years.at(-1)} has no year after it, and takes the change in mean ages from the year before.`,
    ];
    this.warnings = this.#doubts();
  }

  /** The total fertility rate of one order, year by year. */
  tfr(order: number): Estimate {
    return this.#estimate(this.observed.tfr(order), ({ paths }, i) => paths[order - 1].tfr[i + 1]);
  }

  /** The mean age at births of one order, year by year. A draw with no such births has none. */
  meanAge(order: number): Estimate {
    const past = this.observed.meanAge(order);
    return this.#estimate(past, ({ paths }, i) => paths[order - 1].meanAge[i + 1]);
  }

  /**
   * Bongaarts and Feeney's tempo-adjusted TFR. The last year has no year after it, so it takes the
   * change in mean ages from the year before. No mean age counts as moving by over half a year a year.
   */
  adjustedTfr(): Estimate {
    return this.#estimate(this.observed.adjustedTfr(), ({ paths }, i) =>
      sum(
        paths.map((path) => {
          const pace = Math.max(-FASTEST_PACE, Math.min(FASTEST_PACE, this.#paceIn(path, i)));
          return withoutTempo(path.tfr[i + 1], pace);
        }),
      ),
    );
  }

  /** The share of women with no child, in each cohort that data and forecast follow from age 15 to 44. */
  childless(): Estimate {
    const past = this.observed.childless();
    return this.#estimate(past, ({ reached }, i) => 1 - reached[i * this.count + 1]);
  }

  /** By cohort, the share of the women with at least `order` − 1 children who have another. */
  progression(order: number): Estimate {
    return this.#estimate(
      this.observed.progression(order),
      ({ reached }, i) => reached[i * this.count + order] / reached[i * this.count + order - 1],
    );
  }

  /** The rates of one order as a forecast of their own, draw for draw with the total. */
  ofOrder(order: number): Forecast {
    const observed = this.observed.ofOrder(order);
    const { model, years, ages, point, drawCount } = this.total;
    const cells = point.length;
    const all = new Float64Array((1 + drawCount) * cells);
    let start = 0;
    this.#eachFuture(({ orders }) => {
      all.set(orders[order - 1].subarray(this.#parities.gap * ages.length), start);
      start += cells;
    });
    const surfaces = { point: all.slice(0, cells), draws: all.subarray(cells) };
    return new Forecast({ model, observed, horizon: years.length, ...surfaces });
  }

  toTable(): Table {
    const columns = [...range(1, this.count).map((order) => this.tfr(order)), this.adjustedTfr()];
    const rows = this.total.years.map((year, i) => ({
      year,
      ...Object.fromEntries(columns.map(({ measure, marginals }) => [measure, marginals[i].mean])),
    }));
    const caption = `Forecast by birth order: ${this.total.observed.label}`;
    return new Table(rows, { caption, maxRows: 12, notes: this.notes, warnings: this.warnings });
  }

  /** Plays out the point forecast and then each draw, alike on every call. */
  #eachFuture(visit: (allotment: Allotment) => void): void {
    const { point, draws } = this.total;
    const random = new Random(this.#seed, STREAMS.birthOrders);
    visit(this.#parities.allot(point));
    for (let start = 0; start < draws.length; start += point.length)
      visit(this.#parities.allot(draws.subarray(start, start + point.length), random));
  }

  #paceIn(path: OrderPath, i: number): number {
    return paceOf(path, i, Math.min(i + 2, this.total.years.length));
  }

  /** A measure that `of` gives for the `i`th year or cohort. What a future leaves undefined is left out. */
  #estimate(observed: Series, of: (outcome: Outcome, i: number) => number): Estimate {
    const { measure, axis, label } = observed;
    const entries = (axis === 'year' ? this.total.years : this.#cohorts).flatMap((key, i) => {
      const [point, ...drawn] = this.#outcomes.map((outcome) => of(outcome, i));
      const values = drawn.filter(Number.isFinite);
      if (!Number.isFinite(point)) return [];
      return { key, marginal: marginalOfDraws(values.length > 0 ? values : [point], point) };
    });
    const [index, marginals] = [
      entries.map(({ key }) => key),
      entries.map((each) => each.marginal),
    ];
    return new Estimate({ measure, axis, label, index, marginals, observed });
  }

  #doubts(): string[] {
    const { label } = this.total.observed;
    const [{ reached }, ...drawn] = this.#outcomes;
    const overfull = this.#cohorts.filter((_, i) =>
      range(1, this.count - 1).some(
        (k) => reached[i * this.count + k] > reached[i * this.count + k - 1],
      ),
    );
    const isHeld = this.total.years.map(
      (_, i) =>
        drawn.filter(({ paths }) => Math.abs(this.#paceIn(paths[0], i)) > FASTEST_PACE).length >
        0.1 * drawn.length,
    );
    return [
      overfull.length > 0 &&
        `${label}: in ${overfull.length} of the cohorts born from ${overfull[0]} to ${overfull.at(-1)}, the data have more births of one order than women who could have them. Migration, or orders that are counted within marriage, can cause this.`,
      isHeld.includes(true) &&
        `${label}: in many draws the mean age at first birth moves by over half a year a year, which the tempo adjustment counts as half a year. Its intervals are too narrow.`,
    ].filter((doubt) => doubt !== false);
  }
}

/**
 * Shares out any model's forecast among the birth orders of its data. Throws if they have none.
 *
 * @example
 * ```ts
 * const fit = await pooled().fit(await load('USA', { byOrder: true }));
 * forecastByOrder(fit.forecast()).childless();
 * ```
 */
export function forecastByOrder(
  forecast: Forecast,
  options: OrderForecastOptions = {},
): OrderForecast {
  return new OrderForecast(forecast, options);
}
