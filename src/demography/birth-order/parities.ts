// Shares out a year's births at each age among the orders. Only a woman with k − 1 children can
// have a kth, so order k's share is proportional to the cohort's women at that parity, times their
// propensity to give birth, which is the last observed one and then drifts.
import type { Random } from '../../numerics/random.js';
import { range } from '../../numerics/vectors.js';
import { MAIN_AGES } from '../measures.js';
import { Drift, shockOf } from './drift.js';
import { withoutGaps, type OrderHistory } from './history.js';

/** Added to the women at each parity, so that a nearly empty one gives no wild propensity. */
const FEW_WOMEN = 0.003;
/** At most this share of the women at a parity leave it in a year. Further births are of higher orders. */
const MOST_LEAVING = 0.6;
/** Where other years stand in for a cohort's past, at most this share of a parity has gone on. */
const MOST_ASSUMED = 0.92;

/** One future. The next one overwrites it. */
export interface Allotment {
  /** Each order's rates, from the first year that lacks orders to the last of the forecast. */
  orders: Float64Array[];
  /** The share of a cohort that has had at least so many children by the end of its life. */
  reached(cohort: number, parity: number): number;
}

/** The cohorts' parities as the data leave them, from which futures are played out. */
export class Parities {
  /** The years between the last orders and the forecast, of which only the totals are known. */
  readonly gap: number;
  readonly #count: number;
  readonly #ages: readonly number[];
  readonly #oldest: number;
  readonly #lastYear: number;
  /** For each cohort: 1, then its births of each order so far. */
  readonly #start: Float64Array;
  readonly #reached: Float64Array;
  /** For each age: each order's births per woman who could have one. */
  readonly #propensities: Float64Array;
  /** The total rates of the gap, and then of the future that is being played out. */
  readonly #totals: Float64Array;
  readonly #orders: Float64Array[];
  readonly #shock: number;

  constructor(history: OrderHistory, horizon: number) {
    const { surface, lastYear, orders } = history;
    const { ages, firstAge, lastAge } = surface;
    this.gap = surface.lastYear - lastYear;
    this.#count = orders.length;
    this.#ages = ages;
    this.#lastYear = lastYear;
    this.#shock = shockOf(history);
    this.#oldest = surface.firstYear - lastAge;
    const cohorts = surface.years.length + horizon + ages.length;
    this.#reached = new Float64Array(cohorts * (this.#count + 1));
    for (let at = 0; at < this.#reached.length; at += this.#count + 1) this.#reached[at] = 1;
    this.#propensities = new Float64Array(ages.length * this.#count);
    for (const cohort of range(this.#oldest, lastYear - firstAge)) this.#follow(history, cohort);
    this.#fillEmptyAges();
    this.#start = this.#reached.slice();
    this.#totals = new Float64Array((this.gap + horizon) * ages.length);
    const known = withoutGaps(surface.rates, ages.length);
    this.#totals.set(known.subarray(surface.index(lastYear + 1, firstAge)));
    this.#orders = orders.map(() => this.#totals.slice());
  }

  /** Shares out one future surface. Without `random`, the propensities stay as they were. */
  allot(rates: Float64Array, random?: Random): Allotment {
    const [count, ages, totals] = [this.#count, this.#ages, this.#totals];
    const rows = totals.length / ages.length;
    totals.set(rates, this.gap * ages.length);
    this.#reached.set(this.#start);
    const drift = new Drift(count, this.#shock);
    const { factors, growth } = drift;
    const births = new Float64Array(count);
    // The last year stands in for the few births that cohorts over the main ages have after it.
    for (let row = 0; row < rows + ages.at(-1)! - MAIN_AGES.last; row++) {
      const first = row < rows ? 0 : MAIN_AGES.last - ages[0] + row - rows + 1;
      if (random && row < rows) drift.step(random);
      drift.startAt(ages[first]);
      for (let i = first; i < ages.length; i++) {
        const cell = Math.min(row, rows - 1) * ages.length + i;
        const at = this.#placeOf(this.#lastYear + 1 + row - ages[i]);
        for (let k = 0; k < count; k++) {
          births[k] = factors[k] * this.#propensities[i * count + k] * this.#atRisk(at, k);
          factors[k] *= growth[k];
        }
        this.#giveBirth(at, totals[cell], births);
        for (let k = 0; row < rows && k < count; k++) this.#orders[k][cell] = births[k];
      }
    }
    return {
      orders: this.#orders,
      reached: (cohort, parity) => this.#reached[this.#placeOf(cohort) + parity],
    };
  }

  #placeOf(cohort: number): number {
    return (cohort - this.#oldest) * (this.#count + 1);
  }

  /** The share of a cohort at a parity. The last parity has all higher ones too. */
  #womenAt(at: number, parity: number): number {
    const gone = parity < this.#count - 1 ? this.#reached[at + parity + 1] : 0;
    return Math.max(0, this.#reached[at + parity] - gone);
  }

  #atRisk(at: number, parity: number): number {
    return this.#womenAt(at, parity) + FEW_WOMEN;
  }

  /** Turns weights into births that add up to `rate`, and moves the cohort's women on. */
  #giveBirth(at: number, rate: number, births: Float64Array): void {
    const last = this.#count - 1;
    let weight = 0;
    for (let k = 0; k <= last; k++) weight += births[k];
    for (let k = 0, excess = 0; k <= last; k++) {
      const wanted = (rate * births[k]) / weight + excess;
      births[k] = k < last ? Math.min(wanted, MOST_LEAVING * this.#womenAt(at, k)) : wanted;
      excess = wanted - births[k];
      this.#reached[at + k + 1] += births[k];
    }
  }

  /** Adds up a cohort's past births, and notes its propensities in the last year. */
  #follow(history: OrderHistory, cohort: number): void {
    const { surface, filled, lastYear } = history;
    const [at, reached] = [this.#placeOf(cohort), this.#reached];
    const isAssumed = !history.follows(cohort);
    this.#ages.forEach((age, i) => {
      if (cohort + age > lastYear) return;
      const cell = surface.index(Math.max(surface.firstYear, cohort + age), age);
      for (let k = 0; cohort + age === lastYear && k < this.#count; k++)
        this.#propensities[i * this.#count + k] = filled[k][cell] / this.#atRisk(at, k);
      filled.forEach((grid, k) => {
        const most = isAssumed && k < this.#count - 1 ? MOST_ASSUMED * reached[at + k] : Infinity;
        reached[at + k + 1] = Math.min(most, reached[at + k + 1] + grid[cell]);
      });
    });
  }

  /** An age with no births in the last year takes the propensities of the nearest that had some. */
  #fillEmptyAges(): void {
    const count = this.#count;
    const at = (i: number): Float64Array => this.#propensities.subarray(i * count, (i + 1) * count);
    const all = range(0, this.#ages.length - 1);
    const known = all.filter((i) => at(i).some(Boolean));
    if (known.length === 0) this.#propensities.fill(1);
    else
      for (const i of all)
        at(i).set(at(known.toSorted((a, b) => Math.abs(a - i) - Math.abs(b - i))[0]));
  }
}
