import { dsvFormat } from 'd3-dsv';
import { InputError } from '../../core/errors.js';
import { isValue } from '../labels/numbers.js';
import { TABLE_LIMITS, tooLarge } from '../limits.js';
import { HEAD_ROWS, isFilled, tidy, type Grid, type GridRow } from './grid.js';

type Visit = (cells: string[], line: number) => void;
type Splitter = (text: string, visit: Visit) => void;

const DELIMITERS = ['\t', ';', '|', ','];
const HEAD_CHARACTERS = 400_000;
const SNIFFED_LINES = 150;

/** Calls `visit` with the start and end of each line. */
function eachLine(text: string, visit: (start: number, end: number) => void): void {
  const ending = text.includes('\n') ? '\n' : '\r';
  for (let start = 0; start < text.length;) {
    const found = text.indexOf(ending, start);
    const end = found < 0 ? text.length : found;
    visit(start, end);
    start = end + 1;
  }
}

function delimitedBy(delimiter: string, name: string): Splitter {
  const swallowedRow = new RegExp(`[\\r\\n][^\\r\\n]{0,200}\\d"?[${delimiter}]"?\\d`);
  return (text, visit) => {
    const hasQuotes = text.includes('"');
    let line = 0;
    dsvFormat(delimiter).parseRows(text, (cells) => {
      const first = ++line;
      for (let i = 0; i < cells.length; i++) {
        if (hasQuotes && (cells[i].includes('\n') || cells[i].includes('\r'))) {
          if (swallowedRow.test(cells[i])) {
            throw new InputError(
              `${name}, line ${line}: a quotation mark opens and takes in the rows below. Close or remove it.`,
            );
          }
          line += cells[i].match(/\r\n?|\n/g)!.length;
        }
        cells[i] = tidy(cells[i]);
      }
      if (cells.some(isFilled)) visit(cells, first);
      return null;
    });
  };
}

function spacedBy(cell: RegExp): Splitter {
  return (text, visit) => {
    let line = 0;
    eachLine(text, (start, end) => {
      line++;
      const cells = text.slice(start, end).match(cell);
      if (cells) visit(cells.map(tidy), line);
    });
  };
}

const BY_SPACES = spacedBy(/"[^"]{0,200}"(?!\S)|[^ \t\r]+/g);
/** For aligned columns whose labels have single spaces in them. */
const BY_GAPS = spacedBy(/[^ \t\r]+(?: [^ \t\r]+)*/g);

function firstRows(text: string, split: Splitter, count: number): GridRow[] {
  const start = text.slice(0, HEAD_CHARACTERS);
  const lines = start.split(/(?<=\n|\r(?!\n))/, 2 * count + 100);
  if (start.length < text.length && lines.length > 1) lines.pop();
  const rows: GridRow[] = [];
  split(lines.join(''), (cells, line) => rows.push({ cells, line }));
  return rows.slice(0, count);
}

/** How well a way of splitting fits: the numbers that it sets apart, and its rows of equal length. */
function fitOf(text: string, split: Splitter): { numbers: number; regular: number } {
  const widths = new Map<number, number>();
  let numbers = 0;
  for (const { cells } of firstRows(text, split, SNIFFED_LINES)) {
    if (cells.length < 2) continue;
    numbers += cells.slice(0, 200).filter(isValue).length;
    widths.set(cells.length, (widths.get(cells.length) ?? 0) + 1);
  }
  return { numbers, regular: Math.max(0, ...widths.values()) };
}

/** The ways to split the text, likeliest first. */
function splitters(name: string, text: string): Splitter[] {
  const declared = /^"?sep=([^\w\r\n"\\\]^])/i.exec(text)?.[1];
  if (declared) return [delimitedBy(declared, name)];
  const start = text.slice(0, HEAD_CHARACTERS);
  const [best] = DELIMITERS.filter((delimiter) => start.includes(delimiter))
    .map((delimiter) => ({ delimiter, split: delimitedBy(delimiter, name) }))
    .map((way) => ({ ...way, ...fitOf(text, way.split) }))
    .sort((a, b) => b.numbers - a.numbers);
  const [spaces, gaps] = [fitOf(text, BY_SPACES), fitOf(text, BY_GAPS)];
  const spaced = gaps.regular > spaces.regular ? [BY_GAPS, BY_SPACES] : [BY_SPACES, BY_GAPS];
  if (!best) return spaced;
  // A comma may be a decimal mark between spaces. The other delimiters have no second use.
  const isDelimited = best.numbers * (best.delimiter === ',' ? 2 : 5) > spaces.numbers;
  if (!isDelimited) return [...spaced, best.split];
  return best.delimiter === '\t' ? [best.split, ...spaced] : [best.split];
}

/** The grids that some text could be, likeliest first. */
export function* textGrids(name: string, text: string): Generator<Grid> {
  eachLine(text, (start, end) => {
    if (end - start > TABLE_LIMITS.lineLength)
      throw tooLarge(`A line of ${name}`, TABLE_LIMITS.lineLength, 'characters');
  });
  for (const split of splitters(name, text)) {
    yield {
      spaced: split === BY_SPACES || split === BY_GAPS,
      head: firstRows(text, split, HEAD_ROWS),
      each: (visit) => split(text, visit),
    };
  }
  // Text copied from a web page may be aligned with no-break spaces.
  if (text.includes('\u00a0')) yield* textGrids(name, text.replaceAll('\u00a0', ' '));
}
