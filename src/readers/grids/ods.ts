import { strFromU8, strToU8 } from 'fflate';
import { LIMITS } from '../../core/limits.js';
import { quoted } from '../../core/text.js';
import { sum } from '../../numerics/vectors.js';
import { damaged, storedZip, zipMember } from '../files/archive.js';
import { TABLE_LIMITS, tooLarge } from '../limits.js';
import { NoTableError } from '../messages.js';
import type { Grid } from './grid.js';
import { attribute, sections } from './markup.js';
import { chosenSheets, requireSmallSheets, sheetGrid } from './sheets.js';

const MEDIA_TYPE = 'application/vnd.oasis.opendocument.spreadsheet';
/** The library passes over rows inside these, such as headings that repeat on each printed page. */
const ROW_GROUPS = /<\/?table:table-(?:header-rows|row-group|rows)\b[^<>]*>/g;
/** The library keeps an empty cell that has one of these, and a styled row runs to the sheet's edge. */
const DECORATION = /\stable:(?:style-name|formula|number-\w+-spanned)=(?:"[^"<]*"|'[^'<]*')/g;
/** Runs of spaces, each of which the library would write out. */
const SPACES = /<text:s\s[^<>]*\/>/g;

const repeats = (tag: string, what: string): number =>
  Math.max(1, Number(attribute(tag, `number-${what}-repeated`)) || 1);

/** The cells up to a table's last row and column with a value. A few bytes can repeat one without end. */
function rectangleOf(table: string): number {
  let [row, rows, columns] = [0, 0, 0];
  for (const line of sections(table, 'table-row')) {
    row += repeats(line.tag, 'rows');
    let column = 0;
    for (const { tag, body } of sections(line.body, '(?:covered-)?table-cell')) {
      column += repeats(tag, 'columns');
      if (!tag.includes('value-type') && !/<(?:\w+:)?p[\s>]/.test(body)) continue;
      [rows, columns] = [row, Math.max(columns, column)];
    }
  }
  return rows * columns;
}

function tablesOf(name: string, content: string): { name: string; xml: string }[] {
  if (!/<office:spreadsheet[\s/>]/.test(content)) {
    throw new NoTableError(
      `${name} is password-protected, or is not a spreadsheet: save the table as .xlsx or CSV.`,
    );
  }
  if (!content.includes('</office:body>')) throw damaged(name, 'its sheets have no end');
  return [...sections(content, 'table')].flatMap(({ tag, body }) => {
    const [title, end] = [attribute(tag, 'name'), body.indexOf('</table:table>')];
    // A link keeps a copy of another file's cells, in a table with no name or with that file's.
    if (title === undefined || /^'.*'#/.test(title) || tag.endsWith('/>')) return [];
    if (end < 0) throw damaged(name, `the sheet ${quoted(title)} has no end`);
    return [{ name: title, xml: `${tag}${body.slice(0, end)}</table:table>` }];
  });
}

/** A grid for each chosen sheet of an OpenDocument spreadsheet. */
export async function odsGrids(
  name: string,
  bytes: Uint8Array,
  contents: ReadonlyMap<string, number>,
  sheet?: string,
): Promise<Grid[]> {
  // All the sheets are in one file, which has to be unpacked whichever is wanted.
  if (contents.get('content.xml')! > LIMITS.fileBytes)
    throw tooLarge(`${name}, unpacked,`, LIMITS.fileBytes);
  const content = strFromU8(zipMember(name, bytes, 'content.xml'));
  const chosen = chosenSheets(name, tablesOf(name, content), sheet);
  const size = sum(chosen.map(({ xml }) => xml.length));
  requireSmallSheets(name, chosen, { bytes: size }, TABLE_LIMITS.odsBytes);
  const tables = chosen.map(({ xml }) =>
    xml.replace(ROW_GROUPS, '').replace(DECORATION, '').replace(SPACES, ' '),
  );
  requireSmallSheets(name, chosen, { cells: sum(tables.map(rectangleOf)) });
  const document = `<document><body><spreadsheet>${tables.join('')}</spreadsheet></body></document>`;
  const parts = new Map([
    ['mimetype', strToU8(MEDIA_TYPE)],
    ['content.xml', strToU8(document)],
  ]);
  const { readOds } = await import('./hucre.js');
  const { sheets } = await readOds(storedZip(parts)).catch((error) => {
    throw damaged(name, error);
  });
  return sheets.map((each) => sheetGrid(each.name, each.rows));
}
