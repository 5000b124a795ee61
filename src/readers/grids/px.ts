// PC-Axis, the format of the Nordic, Spanish, Swiss, Irish and many other offices' databases.
import { InputError } from '../../core/errors.js';
import { quoted } from '../../core/text.js';
import { damaged } from '../files/archive.js';
import { TABLE_LIMITS, tooLarge } from '../limits.js';
import { cellText, HEAD_ROWS, type Grid, type GridRow } from './grid.js';
import { pxKeywords, type PxKeywords } from './px-keywords.js';
import { pxVariables, type PxVariable } from './px-variables.js';

/** The cube's numbers, with NaN where one is missing, and the line of the file that gives each. */
interface Cube {
  values: Float64Array;
  lines: Uint32Array;
}

const sizeOf = (variables: readonly PxVariable[]): number =>
  variables.reduce((product, { labels }) => product * labels.length, 1);

/** Calls `visit` with each word or string after DATA, without its quotes. */
function eachItem(text: string, start: number, visit: (item: string, line: number) => void): void {
  let line = text.slice(0, start).split(/\r*\n|\r/).length;
  const items = /(\r*\n|\r)|"([^"\r\n]*)"|[^\s,;]+/g;
  items.lastIndex = start;
  for (const [word, lineEnd, string] of text.matchAll(items)) {
    if (lineEnd) line++;
    else visit(string ?? word, line);
  }
}

function numberOf(name: string, item: string, line: number): number {
  if (/^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i.test(item)) return Number(item);
  // The format defines the dash as nil, and one to seven dots as the kinds of missing value.
  if (item === '-') return 0;
  if (/^(?:\.{0,7}|…|:)$/.test(item)) return NaN;
  throw new InputError(
    `${name}, line ${line}: ${quoted(item)} is not a number. Correct it, or write ".." for a missing one.`,
  );
}

/** With KEYS, each row starts by naming its place, and rows of nothing but zeros are left out. */
function cubeOf(name: string, text: string, start: number, variables: PxVariable[]): Cube {
  const count = sizeOf(variables);
  if (count > TABLE_LIMITS.values) throw tooLarge(name, TABLE_LIMITS.values, 'cells');
  const cube = { values: new Float64Array(count), lines: new Uint32Array(count) };
  const keyed = variables.filter(({ keys }) => keys);
  if (keyed.some((variable, i) => variable !== variables[i]))
    throw damaged(name, 'only some variables of its STUB have KEYS');
  const places = keyed.map(({ keys }) => new Map(keys!.map((key, i) => [key.trim(), i])));
  const width = sizeOf(variables.slice(keyed.length));
  let [seen, row] = [0, 0];
  eachItem(text, start, (item, line) => {
    const at = keyed.length > 0 ? seen % (keyed.length + width) : seen;
    seen++;
    if (at >= keyed.length) {
      const index = row * width + at - keyed.length;
      if (cube.lines[index]) throw damaged(name, `line ${line} repeats the keys of another`);
      cube.values[index] = numberOf(name, item, line);
      cube.lines[index] = line;
      return;
    }
    const place = places[at].get(item.trim());
    if (place === undefined || place >= keyed[at].labels.length)
      throw damaged(name, `line ${line}: ${quoted(item)} is not a key of ${keyed[at].name}`);
    row = (at === 0 ? 0 : row * keyed[at].labels.length) + place;
  });
  if (keyed.length === 0 && seen !== count)
    throw damaged(name, `${seen} values for ${count} cells`);
  // Without its last mark, a file may have lost its last digits, or whole rows that have keys.
  const isClosed =
    /;\s*$/.test(text.slice(-1000)) || (keyed.length === 0 && /\s/.test(text.at(-1)!));
  if (!isClosed || seen % (keyed.length + width) > 0) throw damaged(name, 'its DATA have no end');
  return cube;
}

function titleOf(keywords: PxKeywords, language?: string): string[] {
  const said = (keyword: string): string =>
    (keywords.get(keyword, language) ?? keywords.get(keyword))?.join(', ') ?? '';
  // Where each content has its own unit, the general one is only the first of them.
  const unit = said('CONTVARIABLE') ? '' : said('UNITS');
  const title = said('TITLE') || said('DESCRIPTION');
  const contents = title.includes(said('CONTENTS')) ? '' : said('CONTENTS');
  return [title, contents, unit].map(cellText).filter(Boolean);
}

/** A PC-Axis table as a long one, with a column for each variable and one of values. */
export function pxGrid(name: string, text: string): Grid {
  const keywords = pxKeywords(name, text);
  const { variables, language } = pxVariables(name, keywords);
  const { values, lines } = cubeOf(name, text, keywords.dataStart, variables);
  const labels = variables.map((variable) => variable.labels.map(cellText));
  const each = (visit: (cells: string[], line: number) => void, most = Infinity): void => {
    visit([...variables.map((variable) => cellText(variable.name)), 'value'], 0);
    for (let index = 0; index < Math.min(values.length, most); index++) {
      const cells = new Array<string>(labels.length + 1);
      cells[labels.length] = Number.isNaN(values[index]) ? '..' : cellText(values[index]);
      for (let d = labels.length - 1, rest = index; d >= 0; d--) {
        cells[d] = labels[d][rest % labels[d].length];
        rest = Math.floor(rest / labels[d].length);
      }
      // A row that KEYS let the file leave out has no line, so it takes its place in the cube.
      visit(cells, lines[index] || index + 1);
    }
  };
  const head: GridRow[] = [];
  each((cells, line) => head.push({ cells, line }), HEAD_ROWS - 1);
  return { title: titleOf(keywords, language), head, each };
}
