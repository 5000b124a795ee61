/** A decimal mark. */
export type Mark = '.' | ',';

/** What one cell of a table says. */
export interface Reading {
  /** NaN where the value is missing, and −0 for a dash, which is nil in some tables and missing in others. */
  value: number;
  /** The decimal mark that the cell proves. */
  proves?: Mark;
  /** The mark in a number like 1.234, which `value` takes as decimal but which may group thousands. */
  doubtful?: Mark;
  provisional?: boolean;
}

const MISSING =
  /^(?:|\.(?: ?\.)*|\.[a-z]|…+|\*{2,3}|・|:(?: ?[a-z|@]{1,6})?|<?na>?|n[./]?[ad]\.?|nan|null|none|nil|missing|suppressed|unreliable|confidential|not (?:available|applicable)|[xcz/?*·•]|\[[a-z]{1,3}\]|\(x\)|< ?\d+|#[a-z/0]+[!?]?)$/i;
const DASH = /^[-‐-―−](?: ?[-‐-―−]){0,3}$/;
const FLAGGED =
  /^(.*?\d)\s?([bcdefinprsuz]{1,4}|\([a-z]{1,4}\)|\[[a-z]{1,4}\]|[*†‡♦#@^¹²³⁰-⁾]+|‰)$/i;
const GROUPED_BY_SPACE = /^\d{1,3}(?:[\s'’]\d{3})+(?:[.,]\d+)?$/;
const GROUPED_BY_COMMA = /^[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/;
const GROUPED_BY_POINT = /^[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?$/;
const DECIMAL = /^(?:\d+([.,])?\d*|([.,])\d+)(e[+-]?\d+)?$/i;

const [ZERO, POINT, COMMA] = ['0', '.', ','].map((character) => character.charCodeAt(0));
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, i) => Number(`1e${i}`));

/** Digits with at most one mark, as nearly all cells are. Up to 15 digits, the division is exact. */
function short(text: string): Reading | undefined {
  if (text.length > 15) return undefined;
  let digits = 0;
  let at = -1;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code >= ZERO && code <= ZERO + 9) digits = 10 * digits + (code - ZERO);
    else if (at < 0 && (code === POINT || code === COMMA)) at = i;
    else return undefined;
  }
  if (at === text.length - 1 && at < 1) return undefined;
  if (at < 0) return { value: digits };
  const [mark, decimals] = [text[at] as Mark, text.length - 1 - at];
  const value = digits / POWERS_OF_TEN[decimals];
  return decimals === 3 && at >= 1 && at <= 3 && text[0] !== '0'
    ? { value, doubtful: mark }
    : { value, proves: mark };
}

function unsigned(text: string): Reading | undefined {
  const reading = short(text);
  if (reading) return reading;
  const decimal = DECIMAL.exec(text);
  if (decimal) {
    // A workbook's own numbers arrive with exponents, and prove nothing about those typed as text.
    const proves = decimal[3] ? undefined : ((decimal[1] ?? decimal[2]) as Mark | undefined);
    return { value: Number(proves === '.' ? text : text.replace(',', '.')), proves };
  }
  if (GROUPED_BY_COMMA.test(text)) return { value: Number(text.replaceAll(',', '')), proves: '.' };
  if (GROUPED_BY_POINT.test(text)) {
    return { value: Number(text.replaceAll('.', '').replace(',', '.')), proves: ',' };
  }
  return GROUPED_BY_SPACE.test(text) ? unsigned(text.replace(/[\s'’]/g, '')) : undefined;
}

/** Reads a trimmed cell as a number or a mark for a missing one. Other text gives undefined. */
export function readNumber(text: string): Reading | undefined {
  if (text.length > 60) return undefined;
  const simple = unsigned(text);
  if (simple) return simple;
  if (MISSING.test(text)) return { value: NaN };
  if (DASH.test(text)) return { value: -0 };
  const [, number = text, flags = ''] = FLAGGED.exec(text) ?? [];
  const [, sign, digits, percent] = /^([-−–+]?)(.*?)\s?(%?)$/s.exec(number)!;
  const reading = unsigned(digits);
  if (!reading) return undefined;
  // Adding 0 keeps "-0.0" apart from a dash.
  const value = (sign && sign !== '+' ? -reading.value : reading.value) + 0;
  if (percent) return { value: value / 100 };
  return { ...reading, value, provisional: /[p*]/i.test(flags) };
}

/** Whether a cell holds a number, and not text or a mark for a missing one. */
export function isNumber(text: string): boolean {
  return /\d/.test(text) && Number.isFinite(readNumber(text)?.value);
}

/** Whether a cell holds a number or a mark for a missing one. */
export function isValue(text: string): boolean {
  return text !== '' && readNumber(text) !== undefined;
}
