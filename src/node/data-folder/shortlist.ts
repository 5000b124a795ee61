// A data folder holds tens of megabytes, of which one population needs a hundredth. A look at each
// file's text shows which files, and which of their rows, are worth reading as tables.
import { strFromU8, strToU8 } from 'fflate';
import { joinBytes } from '../../core/bytes.js';
import { isCompoundFile, isZip, zipContents, zipMember } from '../../readers/files/archive.js';
import { decodeText } from '../../readers/files/decode.js';
import { hfdName, isNamedHfd, partnerName, worthReading } from '../../readers/files/hfd-names.js';
import type { Input } from '../../readers/files/inputs.js';
import { isProse } from '../../readers/files/prose.js';
import { withoutUnExtras } from '../../readers/files/wpp-names.js';
import { folded, plain, quantityNamed, VALUE } from '../../readers/labels/vocabulary.js';
import type { LoadOptions } from '../../readers/options.js';
import { identity, telltaleWords } from '../../readers/populations.js';
import { inputsNamed } from '../../readers/selection/file-set.js';
import { ENOUGH_YEARS } from '../../readers/selection/findings.js';
import { STALE_YEARS } from '../../readers/selection/un-last.js';
import { isAgeHeading, isYearHeading } from '../../readers/tables/columns.js';
import { namesTfr } from '../../readers/tables/tfr-columns.js';
import { unPairsAmong, type PairOfFiles } from '../../readers/un/pairs.js';
import { readUnTable } from '../../readers/un/table.js';

/** A file that may hold the population. Of the HFD's files, its years there are known too. */
interface Entry {
  input: Input;
  years?: { first: number; last: number };
}

const HFD_HEADER = /^(code[ \t,]+)?year[ \t,]+age\b.*[\r\n]+/im;
const HEADER_BYTES = 1000;
/** The rows of one population, in a file of several. */
const BLOCK = /([A-Z_]+)[ \t,][^\n]*(?:\n\1[ \t,][^\n]*)*\s*/gy;
const LARGEST_WORKBOOK = 2 ** 24;

const latin1 = ({ buffer, byteOffset, length }: Uint8Array): string =>
  Buffer.from(buffer, byteOffset, length).toString('latin1');

/** A file that reads as a part of itself. */
function withBytes(input: Input, bytes: Uint8Array, digest: string): Input {
  // Without a version, no reading of it is kept in place of the whole file's.
  return { ...input, version: '', read: async () => ({ bytes, digest }) };
}

/** The years of an HFD file's rows, if the last has a value. */
function yearsOf(rows: string): Entry['years'] {
  const lastRow = rows.trimEnd().slice(rows.trimEnd().lastIndexOf('\n') + 1);
  const [first, last] = [rows, lastRow].map((text) => Number(/\d{4}/.exec(text)?.[0]));
  return /\d$/.test(lastRow) && last >= first ? { first, last } : undefined;
}

/** An HFD file cut down to the population's rows, if it has any. Undefined if it is laid out otherwise. */
async function hfdEntries(input: Input, wanted: string): Promise<Entry[] | undefined> {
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
  return [{ input: withBytes(input, cut, digest), years }];
}

/** A file's text, or a workbook's XML. Undefined where a name could be hidden in it. */
function textOf(name: string, bytes: Uint8Array, encoding?: string): string | undefined {
  if (isCompoundFile(bytes)) return undefined;
  if (!isZip(bytes)) return decodeText(name, bytes, encoding).text;
  const members = [...zipContents(name, bytes)].filter(([member]) =>
    /(?:sharedStrings|workbook|sheet\d*|content)\.xml$/.test(member),
  );
  if (members.some(([, size]) => size > LARGEST_WORKBOOK)) return undefined;
  return members.map(([member]) => strFromU8(zipMember(name, bytes, member))).join(' ');
}

/** Whether some text has one of the words, with or without accents. */
function isTelling(text: string, telltales: RegExp): boolean {
  if (telltales.test(text)) return true;
  if (!/[\u0080-\uffff]/.test(text)) return false;
  const words = new Set(text.match(/[A-Za-z\u0080-\uffff]+/g));
  return [...words].some((word) => telltales.test(folded(word)));
}

