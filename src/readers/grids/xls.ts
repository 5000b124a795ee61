import { InputError, messageOf } from '../../core/errors.js';
import { TABLE_LIMITS, tooLarge } from '../limits.js';
import { NoTableError } from '../messages.js';
import type { Grid } from './grid.js';
import { chosenSheets, sheetGrid } from './sheets.js';
import { surveyXls } from './xls-records.js';

/** What a file is, by the library's complaint about it. */
const UNREADABLE: readonly [RegExp, string][] = [
  [/Unsupported XLS version/, 'a workbook of Excel 95 or earlier'],
  [/missing Workbook stream/, 'a password-protected workbook, or another Office document'],
];

const saveAnew = (name: string, what: string): NoTableError =>
  new NoTableError(`${name} is ${what}: open it and save it as .xlsx or CSV.`);

/** A grid for each chosen sheet of a binary workbook of Excel 97 to 2003. All of it is parsed. */
export async function xlsGrids(name: string, stored: Uint8Array, sheet?: string): Promise<Grid[]> {
  if (stored.length > TABLE_LIMITS.workbookBytes) throw tooLarge(name, TABLE_LIMITS.workbookBytes);
  const { readXls } = await import('./hucre.js');
  try {
    const { bytes, hasPassword, cells } = surveyXls(stored);
    if (hasPassword) throw saveAnew(name, 'a password-protected workbook');
    if (cells > TABLE_LIMITS.values) throw tooLarge(name, TABLE_LIMITS.values, 'cells');
    const { sheets } = await readXls(bytes);
    return chosenSheets(name, sheets, sheet).map((each) => sheetGrid(each.name, each.rows));
  } catch (error) {
    if (error instanceof InputError) throw error;
    const known = UNREADABLE.find(([complaint]) => complaint.test(messageOf(error)));
    if (known) throw saveAnew(name, known[1]);
    throw new InputError(
      `${name} is damaged or cut short: download it again, or save it as .xlsx or CSV.`,
    );
  }
}
