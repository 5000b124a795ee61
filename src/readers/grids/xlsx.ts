import { InputError } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import { listed, quoted } from '../../core/text.js';
import { damaged, isWorkbook, zipContents, zipMember } from '../files/archive.js';
import { TABLE_LIMITS, tooLarge } from '../limits.js';
import { NoTableError } from '../messages.js';
import { cellText, gridOf, type Grid } from './grid.js';

/** The library fills a sheet's whole rectangle, which one far cell can make enormous. */
function requireSmallSheets(name: string, bytes: Uint8Array, paths: readonly string[]): void {
  let cells = 0;
  for (const path of paths.filter((path) => /worksheets\/[^/]+\.xml$/.test(path))) {
    let [rows, columns] = [0, 1];
    const xml = new TextDecoder().decode(zipMember(name, bytes, path));
    for (const [, letters, row] of xml.matchAll(/\sr=["']([A-Z]*)(\d+)["'][^<>]{0,200}(?<!\/)>/g)) {
      rows = Math.max(rows, Number(row));
      columns = Math.max(
        columns,
        [...letters].reduce((n, letter) => 26 * n + letter.charCodeAt(0) - 64, 0),
      );
    }
    for (const [, row] of xml.matchAll(/\sr=["'](\d{7,})["']/g)) rows = Math.max(rows, Number(row));
    cells += rows * columns;
  }
  if (cells > TABLE_LIMITS.values) throw tooLarge(name, TABLE_LIMITS.values, 'cells');
}

/** A grid for each sheet of an .xlsx workbook, or for the one that is named. */
export async function workbookGrids(
  name: string,
  bytes: Uint8Array,
  sheet?: string,
): Promise<Grid[]> {
  const contents = zipContents(name, bytes);
  if (!contents.has('xl/workbook.xml')) {
    const fix = isWorkbook(contents)
      ? 'an .ods or .xlsb workbook: save it as .xlsx or CSV'
      : 'a zip inside another archive: unpack it first';
    throw new NoTableError(`${name} is ${fix}.`);
  }
  const size = [...contents].reduce(
    (total, [path, bytes]) => total + (path.endsWith('.xml') ? bytes : 0),
    0,
  );
  if (size > TABLE_LIMITS.workbookBytes)
    throw tooLarge(`${name}, unpacked,`, TABLE_LIMITS.workbookBytes);
  requireSmallSheets(name, bytes, [...contents.keys()]);
  const { default: readWorkbook } = await import('read-excel-file/universal');
  const sheets = await readWorkbook(new Uint8Array(bytes).buffer).catch((error) => {
    throw damaged(name, error);
  });
  const chosen = sheets.filter(
    (each) => sheet === undefined || each.sheet.trim().toLowerCase() === sheet.trim().toLowerCase(),
  );
  if (sheet !== undefined && chosen.length === 0) {
    throw new InputError(
      `${name} has no sheet ${quoted(sheet)}: give ${option('sheet')} one of ${listed(
        sheets.map((each) => each.sheet),
        12,
      )}.`,
    );
  }
  return chosen.map((each) =>
    gridOf(
      each.data.map((row) => row.map(cellText)),
      { sheet: each.sheet },
    ),
  );
}
