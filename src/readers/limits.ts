import { InputError } from '../core/errors.js';

/** Bounds on what one file may hold, beside the bounds on its size. */
export const TABLE_LIMITS = {
  /** Numbers in one file, and cells in all the surfaces made from one source. */
  values: 20_000_000,
  /** Combinations of population and other labels in one file. */
  series: 200_000,
  /** Characters in one line. */
  lineLength: 200_000,
  /** Files in one folder or zip. */
  files: 10_000,
  /** Bytes of the sheets that are read from one workbook, which take far more memory to read than text does. */
  workbookBytes: 128 * 2 ** 20,
  /** The same for an .ods, whose library holds all the XML as a tree of some 17 times its size. */
  odsBytes: 64 * 2 ** 20,
  /** Bytes in one JSON file, likewise. */
  jsonBytes: 64 * 2 ** 20,
} as const;

/** The refusal of something too large. `limit` is in bytes unless a `unit` is given. */
export function tooLarge(
  what: string,
  limit: number,
  unit?: string,
  fix = 'keep only the part that you need',
): InputError {
  const amount = unit ? `${limit.toLocaleString('en')} ${unit}` : `${limit / 2 ** 20} MB`;
  return new InputError(`${what} is over the limit of ${amount}: ${fix}.`);
}
