import { InputError } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import { MAIN_AGES, type Measure } from '../measures.js';
import type { Surface } from '../surface.js';

/** A grid whose missing cells take the next later value at their age, or else the last earlier one. */
export function withoutGaps(grid: Float64Array, width: number): Float64Array {
  const full = grid.slice();
  for (let cell = full.length - width - 1; cell >= 0; cell--) {
    if (Number.isNaN(full[cell])) full[cell] = full[cell + width];
  }
  for (let cell = 0; cell < full.length; cell++) {
    if (Number.isNaN(full[cell])) full[cell] = full[cell - width] ?? 0;
  }
  return full;
}

/** Whether the orders are known at each of the main ages, in the year that `yearAt` gives for it. */
function hasOrders(surface: Surface, yearAt: (age: number) => number): boolean {
  const { ages, orders } = surface;
  const main = ages.filter((age) => age >= MAIN_AGES.first && age <= MAIN_AGES.last);
  return !!orders && main.every((age) => orders[0][surface.index(yearAt(age), age)] >= 0);
}

/** The last year that has the orders at all of the main ages. */
export function lastYearByOrder(surface: Surface): number | undefined {
  return surface.years.findLast((year) => hasOrders(surface, () => year));
}

/** What a surface knows of birth orders. */
export class OrderHistory {
  /** The rates by order. NaN marks a missing cell. */
  readonly orders: readonly Float64Array[];
  /** The same, with other years standing in for the missing cells. */
  readonly filled: readonly Float64Array[];
  readonly lastYear: number;

  constructor(readonly surface: Surface) {
    const { orders = [], population, source, years, ages } = surface;
    this.orders = orders;
    this.filled = orders.map((grid) => withoutGaps(grid, ages.length));
    const lastYear = lastYearByOrder(surface);
    if (lastYear === undefined) {
      throw new InputError(
        `${population} in ${source.name} has no births by order in ${years[0]}–${surface.lastYear}: load years that have them, from a table such as the HFD's asfrRRbo.txt, with ${option('byOrder')}.`,
      );
    }
    this.lastYear = lastYear;
  }

  /** Whether a cohort's orders are known at each of the main ages that it had reached by `lastYear`. */
  follows(cohort: number): boolean {
    return hasOrders(this.surface, (age) => Math.min(cohort + age, this.lastYear));
  }

  /** Throws unless the ages are enough to count a cohort's births. */
  requireMainAges(): void {
    const { population, firstAge, lastAge } = this.surface;
    if (firstAge <= MAIN_AGES.first + 1 && lastAge >= MAIN_AGES.last) return;
    throw new InputError(
      `${population} has only ages ${firstAge}–${lastAge}, so its cohorts' children cannot be counted: keep at least ages ${MAIN_AGES.first}–${MAIN_AGES.last}.`,
    );
  }

  /** The name of one order's measure. Throws if there is no such order. */
  measure(kind: 'tfr' | 'mean_age' | 'progression', order: number): Measure {
    const { length } = this.orders;
    // The last order counts a woman once for each further birth, so it has no progression ratio.
    const most = kind === 'progression' ? length - 1 : length;
    if (Number.isInteger(order) && order >= 1 && order <= most)
      return `${kind}${order}${order === length ? 'p' : ''}` as Measure;
    throw new InputError(
      `The birth order is ${order}, but ${this.surface.population} has orders 1 to ${length}+: choose from 1 to ${most}.`,
    );
  }
}
