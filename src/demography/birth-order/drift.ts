// The uncertainty of the orders' shares. The log of each order's propensity over that of the order
// below has a level, and a tilt per decade of age. Both wander from their last observed values.
import type { Random } from '../../numerics/random.js';
import { dot } from '../../numerics/vectors.js';
import type { OrderHistory } from './history.js';
import { pathOf } from './tempo.js';

/** A year's shock, as a multiple of the recent changes. The 80% intervals then held 80% in early tests. */
const SHOCK_RATIO = 1.5;
/** The share of a level's or tilt's departure that is left a year later. */
const PERSISTENCE = 0.93;
/** The share of a year's push on a level or tilt that comes again in the next year. */
const MOMENTUM = 0.6;
const PIVOT_AGE = 28;
/** The size of the shocks is learnt from this many years. */
const RECENT_YEARS = 15;
/** A usual yearly change in the log ratio of two orders' TFRs. It counts as one more year. */
const USUAL_CHANGE = 0.03;
/** Larger changes are the noise of few births, and do not add up over the years. */
const LARGEST_CHANGE = 0.06;

/** The standard deviation of a year's shock, from the recent changes in the ratios of the orders' TFRs. */
export function shockOf({ surface, orders, lastYear }: OrderHistory): number {
  const end = lastYear - surface.firstYear + 1;
  const tfrs = orders.map((grid) =>
    pathOf(grid, surface).tfr.slice(Math.max(0, end - RECENT_YEARS - 1), end),
  );
  const changes = tfrs.slice(1).flatMap((tfr, k) => {
    const ratios = Array.from(tfr, (value, t) => Math.log(value / tfrs[k][t]));
    const steps = ratios.map((ratio, t) => ratio - ratios[t - 1]);
    return [USUAL_CHANGE, ...steps.filter(Number.isFinite)];
  });
  return SHOCK_RATIO * Math.min(LARGEST_CHANGE, Math.sqrt(dot(changes, changes) / changes.length));
}

/** One future's departure from the last observed propensities. */
export class Drift {
  /** What each order's propensity is multiplied by, at the age given to `startAt`. */
  readonly factors: Float64Array;
  /** What each factor is multiplied by from one age to the next. */
  readonly growth: Float64Array;
  /** A level and a tilt for each order. Those of first births stay 0. */
  readonly #walks: Float64Array;
  readonly #pushes: Float64Array;

  constructor(
    count: number,
    private readonly shock: number,
  ) {
    [this.factors, this.growth] = [new Float64Array(count), new Float64Array(count)];
    [this.#walks, this.#pushes] = [new Float64Array(2 * count), new Float64Array(2 * count)];
  }

  /** Moves on by a year. */
  step(random: Random): void {
    for (let i = 2; i < this.#walks.length; i++) {
      this.#pushes[i] = MOMENTUM * this.#pushes[i] + this.shock * random.normal();
      this.#walks[i] = PERSISTENCE * this.#walks[i] + this.#pushes[i];
    }
  }

  /** Sets the factors and their growth for a year's youngest age. */
  startAt(age: number): void {
    for (let k = 0, level = 0, tilt = 0; k < this.factors.length; k++) {
      level += this.#walks[2 * k];
      tilt += this.#walks[2 * k + 1] / 10;
      this.factors[k] = Math.exp(level + tilt * (age - PIVOT_AGE));
      this.growth[k] = Math.exp(tilt);
    }
  }
}
