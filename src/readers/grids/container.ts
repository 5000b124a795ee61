// Chooses a file's container by its first bytes, since names often mislead.
import { option } from '../../core/option-names.js';
import { isCompoundFile, isWorkbook, isZip, zipContents } from '../files/archive.js';
import { decodeText } from '../files/decode.js';
import { NoTableError } from '../messages.js';
import type { ReadOptions } from '../options.js';
import { textGrids } from './delimited.js';
import type { Grid } from './grid.js';
import { htmlGrid, looksLikeMarkup } from './html.js';
import { jsonGrid, looksLikeJson } from './json.js';
import { odsGrids } from './ods.js';
import { looksLikePx } from './px-keywords.js';
import { pxGrid } from './px.js';
import { looksLikeSpreadsheetMl, spreadsheetMlGrids } from './spreadsheet-ml.js';
import { xlsGrids } from './xls.js';
import { xlsxGrids } from './xlsx.js';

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

function zippedSheets(name: string, bytes: Uint8Array, sheet?: string): Promise<Grid[]> {
  const contents = zipContents(name, bytes);
  if (contents.has('xl/workbook.xml')) return xlsxGrids(name, bytes, contents, sheet);
  if (contents.has('content.xml')) return odsGrids(name, bytes, contents, sheet);
  const what = isWorkbook(contents)
    ? 'an .xlsb workbook: save it as .xlsx or CSV'
    : 'a zip inside another archive: unpack it first';
  throw new NoTableError(`${name} is ${what}.`);
}

async function candidatesOf(name: string, text: string): Promise<Iterable<Grid>> {
  if (looksLikeJson(text)) return [await jsonGrid(name, text)];
  if (looksLikeMarkup(text)) return [await htmlGrid(name, text)];
  return looksLikePx(text) ? [pxGrid(name, text)] : textGrids(name, text);
}

/** Opens a file in any of the formats. */
export async function openContainer(
  name: string,
  bytes: Uint8Array,
  options: Pick<ReadOptions, 'sheet' | 'encoding'> = {},
): Promise<Container> {
  const { sheet, encoding } = options;
  if (isZip(bytes)) return { sheets: await zippedSheets(name, bytes, sheet), notes: [] };
  if (isCompoundFile(bytes)) return { sheets: await xlsGrids(name, bytes, sheet), notes: [] };
  const { text, guessed } = decodeText(name, bytes, encoding);
  const notes = guessed
    ? [`The text was read as ${guessed}; if names look wrong, give ${option('encoding')}.`]
    : [];
  if (looksLikeSpreadsheetMl(text)) return { sheets: spreadsheetMlGrids(name, text, sheet), notes };
  return { candidates: await candidatesOf(name, text), notes };
}
