// The text files of the UN's R packages: a row for each place, or for each place and age group, and
// a column for each year or period. They are large, so a row's numbers are read only on demand.
import { dsvFormat } from 'd3-dsv';
import { InputError } from '../../core/errors.js';
import { oneLine, quoted } from '../../core/text.js';
import { decodeText } from '../files/decode.js';
import type { Input } from '../files/inputs.js';
import { tidy } from '../grids/grid.js';
import { readNumber } from '../labels/numbers.js';
import { parseYear, type YearLabel } from '../labels/years.js';
import { TABLE_LIMITS, tooLarge } from '../limits.js';

/** One row of a table. */
export interface UnRow {
  /** The UN's number for the place. */
  code: number;
  name: string;
  /** Empty in a table without ages. */
  age: string;
  line: number;
  /** The numbers by year, or by each period's first year. Missing ones are left out. */
  values(): Map<number, number>;
}

/** One file. */
export interface UnTable {
  input: Input;
  digest: string;
  hasAges: boolean;
  years: YearLabel[];
  rows: UnRow[];
}

const CODE_HEADING = /^country[ _.]code$/i;
/** A header is within this many lines of the top, and a row's labels within this many characters. */
const MOST_TITLE_LINES = 20;
const LABEL_CHARACTERS = 160;

/** Reads a file in this layout. Any other gives undefined. */
export async function readUnTable(input: Input, encoding?: string): Promise<UnTable | undefined> {
  const { bytes, digest } = await input.read();
  const { text } = decodeText(input.name, bytes, encoding);
  const lines = text.split(text.includes('\n') ? '\n' : '\r', TABLE_LIMITS.series + 1);
  const top = lines.slice(0, MOST_TITLE_LINES).findIndex((line) => /country[ _.]code/i.test(line));
  if (top < 0) return undefined;
  const delimiter = /[\t;,|]/.exec(lines[top])?.[0] ?? ' ';
  const format = dsvFormat(delimiter);
  const cellsOf = (line: string, most?: number): string[] =>
    line.includes('"') ? format.parseRows(line)[0] : line.split(delimiter, most);
  const headings = cellsOf(lines[top]).map(tidy);
  const [code, name, age] = [CODE_HEADING, /^(?:country|name)$/i, /^age$/i].map((pattern) =>
    headings.findIndex((heading) => pattern.test(heading)),
  );
  const columns = headings.flatMap((heading, index) => {
    const label = parseYear(heading);
    return label ? { label, index } : [];
  });
  if (code < 0 || name < 0 || columns.length === 0) return undefined;
  if (lines.length > TABLE_LIMITS.series) throw tooLarge(input.name, TABLE_LIMITS.series, 'rows');

  function valuesAt(line: number): Map<number, number> {
    const cells = cellsOf(lines[line - 1]);
    const values = new Map<number, number>();
    const fault = (what: string): InputError =>
      new InputError(`${input.name}, line ${line}: ${what}. Correct it, or get the file again.`);
    if (cells.length <= columns.at(-1)!.index || cells.slice(headings.length).some(tidy))
      throw fault(`${cells.length} cells stand under ${headings.length} headings`);
    for (const { label, index } of columns) {
      const reading = readNumber(tidy(cells[index]));
      if (!reading || reading.value < 0)
        throw fault(`${quoted(cells[index])} under ${headings[index]} is not a number from 0 up`);
      if (reading.value >= 0) values.set(label.year, reading.value);
    }
    return values;
  }

  const rows = lines.flatMap((line, i): UnRow | [] => {
    const cells = cellsOf(line.slice(0, LABEL_CHARACTERS), Math.max(code, name, age) + 1);
    const [number, place, group] = [code, name, age].map((index) => tidy(cells[index] ?? ''));
    if (i <= top || !/^\d+(?:\.0)?$/.test(number) || !place) return [];
    const values = (): Map<number, number> => valuesAt(i + 1);
    return { code: Number(number), name: oneLine(place), age: group, line: i + 1, values };
  });
  const years = columns.map(({ label }) => label);
  return rows.length > 0 ? { input, digest, hasAges: age >= 0, years, rows } : undefined;
}
