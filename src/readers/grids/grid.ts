/** One row of trimmed cells, and its line in the file or its number in the sheet. */
export interface GridRow {
  cells: string[];
  line: number;
}

/** Rows of text cells, whatever the format that they came from. */
export interface Grid {
  /** The workbook's sheet. */
  sheet?: string;
  /** What the format says of the table outside its cells. */
  title?: string[];
  /** Spaces part the cells, so an empty cell leaves no trace. */
  spaced?: boolean;
  /** The first rows that are not blank, from which the layout is worked out. */
  head: GridRow[];
  /** Visits every row that is not blank. Rows are not kept, so memory does not grow with the text. */
  each(visit: (cells: string[], line: number) => void): void;
}

export const HEAD_ROWS = 2000;

/** A script's ten digits begin at a multiple of 16, but those of India's scripts begin 6 later. */
function asciiDigit(digit: string): string {
  const code = digit.charCodeAt(0);
  return String((code >= 0x966 && code < 0xdf0 ? code - 6 : code) % 16);
}

/** Text with ASCII in place of other scripts' digits and marks, and of full-width forms. */
function withAsciiDigits(text: string): string {
  return text
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/(?=\p{Nd})[\u0660-\u17e9]/gu, asciiDigit)
    .replaceAll('٫', '.')
    .replaceAll('٬', ',');
}

/** A cell without its padding, or the quotes and marks that spreadsheets leave round it. */
export function tidy(cell: string): string {
  const text = cell.trim();
  const first = text.charCodeAt(0);
  if (first > 0x27 && first !== 0x3d && first < 0x7f && text.charCodeAt(text.length - 1) < 0x7f)
    return text;
  return withAsciiDigits(text)
    .replace(/\p{Cf}/gu, '')
    .replace(/^=?"(.*)"$|^'(.*)'$|^'(?=[\d=+@-])/s, '$1$2')
    .trim();
}

/** A typed value of a workbook or of JSON, as a cell. */
export function cellText(value: unknown): string {
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? '' : value.toISOString().slice(0, 10);
  if (value && typeof value === 'object') return JSON.stringify(value);
  if (typeof value !== 'number') return tidy(String(value ?? ''));
  // With an exponent, 1.234 cannot be taken for 1,234. Halves stay plain, since they may be ages.
  return Number.isInteger(2 * value) ? String(value) : value.toExponential();
}

export const isFilled = (cell: string): boolean => cell !== '';

export const filledCount = (row: GridRow): number => row.cells.filter(isFilled).length;

/** A grid of rows that are already in memory. */
export function gridOf(rows: readonly string[][], more: Pick<Grid, 'sheet' | 'title'> = {}): Grid {
  const filled = rows
    .map((cells, i) => ({ cells, line: i + 1 }))
    .filter(({ cells }) => cells.some(isFilled));
  return {
    ...more,
    head: filled.slice(0, HEAD_ROWS),
    each: (visit) => filled.forEach(({ cells, line }) => visit(cells, line)),
  };
}

/** Eurostat joins a row's labels in its first cell, under "freq,unit,age,geo\TIME_PERIOD". */
export function withLabelsApart(grid: Grid): Grid {
  if (!/^\w+(?:,\w+)+\\\w+$/.test(grid.head[0]?.cells[0] ?? '')) return grid;
  const apart = (cells: string[]): string[] => cells[0].split(',').concat(cells.slice(1));
  return {
    ...grid,
    head: grid.head.map(({ cells, line }) => ({ cells: apart(cells), line })),
    each: (visit) => grid.each((cells, line) => visit(apart(cells), line)),
  };
}
