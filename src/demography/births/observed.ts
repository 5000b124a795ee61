import { sum } from '../../numerics/vectors.js';
import { Series } from '../series.js';
import type { Surface } from '../surface.js';

/** The births of each year that a surface has them for, or its rates and exposure. */
export function observedBirths(surface: Surface): Series {
  const { years, ages, rates, exposure, label } = surface;
  const births = surface.births ?? rates.map((rate, cell) => rate * (exposure?.[cell] ?? NaN));
  const points = years.map((at, row) => ({
    at,
    value: sum(births.subarray(row * ages.length, (row + 1) * ages.length)),
  }));
  return new Series('births', label, points);
}
