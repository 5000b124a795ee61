// Chooses a file's container by its first bytes, since names often mislead.
import { option } from '../../core/option-names.js';
import { isZip } from '../files/archive.js';
import { decodeText } from '../files/decode.js';
import type { ReadOptions } from '../options.js';
import { textGrids } from './delimited.js';
import type { Grid } from './grid.js';
import { jsonGrid, looksLikeJson } from './json.js';
import { workbookGrids } from './workbook.js';

/** What a file holds, with what a reader should know of how it was opened. */
export type Container = { notes: string[] } & (
  | {
      /** A workbook's sheets, each of which may hold a table. */
      sheets: Grid[];
    }
  | {
      /** The grids that the file's one table could be, likeliest first. They can be gone through once. */
      candidates: Iterable<Grid>;
    }
);

/** Opens a file in any of the formats. */
export async function openContainer(
  name: string,
  bytes: Uint8Array,
  options: Pick<ReadOptions, 'sheet' | 'encoding'> = {},
): Promise<Container> {
  if (isZip(bytes)) return { sheets: await workbookGrids(name, bytes, options.sheet), notes: [] };
  const { text, guessed } = decodeText(name, bytes, options.encoding);
  return {
    candidates: looksLikeJson(text) ? [await jsonGrid(name, text)] : textGrids(name, text),
    notes: guessed
      ? [`The text was read as ${guessed}; if names look wrong, give ${option('encoding')}.`]
      : [],
  };
}
