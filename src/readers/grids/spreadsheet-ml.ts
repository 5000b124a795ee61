// Excel 2003's XML, which many databases send under the ending .xls.
import { sum } from '../../numerics/vectors.js';
import { damaged } from '../files/archive.js';
import type { Grid } from './grid.js';
import { attribute, sections, unescaped } from './markup.js';
import { chosenSheets, requireSmallSheets, sheetGrid } from './sheets.js';

interface Cell {
  row: number;
  column: number;
  value: string | number;
}

export function looksLikeSpreadsheetMl(text: string): boolean {
  return /^\s*<[^]*<(?:\w+:)?Workbook\s[^<]*office:spreadsheet/.test(text.slice(0, 2000));
}

function valueOf(cell: string): string | number {
  // A comment has a Data element of its own.
  const [data] = sections(cell.split(/<(?:\w+:)?Comment[\s>]/)[0], 'Data');
  if (!data) return '';
  const text = data.body
    .split(/<\/(?:\w+:)?Data>/)[0]
    .split(/<!\[CDATA\[|\]\]>/)
    .map((part, i) => (i % 2 ? part : unescaped(part.replace(/<[^<>]*>/g, ''))))
    .join('')
    .trim();
  const type = attribute(data.tag, 'Type');
  if (type === 'DateTime') return text.slice(0, 10);
  return type === 'Number' && text !== '' && Number.isFinite(Number(text)) ? Number(text) : text;
}

/** The cells that have a value, counted from 1. An index skips ahead, and so do spans and merges. */
function cellsOf(sheet: string): Cell[] {
  const count = (tag: string, name: string): number =>
    Math.max(0, Math.floor(Number(attribute(tag, name)) || 0));
  const cells: Cell[] = [];
  let row = 0;
  for (const line of sections(sheet, 'Row')) {
    row = count(line.tag, 'Index') || row + 1;
    let column = 0;
    for (const { tag, body } of sections(line.body, 'Cell')) {
      column = count(tag, 'Index') || column + 1;
      const value = valueOf(body);
      if (value !== '') cells.push({ row, column, value });
      column += count(tag, 'MergeAcross');
    }
    row += count(line.tag, 'Span');
  }
  return cells;
}

/** A grid for each chosen sheet. */
export function spreadsheetMlGrids(name: string, text: string, sheet?: string): Grid[] {
  if (!/<\/(?:\w+:)?Workbook>/.test(text)) throw damaged(name, 'its sheets have no end');
  const sheets = [...sections(text, 'Worksheet')].map(({ tag, body }) => ({
    name: attribute(tag, 'Name') ?? '',
    body,
  }));
  const chosen = chosenSheets(name, sheets, sheet);
  requireSmallSheets(name, chosen, { bytes: sum(chosen.map(({ body }) => body.length)) });
  const cells = chosen.map(({ body }) => cellsOf(body));
  const last = (all: Cell[], key: 'row' | 'column'): number =>
    all.reduce((most, cell) => Math.max(most, cell[key]), 0);
  const rectangles = cells.map((all) => last(all, 'row') * last(all, 'column'));
  requireSmallSheets(name, chosen, { cells: sum(rectangles) });
  return chosen.map((each, i) => {
    const rows: unknown[][] = [];
    for (const { row, column, value } of cells[i]) (rows[row - 1] ??= [])[column - 1] = value;
    return sheetGrid(each.name, rows);
  });
}
