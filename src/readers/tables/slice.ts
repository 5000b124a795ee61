import type { Shape } from '../../demography/shape.js';
import type { AgeGroup } from '../../demography/split-ages.js';
import type { CountedAt } from '../labels/years.js';
import type { Quantity } from '../options.js';

/** What a table says of a run of its numbers. */
export interface Traits {
  /** Undefined where the table names none. */
  population?: string;
  name?: string;
  quantity?: Quantity;
  /** The numbers are not women, though they may be births or rates. */
  besideExposure?: boolean;
  /** Whom the labels, or else the title, say that the numbers count. */
  sex?: 'female' | 'male' | 'both';
  /** Undefined where the table does not say. */
  shape?: Shape;
  /** The number of women that the rates are said to be for. */
  per?: number;
  inThousands?: boolean;
  countedAt?: CountedAt;
  /** The value of each of the table's other columns, such as sex or source, by heading. */
  labels: ReadonlyMap<string, string>;
}

/** Numbers and their places on the Lexis diagram: see {@link cellKey}. */
export interface CellValues {
  cells: number[];
  values: number[];
}

/** The numbers of a table that share a population, a quantity and all their labels. */
export interface Slice extends Traits, CellValues {
  /** The file, and the sheet. */
  place: string;

  lines: number[];
  provisionalYears: Set<number>;
}

/** The headings of some slices' labels. */
export function headingsOf(slices: readonly Slice[]): string[] {
  return [...new Set(slices.flatMap(({ labels }) => [...labels.keys()]))];
}

/** The labels that some slices have under a heading. */
export function valuesOf(slices: readonly Slice[], heading: string): Set<string> {
  return new Set(slices.map(({ labels }) => labels.get(heading) ?? ''));
}

/** Which part of a year-by-age square a row's cohort puts it in. */
export const WHOLE = 0;
export const LOWER = 1;
export const UPPER = 2;

/** A year, an age group and a part of the square, as one small integer. */
export function cellKey(year: number, age: AgeGroup, part: number = WHOLE): number {
  return (year << 16) | (age.from << 9) | (age.to << 2) | part;
}

export const yearOfCell = (key: number): number => key >> 16;
export const ageOfCell = (key: number): AgeGroup => ({
  from: (key >> 9) & 127,
  to: (key >> 2) & 127,
});
export const partOfCell = (key: number): number => key & 3;
export const squareOfCell = (key: number): number => key & ~3;
/** The same for every cell of one age group. */
export const ageCodeOfCell = (key: number): number => key & 0xfffc;
