import { sum } from '../../numerics/vectors.js';
import { Series } from '../series.js';
import type { Surface } from '../surface.js';

/** A surface's births in each cell, counted or else from its rates and exposure. NaN if not known. */
export function birthsOf({ births, rates, exposure }: Surface): Float64Array {
  return births ?? rates.map((rate, cell) => rate * (exposure?.[cell] ?? NaN));
}

/** The births of each year that a surface has them for, or its rates and exposure. */
export function observedBirths(surface: Surface): Series {
  const { years, ages, label } = surface;
  const births = birthsOf(surface);
  const points = years.map((at, row) => ({
    at,
    value: sum(births.subarray(row * ages.length, (row + 1) * ages.length)),
  }));
  return new Series('births', label, points);
}
