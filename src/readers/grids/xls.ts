import { InputError, messageOf } from '../../core/errors.js';
import { sum } from '../../numerics/vectors.js';
import { TABLE_LIMITS, tooLarge } from '../limits.js';
import { NoTableError } from '../messages.js';
import type { Grid } from './grid.js';
import { chosenSheets, requireSmallSheets, sheetGrid } from './sheets.js';
import { withoutCharts } from './xls-records.js';

/** What a file is, by the complaint about it, where saving it anew is the cure. */
const UNREADABLE: readonly [RegExp, string][] = [
  [/Unsupported XLS version/, 'a workbook of Excel 95 or earlier'],
  [/missing Workbook stream/, 'a password-protected workbook, or another Office document'],
  [/has a password/, 'a password-protected workbook'],
];

async function sheetsOf(
  name: string,
  bytes: Uint8Array,
): Promise<{ name: string; rows: unknown[][] }[]> {
  const { readXls } = await import('./hucre.js');
  try {
    const plain = withoutCharts(bytes);
    if (!plain) throw new Error('It has a password.');
    return (await readXls(plain)).sheets;
  } catch (error) {
    const known = UNREADABLE.find(([complaint]) => complaint.test(messageOf(error)));
    if (known)
      throw new NoTableError(`${name} is ${known[1]}: open it and save it as .xlsx or CSV.`);
    throw new InputError(
      `${name} is damaged or cut short: download it again, or save it as .xlsx or CSV.`,
    );
  }
}

/** A grid for each chosen sheet of a binary workbook of Excel 97 to 2003. */
export async function xlsGrids(name: string, bytes: Uint8Array, sheet?: string): Promise<Grid[]> {
  if (bytes.length > TABLE_LIMITS.workbookBytes) throw tooLarge(name, TABLE_LIMITS.workbookBytes);
  const chosen = chosenSheets(name, await sheetsOf(name, bytes), sheet);
  const rectangles = chosen.map(
    ({ rows }) => rows.length * rows.reduce((most, row) => Math.max(most, row.length), 0),
  );
  requireSmallSheets(name, chosen, { cells: sum(rectangles) });
  return chosen.map((each) => sheetGrid(each.name, each.rows));
}
