import type { Shape } from '../../demography/shape.js';
import type { AgeGroup } from '../../demography/split-ages.js';
import type { SummaryKind } from '../labels/ages.js';
import type { CountedAt } from '../labels/years.js';
import type { Quantity } from '../options.js';

/** What a table says of a run of its numbers. */
export interface Traits {
  /** Undefined where the table names none. */
  population?: string;
  name?: string;
  quantity?: Quantity;
  /** Other words of the table allow rates too, so the numbers must decide. */
  orRates?: boolean;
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

/** A row or column with the table's own TFR or total. */
export interface Summary {
  kind: SummaryKind;
  label: string;
}

/** The labels that come from a table's structure and not from a column. */
export const SHEET = 'sheet';
export const SECTION = 'section';
export const HEADING = 'heading';
/** A count of the times that the same rows have begun again. */
export const BLOCK = 'block';
/** The words beside an age in its label. */
export const SERIES = 'series';

/** The numbers of a table that share a population, a quantity and all their labels. */
export interface Slice extends Traits, CellValues {
  /** The file, and the sheet. */
  place: string;
  /** The headings of its table. */
  headings: readonly string[];
  lines: number[];
  provisionalYears: Set<number>;
  /** Its cells are of several years. This gives each period's last year, as written, by its first. */
  periods?: Map<number, number>;
  /** It holds no ages, but the table's own TFR or total under this label. */
  summary?: Summary;
  /** Why one of its rows or cells could not be read. Its population is refused with these words. */
  fault?: string;
}

/** The headings of some slices' labels. */
export function headingsOf(slices: readonly Slice[]): string[] {
  return [...new Set(slices.flatMap(({ labels }) => [...labels.keys()]))];
}

/** The labels that some slices have under a heading. */
export function valuesOf(slices: readonly Slice[], heading: string): Set<string> {
  return new Set(slices.map(({ labels }) => labels.get(heading) ?? ''));
}

/** Whether some slices hold nothing but whole numbers. */
export function areWhole(slices: readonly Slice[]): boolean {
  return slices.every(({ values }) =>
    values.every((value) => Number.isInteger(value) || Number.isNaN(value)),
  );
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

/** A population that never has more women than this in a cell may go years without a birth. */
const FEW_WOMEN = 50;

/** Whether some slices count women, and so few that zeros among their births may be true. */
export function haveFewWomen(slices: readonly Slice[]): boolean {
  const women = slices.filter(({ quantity }) => quantity === 'exposure');
  // Other fractions than halves are a sign of thousands.
  const isFew = (count: number): boolean => !(count > FEW_WOMEN || count % 0.5);
  return (
    women.length > 0 &&
    women.every(({ values, inThousands }) => !inThousands && values.every(isFew))
  );
}
