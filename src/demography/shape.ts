/**
 * The Lexis shape of a surface's cells, by the HFD's codes. All three sit on one grid of years and
 * ages, on which cohort = year − age.
 *
 * - `RR`: calendar year × completed age. The diagonal only stands in for a cohort.
 * - `VH`: cohort × completed age. A cell spans two calendar years, and is filed under the first.
 * - `VV`: calendar year × cohort. The age is the one reached during the year.
 */
export type Shape = 'RR' | 'VH' | 'VV';

/** Each shape in words. */
export const SHAPE_NAMES: Readonly<Record<Shape, string>> = {
  RR: 'year by completed age',
  VH: 'cohort by completed age',
  VV: 'year by age reached',
};

/** The average exact age of the women in a cell. */
export function midAge(shape: Shape, age: number): number {
  return shape === 'VV' ? age : age + 0.5;
}

/** How many calendar years a cell runs on past the year that it is filed under. */
export function overhang(shape: Shape): number {
  return shape === 'VH' ? 1 : 0;
}
