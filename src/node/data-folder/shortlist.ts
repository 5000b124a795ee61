// A data folder holds tens of megabytes, of which one population needs a hundredth. A look at each
// file's text shows which files, and which of their rows, are worth reading as tables.
import { strFromU8 } from 'fflate';
import { joinBytes } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';
import { isCompoundFile, isZip, zipContents, zipMember } from '../../readers/files/archive.js';
import { decodeText } from '../../readers/files/decode.js';
import { hfdName, isNamedHfd, partnerName, worthReading } from '../../readers/files/hfd-names.js';
import type { Input } from '../../readers/files/inputs.js';
import { withoutUnExtras } from '../../readers/files/wpp-names.js';
import { folded } from '../../readers/labels/vocabulary.js';
import type { LoadOptions } from '../../readers/options.js';
import { identity, telltaleWords } from '../../readers/populations.js';
import { ENOUGH_YEARS } from '../../readers/selection/findings.js';
import { unPairsAmong } from '../../readers/un/pairs.js';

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
  return [
    {
      input: {
        ...input,
        version: `${input.version} ${wanted}`,
        read: async () => ({ bytes: cut, digest }),
      },
      years: own.length === 1 ? yearsOf(own[0][0]) : undefined,
    },
  ];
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

/** Whether a text is an article or the like: long, with few figures and many lines that have none. */
function isProse(name: string, text: string): boolean {
  if (!/\.txt$/i.test(name) || text.length > 2 ** 20) return false;
  const lines = text.split('\n').filter((line) => line.trim());
  return (
    lines.length > 50 &&
    lines.filter((line) => !/\d/.test(line)).length > lines.length / 10 &&
    text.replace(/\D+/g, '').length < text.length / 10
  );
}

/** Whether a file that is not the HFD's could name the population anywhere. */
async function mayName(input: Input, telltales: RegExp, encoding?: string): Promise<boolean> {
  const text = textOf(input.name, (await input.read()).bytes, encoding);
  // JSON and markup can spell letters with escapes.
  if (text === undefined || /\\u[\da-f]{4}|&#\w+;|&[a-z]{4,};(?<!&quot;|&apos;)/i.test(text))
    return true;
  if (isProse(input.name, text)) return false;
  const words = new Set(`${input.name} ${text}`.match(/[A-Za-z\u0080-\uffff]+/g));
  return [...words].some((word) =>
    telltales.test(/[^A-Za-z]/.test(word) ? folded(word) : word.toLowerCase()),
  );
}

/** Leaves out the HFD's files that end before its newest rates do, and women without their births. */
function withoutOlder(entries: readonly Entry[]): Entry[] {
  const newest = Math.max(
    ...entries.flatMap(({ input, years }) =>
      years && /asfrRR\./.test(input.name) && years.last - years.first >= ENOUGH_YEARS
        ? years.last
        : [],
    ),
  );
  const newer = entries.filter(({ years }) => !years || years.last >= newest);
  const hasBirths = ({ name, folder }: Input): boolean =>
    newer.some(
      ({ input }) =>
        input.folder === folder &&
        input.name !== name &&
        !/expos|asfr/.test(input.name) &&
        (partnerName(input.name) ?? name) === name,
    );
  return newer.filter(({ input }) => hfdName(input.name)?.item !== 'expos' || hasBirths(input));
}

/**
 * The files from which a population's best series could come, cut down to its rows where that is
 * simple. Their lines are then not the files' own, so a fault must be sought again in the whole.
 */
export async function shortlist(
  inputs: readonly Input[],
  wanted: string,
  options: LoadOptions,
): Promise<Input[]> {
  const paired = (await unPairsAmong(inputs)).flat();
  const useful = options.file === undefined ? worthReading(inputs, options) : inputs;
  const telltales = telltaleWords(wanted);
  const entries: Entry[] = [];
  for (const input of withoutUnExtras(useful).filter((each) => !paired.includes(each))) {
    try {
      const own = isNamedHfd(input.name) ? await hfdEntries(input, wanted) : undefined;
      entries.push(
        ...(own ?? ((await mayName(input, telltales, options.encoding)) ? [{ input }] : [])),
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      entries.push({ input });
    }
  }
  const takesRates =
    options.needs === 'rates' && (options.shape ?? 'RR') === 'RR' && options.file === undefined;
  return [...(takesRates ? withoutOlder(entries) : entries).map(({ input }) => input), ...paired];
}
