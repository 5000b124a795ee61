import { strFromU8, strToU8 } from 'fflate';
import { beginsWith } from '../../core/bytes.js';
import { InputError } from '../../core/errors.js';
import { quoted } from '../../core/text.js';
import { isKnownWord } from '../labels/vocabulary.js';
import { NoTableError } from '../messages.js';

/** Tried in this order on text that is not Unicode. */
const CODE_PAGES = [
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'windows-1253',
  'windows-1257',
  'macintosh',
];
/** These have two bytes to a letter. Any text could be theirs, so only known words prove one. */
const EAST_ASIAN_PAGES = ['euc-kr', 'shift_jis', 'gb18030', 'big5'];
const SAMPLE_BYTES = 16_384;
/** The letters of MS-DOS's Western code page, from byte 128 on. No TextDecoder has it. */
const DOS_LETTERS = 'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑ';

/** Files that people mistake for tables that can be read, by how they begin. */
const OTHER_FORMATS: readonly [RegExp, string][] = [
  [/^<stata_dta>/, 'a Stata data set: write it with "export delimited"'],
  [/^(?:RD[AX]\d\n|X\n\0\0)/, 'an R data file: write it with write.csv()'],
  [/^(?:PAR1|ARROW1)/, 'a Parquet or Arrow file: write it as CSV'],
  [/^%PDF/, 'a PDF: get the table as CSV or .xlsx'],
];

function decodeAs(encoding: string, bytes: Uint8Array): string {
  if (encoding === 'dos') {
    return latin1(bytes).replace(/[\x80-\xa5]/g, (byte) => DOS_LETTERS[byte.charCodeAt(0) - 0x80]);
  }
  if (encoding.startsWith('utf-32')) {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const units = Uint16Array.from({ length: bytes.length >> 2 }, (_, i) =>
      view.getUint32(4 * i, encoding === 'utf-32le'),
    );
    return new TextDecoder('utf-16le').decode(units);
  }
  // Without `stream`, some versions of Node read windows-1252 as Latin-1, and lose its dashes.
  return new TextDecoder(encoding).decode(bytes, { stream: encoding !== 'utf-8' });
}

/** Each byte as one character. */
function latin1(bytes: Uint8Array): string {
  return strFromU8(bytes, true);
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

function unicodeEncoding(bytes: Uint8Array): string | undefined {
  if (beginsWith(bytes, [0xff, 0xfe, 0, 0])) return 'utf-32le';
  if (beginsWith(bytes, [0, 0, 0xfe, 0xff])) return 'utf-32be';
  if (beginsWith(bytes, [0xff, 0xfe])) return 'utf-16le';
  if (beginsWith(bytes, [0xfe, 0xff])) return 'utf-16be';
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  if (zeros[1] > sample.length / 4) return 'utf-16le';
  if (zeros[0] > sample.length / 4) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : undefined;
}

/** The code page that a PC-Axis file, a web page or XML states for itself. */
function declaredEncoding(bytes: Uint8Array): string | undefined {
  const start = latin1(bytes.subarray(0, SAMPLE_BYTES));
  const label = /(?:^CODEPAGE|<meta[^<>]*charset|<\?xml[^<>]*encoding)\s*=\s*["']?([\w-]+)/im.exec(
    start,
  )?.[1];
  if (label === undefined) {
    // PC-Axis means DOS by saying nothing, but so do many files in Windows's letters.
    const isDos =
      /^MATRIX=/m.test(start) && !/^CHARSET="ANSI"/im.test(start) && !/[\xe4-\xff]/.test(start);
    return isDos ? 'dos' : undefined;
  }
  try {
    const { encoding } = new TextDecoder(label);
    // Only bytes that are not Unicode get here, whatever they claim.
    return encoding.startsWith('utf') ? undefined : encoding;
  } catch {
    return undefined;
  }
}

/** The code page under which most words outside ASCII are words of our subject. */
function likeliestCodePage(bytes: Uint8Array): string {
  const pages = [...CODE_PAGES, ...EAST_ASIAN_PAGES];
  const scores = pages.map((page) => {
    const words = [...new Set(decodeAs(page, bytes.subarray(0, SAMPLE_BYTES)).match(/\p{L}+/gu))];
    // No word of a Latin alphabet is made of accented letters alone.
    const isCyrillic = words.some((word) => /^\p{Script=Cyrillic}{4,}$/u.test(word));
    return (
      words.filter((word) => /\P{ASCII}/u.test(word) && isKnownWord(word)).length +
      (isCyrillic ? 0.5 : 0)
    );
  });
  return pages[scores.indexOf(Math.max(...scores))];
}

/** UTF-8 into which an editor has put a few Latin-1 letters, or undefined if most of it is not UTF-8. */
function mendedUtf8(bytes: Uint8Array): string | undefined {
  const sequences =
    /(?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}){1,100}/g;
  const sample = latin1(bytes.subarray(0, SAMPLE_BYTES));
  const highBytes = (text: string): number => text.match(/[\x80-\xff]/g)?.length ?? 0;
  if (4 * highBytes(sample.replace(sequences, '')) >= highBytes(sample)) return undefined;
  return latin1(bytes).replace(sequences, (run) => strFromU8(strToU8(run, true)));
}

/** A file's text. `guessed` names the code page where the bytes did not settle the encoding. */
export function decodeText(
  name: string,
  bytes: Uint8Array,
  encoding?: string,
): { text: string; guessed?: string } {
  const start = latin1(bytes.subarray(0, 200));
  const other = OTHER_FORMATS.find(([signature]) => signature.test(start));
  if (other) throw new NoTableError(`${name} is ${other[1]}.`);
  if (encoding !== undefined) {
    try {
      new TextDecoder(encoding);
    } catch {
      throw new InputError(
        `The encoding ${quoted(encoding)} is unknown: give one such as utf-8 or windows-1250.`,
      );
    }
  }
  const certain = encoding ?? unicodeEncoding(bytes) ?? declaredEncoding(bytes);
  const mended = certain ? undefined : mendedUtf8(bytes);
  const guessed = certain || mended ? undefined : likeliestCodePage(bytes);
  // Old programs pad text with zeros, and end a file with Ctrl-Z.
  const text = (mended ?? decodeAs(certain ?? guessed!, bytes)).replaceAll('\0', '');
  const sample = text.slice(0, SAMPLE_BYTES);
  if ((sample.match(/(?!\s)\p{Cc}/gu)?.length ?? 0) > 1 + sample.length / 20) {
    throw new NoTableError(
      `${name} is not text, a workbook or a zip: save the table as CSV or .xlsx.`,
    );
  }
  return { text: text.endsWith('\x1a') ? text.slice(0, -1) : text, guessed };
}
