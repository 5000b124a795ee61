import type { Shape } from '../demography/shape.js';

/** What a file's numbers count. */
export type Quantity = 'rates' | 'births' | 'exposure';

/** What a column of a long table holds. */
export type ColumnRole = 'population' | 'year' | 'age' | 'cohort' | 'value' | Quantity;

/** How to read a file that could be read in more than one way. An error names the one to give. */
export interface ReadOptions {
  /** A file of the female population or woman-years, to go with a file of births. */
  exposure?: string;
  /** Keeps the rows in which a column has a value: `{ AgeDef: 'ACY' }`. A list is in order of preference. */
  where?: Readonly<Record<string, string | readonly string[]>>;
  /** The headings of columns that were not recognised: `{ age: 'x', rates: 'fx' }`. */
  columns?: Readonly<Partial<Record<ColumnRole, string>>>;
  /** What the numbers are, where no heading or title says. */
  values?: Quantity;
  /** The rates are per this many women. By default, the unit that gives a plausible TFR. */
  per?: number;
  /** The first and last age to keep. Giving them also accepts a schedule that is cut short. */
  ages?: readonly [number, number];
  /** The year of a table that names none. */
  year?: number;
  /** The workbook's sheet, by name. */
  sheet?: string;
  /** The text encoding, such as `windows-1250`. */
  encoding?: string;
  /** The decimal mark. */
  decimal?: 'point' | 'comma';
}

/** Options of {@link load} and {@link loadAll}. */
export interface LoadOptions extends ReadOptions {
  /** A code, name or ISO code. It picks one population of several, or names a file's only one. */
  population?: string;
  /** The Lexis shape. By default the source's own, and RR where there is a choice. */
  shape?: Shape;
  /** `counts` asks for births and exposure. Default `rates`. */
  needs?: 'rates' | 'counts';
  /** Takes the series from this file of the data folder, such as `asfrRR.txt`. */
  file?: string;
  /** Falls back on simulated data, labelled as such, when the data folder has nothing that fits. */
  standIn?: boolean;
}
