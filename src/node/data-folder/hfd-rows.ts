// One population's rows in a file of the HFD's, found without reading the table.
import { joinBytes } from '../../core/bytes.js';
import { hfdName } from '../../readers/files/hfd-names.js';
import { cutDown, type Input } from '../../readers/files/inputs.js';
import { identity } from '../../readers/populations.js';

/** A file that may hold the population. Of the HFD's files, its years there are known too. */
export interface Entry {
  input: Input;
  years?: { first: number; last: number };
}

const HFD_HEADER = /^(code[ \t,]+)?year[ \t,]+age\b.*[\r\n]+/im;
const HEADER_BYTES = 1000;
/** The rows of one population, in a file of several. */
const BLOCK = /([A-Z_]+)[ \t,][^\n]*(?:\n\1[ \t,][^\n]*)*\s*/gy;

const latin1 = ({ buffer, byteOffset, length }: Uint8Array): string =>
  Buffer.from(buffer, byteOffset, length).toString('latin1');

/** The years of an HFD file's rows, if the last has a value. */
function yearsOf(rows: string): Entry['years'] {
  const lastRow = rows.trimEnd().slice(rows.trimEnd().lastIndexOf('\n') + 1);
  const [first, last] = [rows, lastRow].map((text) => Number(/\d{4}/.exec(text)?.[0]));
  return /\d$/.test(lastRow) && last >= first ? { first, last } : undefined;
}

/** An HFD file cut down to the population's rows, if it has any. Undefined if it is laid out otherwise. */
export async function hfdEntries(input: Input, wanted: string): Promise<Entry[] | undefined> {
  const { bytes, digest } = await input.read();
  const text = latin1(bytes);
  const header = HFD_HEADER.exec(text.slice(0, HEADER_BYTES));
  if (!header) return undefined;
  const start = header.index + header[0].length;
  const rows = text.slice(start);
  if (!header[1])
    return hfdName(input.name)?.population ? [{ input, years: yearsOf(rows) }] : undefined;
  const blocks = [...rows.matchAll(BLOCK)];
  const last = blocks.at(-1);
  if (!last || last.index + last[0].length < rows.length) return undefined;
  const own = blocks.filter(([, code]) => identity(code) === identity(wanted));
  if (own.length === 0) return [];
  const parts = own.map(({ index, 0: { length } }) =>
    bytes.subarray(start + index, start + index + length),
  );
  const cut = joinBytes([bytes.subarray(0, start), ...parts]);
  const years = own.length === 1 ? yearsOf(own[0][0]) : undefined;
  return [{ input: cutDown(input, cut, digest), years }];
}
