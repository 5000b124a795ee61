import { strFromU8, strToU8 } from 'fflate';
import { sum } from '../../numerics/vectors.js';
import { damaged, storedZip, zipMember } from '../files/archive.js';
import type { Grid } from './grid.js';
import { attribute, openingTags } from './markup.js';
import { chosenSheets, requireSmallSheets, sheetGrid } from './sheets.js';

const BOOK = 'xl/workbook.xml';
const LINKS = 'xl/_rels/workbook.xml.rels';

interface Part {
  name: string;
  path: string;
}

/** The worksheets, and the paths of the strings and styles that they all need. */
function partsOf(book: string, links: string): { sheets: Part[]; shared: string[] } {
  const targets = [...links.matchAll(openingTags('Relationship'))].map(([tag]) => {
    const target = attribute(tag, 'Target') ?? '';
    return {
      id: attribute(tag, 'Id'),
      kind: attribute(tag, 'Type')?.split('/').at(-1),
      path: target.startsWith('/') ? target.slice(1) : `xl/${target}`,
    };
  });
  const byId = new Map(targets.map((target) => [target.id, target]));
  const sheets = [...book.matchAll(openingTags('sheet'))].flatMap(([tag]) => {
    const target = byId.get(attribute(tag, 'id'));
    return target?.kind === 'worksheet'
      ? [{ name: attribute(tag, 'name') ?? '', path: target.path }]
      : [];
  });
  const linked = targets.filter(({ kind }) => kind === 'sharedStrings' || kind === 'styles');
  const shared = ['xl/sharedStrings.xml', 'xl/styles.xml', ...linked.map(({ path }) => path)];
  return { sheets, shared: [...new Set(shared)] };
}

function columnNumber(letters: string): number {
  let column = 0;
  for (let i = 0; i < letters.length; i++) column = 26 * column + letters.charCodeAt(i) - 64;
  return column;
}

function columnLetters(column: number): string {
  if (column === 0) return '';
  const last = (column - 1) % 26;
  return columnLetters((column - 1 - last) / 26) + String.fromCharCode(65 + last);
}

/** A sheet with an address on each row and cell. The standard lets them go, but the library needs them. */
function withAddresses(xml: string): string {
  if (!/<(?:\w+:)?(?:row|c)(?=[\s/>])(?![^<>]*\sr\s*=)/.test(xml)) return xml;
  let [row, column] = [0, 0];
  return xml.replace(openingTags('row|c'), (tag, kind: string) => {
    const given = attribute(tag, 'r');
    if (kind === 'row') [row, column] = [given ? Number(given) : row + 1, 0];
    else column = given ? columnNumber(given.replace(/\d+$/, '').slice(0, 4)) : column + 1;
    const address = kind === 'row' ? row : columnLetters(column) + row;
    return given ? tag : tag.replace(/[\s/>]/, ` r="${address}"$&`);
  });
}

/** The library fills a sheet's whole rectangle, which one far cell can make enormous. */
function rectangleOf(xml: string): number {
  let [rows, columns] = [0, 1];
  for (const [, letters, row] of xml.matchAll(/\sr=["']([A-Z]*)(\d+)["'][^<>]{0,200}(?<!\/)>/g)) {
    rows = Math.max(rows, Number(row));
    columns = Math.max(columns, columnNumber(letters));
  }
  for (const [, row] of xml.matchAll(/\sr=["'](\d{7,})["']/g)) rows = Math.max(rows, Number(row));
  return rows * columns;
}

/** A grid for each chosen sheet of an .xlsx workbook. The others are not even unpacked. */
export async function xlsxGrids(
  name: string,
  bytes: Uint8Array,
  contents: ReadonlyMap<string, number>,
  sheet?: string,
): Promise<Grid[]> {
  const member = (path: string): Uint8Array => zipMember(name, bytes, path);
  const sizeOf = (paths: string[]): number => sum(paths.map((path) => contents.get(path) ?? 0));
  requireSmallSheets(name, [], { bytes: sizeOf([BOOK, LINKS]) });
  const { sheets, shared } = partsOf(strFromU8(member(BOOK)), strFromU8(member(LINKS)));
  const chosen = chosenSheets(name, sheets, sheet);
  if (chosen.length === 0) return [];
  const common = [BOOK, LINKS, ...shared.filter((path) => contents.has(path))];
  requireSmallSheets(name, chosen, { bytes: sizeOf([...common, ...chosen.map((c) => c.path)]) });
  const parts = new Map(common.map((path) => [path, member(path)]));
  let cells = 0;
  for (const { path } of chosen) {
    const xml = withAddresses(strFromU8(member(path)));
    requireSmallSheets(name, chosen, { cells: (cells += rectangleOf(xml)) });
    parts.set(path, strToU8(xml));
  }
  const { default: readWorkbook } = await import('read-excel-file/universal');
  // The library unpacks all that it is given, so it gets a workbook of the chosen sheets alone.
  const options: object = { sheets: chosen.map((each) => each.name) };
  const read = await readWorkbook(storedZip(parts).buffer, options).catch((error) => {
    throw damaged(name, error);
  });
  return read.map((each) => sheetGrid(each.sheet, each.data));
}
