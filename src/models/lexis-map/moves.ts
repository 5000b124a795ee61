// Gibbs steps for one Gaussian series in time that may not go below zero.
import type { BandedMatrix } from '../../numerics/banded.js';
import type { Random } from '../../numerics/random.js';
import { dot, range } from '../../numerics/vectors.js';
import { normalAbove } from '../../statistics/distributions/truncated-normal.js';

/** A change to a series that is nowhere negative: `heights`, from the year `first` on. */
export interface Bump {
  first: number;
  heights: Float64Array;
}

/** A bump d under a series' precision K: Kd, which starts at `pushFirst`, and 1/√(d′Kd). */
export interface Move extends Bump {
  pushFirst: number;
  push: Float64Array;
  spread: number;
}

function cubicSpline(x: number): number {
  const ramp = (reach: number): number => Math.max(0, reach - Math.abs(x)) ** 3;
  return ramp(2) - 4 * ramp(1);
}

/** A bump for each year alone. These reach every series, but a smooth one only slowly. */
export function singleYears(years: number): Bump[] {
  return range(0, years - 1).map((first) => ({ first, heights: Float64Array.of(1) }));
}

/** Smooth bumps of every width over the years after `last`, the last that is observed. */
export function smoothBumps(years: number, last: number): Bump[] {
  const bump = (from: number, to: number, height: (t: number) => number): Bump => {
    const span = range(Math.max(0, from), Math.min(years - 1, to));
    return { first: span[0], heights: Float64Array.from(span, height) };
  };
  const spline = (start: number, width: number): Bump =>
    bump(start + 1, start + 4 * width - 1, (t) => cubicSpline((t - start) / width - 2));
  const bumps = range(last - 3, Math.min(last + 1, years - 2)).map((start) => spline(start, 1));
  for (let width = 2; width < years - last; width *= 2) {
    for (let start = last - 3; start < years - 1; start += width) bumps.push(spline(start, width));
  }
  // Swerves, which leave the data at an angle or in a curve and come back.
  for (let length = 5; length < 2 * (years - last); length = Math.round(1.5 * length)) {
    for (const power of [1, 2]) {
      const swerve = (x: number): number => x ** power * (1 - x) ** 2;
      bumps.push(bump(last, last + length - 2, (t) => swerve((t - last + 1) / length)));
    }
  }
  // Ramps, which turn all the rest of the future at once.
  for (let turn = last - 1; turn < years - 1; turn += 6) {
    bumps.push(bump(turn + 1, years - 1, (t) => t - turn));
  }
  return bumps;
}

/** Prepares a bump for a series with this precision. */
export function moveOf({ first, heights }: Bump, precision: BandedMatrix): Move {
  const direction = new Float64Array(precision.size);
  direction.set(heights, first);
  const product = precision.multiply(direction);
  const pushFirst = Math.max(0, first - precision.halfWidth);
  const push = product.slice(pushFirst, first + heights.length + precision.halfWidth);
  return { first, heights, pushFirst, push, spread: dot(direction, product) ** -0.5 };
}

/** Draws the size of one move from its conditional: a normal, cut where the series would reach 0. */
export function slide(series: Float64Array, pull: Float64Array, move: Move, random: Random): void {
  const { first, heights, pushFirst, push, spread } = move;
  let slope = 0;
  let room = Infinity;
  for (let i = 0; i < heights.length; i++) {
    slope += heights[i] * pull[first + i];
    if (series[first + i] < room * heights[i]) room = series[first + i] / heights[i];
  }
  for (let i = 0; i < push.length; i++) slope -= push[i] * series[pushFirst + i];
  const centre = slope * spread;
  const size = spread * (centre + normalAbove(-room / spread - centre, random));
  for (let i = 0; i < heights.length; i++) {
    series[first + i] = Math.max(0, series[first + i] + size * heights[i]);
  }
}
