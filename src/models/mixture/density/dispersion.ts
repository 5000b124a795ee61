// Overdispersion by age, equation 9: φ = 1 + exp(Bβ).

import { bSplines } from '../../../numerics/splines.js';
import { range } from '../../../numerics/vectors.js';
import { FIRST_GROUP, GROUPS } from './cells.js';
import { saturated, saturatedSlope } from './negative-binomial.js';

/** The number of spline coefficients, β. */
export const COEFFICIENTS = 6;

const KNOTS = range(-3, 8).map((i) => FIRST_GROUP + 7 * i);

/** B, row by row: cubic B-splines at each age group, with the first two and the last two merged. */
export const BASIS = Float64Array.from(
  range(0, GROUPS - 1).flatMap((group) => {
    const full = bSplines(KNOTS, FIRST_GROUP + group);
    return [full[0] + full[1], ...full.slice(2, 6), full[6] + full[7]];
  }),
);

/** Bβ = ln(φ − 1) of an age group, for coefficients that begin at `start`. */
export function logExcess(group: number, values: ArrayLike<number>, start: number): number {
  let total = 0;
  for (let k = 0; k < COEFFICIENTS; k++)
    total += BASIS[group * COEFFICIENTS + k] * values[start + k];
  return total;
}

/** φ of an age group. */
export function dispersionOf(group: number, values: ArrayLike<number>, start: number): number {
  return 1 + Math.exp(logExcess(group, values, start));
}

/** Past ±this, Bβ is taken to be impossible: φ is by then 1, or over 10¹³. */
export const LOG_EXCESS_LIMIT = 30;
const NODES_PER_UNIT = 16;

/**
 * The sum of `saturated` over the cells of one age, as a function of Bβ. It holds all of their
 * gamma functions, and is so smooth that cubic pieces between tabulated points miss by under 1e-6.
 */
export class SaturatedSum {
  /** The derivative at the point last asked for. */
  slope = 0;
  private readonly values = new Float64Array(2 * LOG_EXCESS_LIMIT * NODES_PER_UNIT + 2).fill(NaN);
  private readonly slopes = new Float64Array(this.values.length);

  constructor(private readonly births: readonly number[]) {}

  at(logExcess: number): number {
    const { values, slopes } = this;
    const place = (logExcess + LOG_EXCESS_LIMIT) * NODES_PER_UNIT;
    const node = Math.floor(place);
    if (Number.isNaN(values[node])) this.tabulate(node);
    if (Number.isNaN(values[node + 1])) this.tabulate(node + 1);
    const t = place - node;
    const cubic = slopes[node] + slopes[node + 1] - 2 * (values[node + 1] - values[node]);
    const quadratic = values[node + 1] - values[node] - slopes[node] - cubic;
    this.slope = NODES_PER_UNIT * (slopes[node] + t * (2 * quadratic + 3 * t * cubic));
    return values[node] + t * (slopes[node] + t * (quadratic + t * cubic));
  }

  private tabulate(node: number): void {
    const excess = Math.exp(node / NODES_PER_UNIT - LOG_EXCESS_LIMIT);
    this.values[node] = 0;
    for (const count of this.births) {
      this.values[node] += saturated(count, 1 + excess);
      this.slopes[node] += (saturatedSlope(count, 1 + excess) * excess) / NODES_PER_UNIT;
    }
  }
}
