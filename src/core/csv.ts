import { csvFormatRows } from 'd3-dsv';

/** One entry of a table. `undefined` is a missing value. */
export type Value = string | number | boolean | undefined;

function twelveDigits(value: number): string {
  const text = value.toPrecision(12);
  // Reading the text back drops its trailing zeros, but is slow, so it is done only if there are any.
  return text.endsWith('0') || text.includes('e') ? String(+text) : text;
}

function csvField(value: Value): string {
  if (value === undefined) return '';
  if (typeof value === 'number') return Number.isNaN(value) ? '' : twelveDigits(value);
  const text = String(value);
  // A spreadsheet would run such text as a formula; the apostrophe makes it show the text.
  return /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
}

/** Lines of CSV. Missing values are empty, and text never becomes a formula. */
export function csvRows(rows: readonly (readonly Value[])[]): string {
  return rows.length > 0 ? `${csvFormatRows(rows.map((row) => row.map(csvField)))}\n` : '';
}

/** CSV with a header row. */
export function formatCsv(columns: readonly string[], rows: readonly (readonly Value[])[]): string {
  return csvRows([columns, ...rows]);
}