/** Whether a first line shows a table by year alone: Eurostat's, the UN's or one of TFRs. */
function hasNoAges(header: string): boolean {
  const cells = header.split(/[\t;,]/);
  if (cells.length < 2 || cells.some(isAgeHeading)) return false;
  if (/^(?:"?(?:country_code|country|name)"?\t){2}"?1950/.test(header)) return true;
  if (/\bgeo\b|\bREF_AREA\b/.test(header)) return header.includes('TIME_PERIOD');
  const isOther = (cell: string): unknown =>
    /\d/.test(cell) || quantityNamed(cell) || VALUE.test(plain(cell));
  return (
    cells.some(isYearHeading) &&
    cells.some(namesTfr) &&
    cells.every((cell) => namesTfr(cell) || !isOther(cell))
  );
}

/** Any other file, if it could name the population. Each row of Eurostat's names its own. */
async function otherEntries(input: Input, telltales: RegExp, encoding?: string): Promise<Entry[]> {
  const { bytes, digest } = await input.read();
  const text = textOf(input.name, bytes, encoding);
  // JSON and markup can spell letters with escapes.
  if (text === undefined || /\\u[\da-f]{4}|&#\w+;|&[a-z]{4,};(?<!&quot;|&apos;)/i.test(text))
    return [{ input }];
  const [header] = /^.{0,2000}/.exec(text)!;
  if (hasNoAges(header) || isProse(input.name, bytes)) return [];
  if (!isTelling(`${input.name} ${text}`, telltales)) return [];
  if (encoding || !/^freq,.*,geo\\TIME_PERIOD\t/.test(header)) return [{ input }];
  const rows = text
    .split('\n')
    .filter((row, i) => i === 0 || isTelling(row.slice(0, row.indexOf('\t')), telltales));
  return [{ input: withBytes(input, strToU8(rows.join('\n')), digest) }];
}

/** The last year of the HFD's newest rates that are long enough to be taken. */
function newestYear(entries: readonly Entry[]): number {
  return Math.max(
    ...entries.flatMap(({ input, years }) =>
      years && /asfrRR\./.test(input.name) && years.last - years.first >= ENOUGH_YEARS
        ? years.last
        : [],
    ),
  );
}

/** Leaves out the HFD's files that end before a year, and the women of the births among them. */
function reaching(year: number, entries: readonly Entry[]): Input[] {
  const older = entries.filter(({ years }) => years && years.last < year).map(({ input }) => input);
  const isOlder = (input: Input): boolean =>
    older.some(
      ({ folder, name }) =>
        folder === input.folder && (name === input.name || partnerName(name) === input.name),
    );
  return entries.map(({ input }) => input).filter((input) => !isOlder(input));
}

/** Whether the UN's estimates may go on long enough after a year for a note to offer them. */
async function mayOutlast([tfr]: PairOfFiles, year: number): Promise<boolean> {
  const table = year > 0 ? await readUnTable(tfr) : undefined;
  return !table || table.years.some((label) => label.year >= year + STALE_YEARS);
}

/**
 * The files from which a population's best series by age could come, cut down to its rows where
 * that is simple. Their lines are then not the files' own.
 */
export async function shortlist(
  inputs: readonly Input[],
  wanted: string,
  options: LoadOptions,
): Promise<Input[]> {
  const { file, needs, shape = 'RR', encoding } = options;
  const named = file === undefined ? worthReading(inputs, options) : inputsNamed('', inputs, file);
  const pairs = await unPairsAmong(named);
  // Beside a file that is named after the population, its women may be in one that names nobody.
  const homes = named
    .filter(({ name }) => identity(name.replace(/[-_ ]?(?:\d{4})?\..*/, '')) === identity(wanted))
    .map(({ folder }) => folder);
  const entries: Entry[] = [];
  let telltales: RegExp | undefined;
  for (const input of withoutUnExtras(named)) {
    if (pairs.flat().includes(input)) continue;
    const own = isNamedHfd(input.name) ? await hfdEntries(input, wanted) : undefined;
    if (own) entries.push(...own);
    else if (homes.includes(input.folder)) entries.push({ input });
    else
      entries.push(...(await otherEntries(input, (telltales ??= telltaleWords(wanted)), encoding)));
  }
  const newest = needs === 'rates' && shape === 'RR' ? newestYear(entries) : 0;
  const kept = reaching(newest, entries);
  for (const pair of pairs) if (await mayOutlast(pair, newest)) kept.push(...pair);
  return kept;
}
