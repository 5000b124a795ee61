import { InputError } from '../core/errors.js';
import { option } from '../core/option-names.js';
import { checkOptions, requireAgeSpan, wholeFrom } from '../core/options.js';
import { quoted } from '../core/text.js';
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
  /** Years after the present are projections, and are left out. This keeps them, up to this year. */
  jumpOff?: number;
  /** Takes lines that say which rows and columns became what, and what was left out and why. */
  explain?: (line: string) => void;
}

/** Options of {@link load} and {@link loadAll}. */
export interface LoadOptions extends ReadOptions {
  /** A code, name or ISO code. It picks one population of several, or names a file's only one. */
  population?: string;
  /** The Lexis shape. By default the source's own, and RR where there is a choice. */
  shape?: Shape;
  /** Refuses a source without rates, or without births and exposure. By default, any will do. */
  needs?: 'rates' | 'counts';
  /**
   * Refuses a source without births by order. A series that has none takes their shares from another
   * file of the source, such as the HFD's `asfrRRbo.txt`. A file's own orders are always kept.
   */
  byOrder?: boolean;
  /** Takes the series from this file of the data folder, such as `asfrRR.txt` or `hfd-2025/asfrRR.txt`. */
  file?: string;
  /** Falls back on simulated data, labelled as such, when the data folder has nothing that fits. */
  standIn?: boolean;
}

const QUANTITIES = ['rates', 'births', 'exposure'] as const;
const ROLES: readonly string[] = ['population', 'year', 'age', 'cohort', 'value', ...QUANTITIES];
const RULES = {
  shape: { choices: ['RR', 'VH', 'VV'] },
  needs: { choices: ['rates', 'counts'] },
  values: { choices: QUANTITIES },
  decimal: { choices: ['point', 'comma'] },
  per: wholeFrom(1, 1_000_000),
  year: wholeFrom(1000, 3999),
  jumpOff: wholeFrom(0, 9999),
};

/** Refuses options that no file could satisfy. */
export function checkLoadOptions(options: LoadOptions): void {
  checkOptions(options, RULES);
  const role = Object.keys(options.columns ?? {}).find((each) => !ROLES.includes(each));
  if (role !== undefined) {
    throw new InputError(
      `A column's role in ${option('columns')} is ${quoted(role)}: choose from ${ROLES.join(', ')}.`,
    );
  }
  if (options.ages) requireAgeSpan(options.ages, option('ages'));
}
