import type { Shape } from '../../demography/shape.js';
import { OPEN } from '../labels/ages.js';
import {
  ageOfCell,
  cellKey,
  LOWER,
  partOfCell,
  UPPER,
  WHOLE,
  yearOfCell,
  type CellValues,
} from '../tables/slice.js';

/**
 * Joins Lexis triangles in pairs. Counts add up; rates are averaged, as if the two triangles had
 * equal exposure. A cell with only one triangle is missing.
 */
export function joinTriangles(triangles: CellValues, shape: Shape, areRates: boolean): CellValues {
  const halves = new Map<number, number>();
  const joined: CellValues = { cells: [], values: [] };
  const add = (year: number, age: number, part: number, value: number): void => {
    const later = part === UPPER ? 1 : 0;
    const filedAge = shape === 'VV' ? age + later : age;
    const cell = cellKey(shape === 'VH' ? year - later : year, { from: filedAge, to: filedAge });
    const other = halves.get(cell);
    if (other === undefined) halves.set(cell, value);
    else {
      joined.cells.push(cell);
      joined.values.push((other + value) / (areRates ? 2 : 1));
    }
  };
  triangles.cells.forEach((cell, i) => {
    const { from, to } = ageOfCell(cell);
    const [year, age, value] = [yearOfCell(cell), from || to, triangles.values[i]];
    if (partOfCell(cell) !== WHOLE) add(year, age, partOfCell(cell), value);
    else if (from === 0 || to === from || to === OPEN) {
      // Births at an open age have no cohort. They go to the triangle nearer the fertile ages.
      const [near, far] = age < 30 ? [UPPER, LOWER] : [LOWER, UPPER];
      add(year, age, near, value);
      add(year, age, far, areRates ? value : 0 * value);
    }
  });
  return joined;
}
