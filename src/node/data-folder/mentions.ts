// Whether a file could hold a population's table by age, judged by its words alone.
import { strFromU8, strToU8 } from 'fflate';
import { isCompoundFile, isZip, zipContents, zipMember } from '../../readers/files/archive.js';
import { decodeText } from '../../readers/files/decode.js';
import { cutDown, type Input } from '../../readers/files/inputs.js';
import { isProse } from '../../readers/files/prose.js';
import { folded, plain, quantityNamed, VALUE } from '../../readers/labels/vocabulary.js';
import { isAgeHeading, isYearHeading } from '../../readers/tables/columns.js';
import { namesTfr } from '../../readers/tables/tfr-columns.js';

const LARGEST_WORKBOOK = 2 ** 24;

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

/** The file, if it has one of a population's `telltales`. Eurostat's TSV is cut down to those rows. */
export async function ifMentioning(
  input: Input,
  telltales: RegExp,
  encoding?: string,
): Promise<Input | undefined> {
  const { bytes, digest } = await input.read();
  const text = textOf(input.name, bytes, encoding);
  // JSON and markup can spell letters with escapes.
  if (text === undefined || /\\u[\da-f]{4}|&#\w+;|&[a-z]{4,};(?<!&quot;|&apos;)/i.test(text))
    return input;
  const [header] = /^.{0,2000}/.exec(text)!;
  if (hasNoAges(header) || isProse(input.name, bytes)) return undefined;
  if (!isTelling(`${input.name} ${text}`, telltales)) return undefined;
  if (encoding || !/^freq,.*,geo\\TIME_PERIOD\t/.test(header)) return input;
  const rows = text
    .split('\n')
    .filter((row, i) => i === 0 || isTelling(row.slice(0, row.indexOf('\t')), telltales));
  return cutDown(input, strToU8(rows.join('\n')), digest);
}
