import type { Surface } from '../../demography/surface.js';
import type { Random } from '../../numerics/random.js';
import { dot, range } from '../../numerics/vectors.js';

/** The yearly changes that the slope averages. */
export const CHANGES = 4;
/** The years that the slope runs for. */
export const TREND_YEARS = 5;

/** A cell of the forecast: its years ahead, and its age's place. */
export interface Ahead {
  h: number;
  column: number;
}

/** The normal errors of the forecast rates, before the floor at 0. */
export interface Errors {
  covariance(a: Ahead, b: Ahead): number;
  /** Fills `path` with one draw, by year and age. */
  draw(path: Float64Array, random: Random): void;
}

/** Each age's mean yearly change over the last five years. NaN where a cell at an end is missing. */
export function slopesOf(surface: Surface): Float64Array {
  const earlier = surface.schedule(surface.lastYear - CHANGES);
  return Float64Array.from(
    surface.schedule(surface.lastYear),
    (rate, i) => (rate - earlier[i]) / CHANGES,
  );
}

/**
 * The last four shocks of the index k, in rate = last + slope · k. By least squares over ages, k
 * rises by 1 a year on average. There are none if a cell is missing or no rate has a slope.
 */
export function indexShocks(surface: Surface): number[] {
  const slopes = slopesOf(surface);
  const index = range(surface.lastYear - CHANGES, surface.lastYear).map(
    (year) => dot(surface.schedule(year), slopes) / dot(slopes, slopes),
  );
  const shocks = index.slice(1).map((k, t) => k - index[t] - 1);
  return shocks.every(Number.isFinite) ? shocks : [];
}

/** The authors' errors: each age's slope times one index, whose shocks have this variance. */
export function sharedIndex(slopes: Float64Array, variance: number): Errors {
  const varianceAt = (h: number): number => variance * (h + Math.min(h, TREND_YEARS) / CHANGES);
  return {
    covariance: (a, b) => slopes[a.column] * slopes[b.column] * varianceAt(Math.min(a.h, b.h)),
    draw(path, random) {
      for (let h = 1, cell = 0, index = 0; cell < path.length; h++) {
        index += Math.sqrt(varianceAt(h) - varianceAt(h - 1)) * random.normal();
        for (const slope of slopes) path[cell++] = slope * index;
      }
    },
  };
}

/** The errors of fits saved in format 1: at each age, its own slope's error and random walk. */
export function independentAges(spreads: Float64Array): Errors {
  const run = ({ h }: Ahead): number => Math.min(h, TREND_YEARS);
  return {
    covariance: (a, b) =>
      a.column === b.column
        ? spreads[a.column] ** 2 * ((run(a) * run(b)) / CHANGES + Math.min(a.h, b.h))
        : 0,
    draw(path, random) {
      spreads.forEach((spread, column) => {
        const slopeError = random.normal() / Math.sqrt(CHANGES);
        for (let h = 1, cell = column, error = 0; cell < path.length; h++, cell += spreads.length) {
          error += random.normal() + (h <= TREND_YEARS ? slopeError : 0);
          path[cell] = spread * error;
        }
      });
    },
  };
}
