import { InputError } from '../../core/errors.js';
import { Table, Tabular } from '../../core/table.js';
import { range, sum } from '../../numerics/vectors.js';
import { cohortCells, completedCohorts, orderInWords, type Measure } from '../measures.js';
import { Series } from '../series.js';
import { Surface } from '../surface.js';
import { OrderHistory } from './history.js';
import { paceOf, pathOf, withoutTempo, type OrderPath } from './tempo.js';

/** One population's observed fertility by birth order. Orders count from 1, for first births. */
export class BirthOrders extends Tabular {
  /** The number of orders, at most 5. The last has all higher orders too. */
  readonly count: number;
  /** @internal */
  readonly history: OrderHistory;

  constructor(
    /** The fertility of all orders together. */
    readonly surface: Surface,
  ) {
    super();
    if (!(surface instanceof Surface))
      throw new InputError(
        'Birth orders are those of a Surface: pass the result of "await load(…)".',
      );
    this.history = new OrderHistory(surface);
    this.count = this.history.orders.length;
  }

  /** The rates of one order, per woman of any parity, as a surface of their own. */
  ofOrder(order: number): Surface {
    this.history.measure('tfr', order);
    const { surface, history, count } = this;
    return new Surface({
      ...surface.toData(),
      name: `${surface.name}, ${orderInWords(order, count)} births`,
      rates: history.orders[order - 1],
      births: undefined,
      orders: undefined,
    });
  }

  /** The total fertility rate of one order, year by year. */
  tfr(order: number): Series {
    return this.byYear(this.history.measure('tfr', order), this.paths()[order - 1].tfr);
  }

  /** The mean age at births of one order, year by year. */
  meanAge(order: number): Series {
    return this.byYear(this.history.measure('mean_age', order), this.paths()[order - 1].meanAge);
  }

  /**
   * Bongaarts and Feeney's tempo-adjusted TFR. It needs the mean ages of the year before and the
   * year after, so the first and last years have none.
   */
  adjustedTfr(): Series {
    const paths = this.paths();
    const values = this.surface.years.map((_, row) =>
      sum(paths.map((path) => withoutTempo(path.tfr[row], paceOf(path, row - 1, row + 1)))),
    );
    return this.byYear('adjusted_tfr', values);
  }

  /** The share of women with no child, in each cohort whose orders were seen from age 15 to 44. */
  childless(): Series {
    return this.byCohort('childless', (reached) => 1 - reached(1));
  }

  /**
   * A parity progression ratio, by cohort: of the women with at least `order` − 1 children, the
   * share who had another. The last order has none.
   */
  progression(order: number): Series {
    const measure = this.history.measure('progression', order);
    return this.byCohort(measure, (reached) => reached(order) / reached(order - 1));
  }

  toTable(): Table {
    const columns = [...range(1, this.count).map((order) => this.tfr(order)), this.adjustedTfr()];
    const rows = columns[0].index.map((year) => ({
      year,
      ...Object.fromEntries(
        columns.map((each) => [each.measure, each.values[each.index.indexOf(year)]]),
      ),
    }));
    return new Table(rows, {
      caption: `Fertility by birth order: ${this.surface.label}`,
      maxRows: 10,
    });
  }

  private paths(): OrderPath[] {
    return this.history.orders.map((grid) => pathOf(grid, this.surface));
  }

  private byYear(measure: Measure, values: ArrayLike<number>): Series {
    const points = this.surface.years.map((at, row) => ({ at, value: values[row] }));
    return new Series(measure, this.surface.label, points);
  }

  /** A measure of the shares of a cohort that reached each parity. */
  private byCohort(measure: Measure, of: (reached: (parity: number) => number) => number): Series {
    const { surface, history } = this;
    history.requireMainAges();
    const extent = { ...surface, lastYear: history.lastYear };
    const points = completedCohorts(extent, {})
      .filter((cohort) => history.follows(cohort))
      .map((at) => {
        const cells = cohortCells(extent, at, {}).map(({ year, age }) => surface.index(year, age));
        const reached = (parity: number): number =>
          parity === 0 ? 1 : sum(cells.map((cell) => history.filled[parity - 1][cell]));
        return { at, value: of(reached) };
      })
      .filter(({ value }) => Number.isFinite(value));
    return new Series(measure, surface.label, points);
  }
}

/**
 * A surface's measures by birth order. Throws if it has no orders.
 *
 * @example
 * ```ts
 * const usa = byOrder(await load('USA', { byOrder: true }));
 * usa.adjustedTfr();
 * ```
 */
export function byOrder(surface: Surface): BirthOrders {
  return new BirthOrders(surface);
}
