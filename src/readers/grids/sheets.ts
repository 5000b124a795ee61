// What the kinds of workbook share: the choice of sheet, and the limits on size.
import { InputError } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import { listed, quoted } from '../../core/text.js';
import { wppRevision } from '../files/wpp-names.js';
import { TABLE_LIMITS, tooLarge } from '../limits.js';
import { cellText, gridOf, type Grid } from './grid.js';

interface Named {
  name: string;
}

const namesOf = (sheets: readonly Named[]): string =>
  listed(
    sheets.map((each) => each.name),
    12,
  );

/** The sheet that is asked for, else the estimates in a workbook of the UN's, else every sheet. */
export function chosenSheets<Sheet extends Named>(
  file: string,
  sheets: readonly Sheet[],
  wanted?: string,
): Sheet[] {
  const called = (name: string): Sheet[] =>
    sheets.filter((each) => each.name.trim().toLowerCase() === name.trim().toLowerCase());
  if (wanted === undefined) {
    const estimates = wppRevision(file) === undefined ? [] : called('Estimates');
    return estimates.length > 0 ? estimates : [...sheets];
  }
  const chosen = called(wanted);
  if (chosen.length > 0) return chosen;
  throw new InputError(
    `${file} has no sheet ${quoted(wanted)}: give ${option('sheet')} one of ${namesOf(sheets)}.`,
  );
}

/** Refuses sheets that are too large together. Where there are several, one alone may still do. */
export function requireSmallSheets(
  file: string,
  sheets: readonly Named[],
  size: { bytes?: number; cells?: number },
  mostBytes: number = TABLE_LIMITS.workbookBytes,
): void {
  const fix =
    sheets.length > 1
      ? `read one sheet, by giving ${option('sheet')} one of ${namesOf(sheets)}`
      : undefined;
  if ((size.bytes ?? 0) > mostBytes)
    throw tooLarge(`${file}, unpacked,`, mostBytes, undefined, fix);
  if ((size.cells ?? 0) > TABLE_LIMITS.values)
    throw tooLarge(file, TABLE_LIMITS.values, 'cells', fix);
}

/** The grid of a sheet's typed values. Rows and cells may be left out. */
export function sheetGrid(name: string, rows: readonly (readonly unknown[] | undefined)[]): Grid {
  const width = rows.reduce((most, row) => Math.max(most, row?.length ?? 0), 0);
  // A row ends at its last value, but a short row of a table would be taken for one that is cut.
  const cells = Array.from(rows, (row) =>
    row?.length ? Array.from({ length: width }, (_, i) => cellText(row[i])) : [],
  );
  return gridOf(cells, { sheet: name });
}
