// The tables of a web page, which many databases send under the ending .xls.
import { damaged } from '../files/archive.js';
import { TABLE_LIMITS, tooLarge } from '../limits.js';
import { NoTableError } from '../messages.js';
import { cellText, gridOf, type Grid } from './grid.js';
import { unescaped } from './markup.js';

/** With fewer numbers than one year of five-year age groups has, tables only lay out the page. */
const FEWEST_NUMBERS = 7;

// The library knows only XML's five names, and HTML's whole list would add 20 kB to a page.
const ACCENTS: Readonly<Record<string, string>> = {
  grave: '\u0300',
  acute: '\u0301',
  circ: '\u0302',
  tilde: '\u0303',
  uml: '\u0308',
  ring: '\u030a',
  caron: '\u030c',
  cedil: '\u0327',
};
const SIGNS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ...{ nbsp: ' ', thinsp: ' ', ensp: ' ', emsp: ' ', shy: '', hellip: '…', middot: '·' },
    ...{ ndash: '–', mdash: '—', minus: '−', le: '≤', ge: '≥', permil: '‰', rsquo: '’' },
    ...{ aelig: 'æ', AElig: 'Æ', oslash: 'ø', Oslash: 'Ø', szlig: 'ß', eth: 'ð', thorn: 'þ' },
  }),
);

export function looksLikeMarkup(text: string): boolean {
  return /^\s*<(?:!doctype|!--|\?xml|(?:html|head|body|table|meta|style|div)\b)/i.test(
    text.slice(0, 1000),
  );
}

/** The page without what is not shown, and with its named characters written out. */
function shownPart(html: string): string {
  return html
    .replace(/<!--[^]*?(?:-->|$)|<(script|style|title|comment)\b[^]*?(?:<\/\1>|$)/gi, '')
    .replace(/\s+|<br\b[^<>]*>/gi, ' ')
    .replace(/<sup\b[^<>]*> ?\(?(\d\d?)\)? ?<\/sup>/gi, (_, mark: string) =>
      // A footnote's mark must not become one more digit of a number.
      mark.replace(/\d/g, (digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)]),
    )
    .replace(/&([a-z])([a-z]{1,6});/gi, (whole, first: string, rest: string) =>
      Object.hasOwn(ACCENTS, rest)
        ? (first + ACCENTS[rest]).normalize()
        : (SIGNS.get(first + rest) ?? whole),
    );
}

function paragraphs(html: string): string[][] {
  return html
    .split(/<\/(?:p|div|h\d|tr|li)>/i)
    .map((part) => [cellText(unescaped(part.replace(/<[^<>]*>/g, '')))])
    .filter(([text]) => text !== '');
}

/** A page's tables and the text round them, one under another, as a spreadsheet program shows them. */
export async function htmlGrid(name: string, text: string): Promise<Grid> {
  if (text.length > TABLE_LIMITS.workbookBytes) throw tooLarge(name, TABLE_LIMITS.workbookBytes);
  const { fromHtml } = await import('./hucre.js');
  const parts = shownPart(text).split(/(?=<table\b)|(?<=<\/table>)/i);
  if (/^<table\b(?![^]*<\/table>$)/i.test(parts.at(-1)!) && !/<\/html>/i.test(text))
    throw damaged(name, 'its table has no end');
  const rows: string[][] = [];
  let [cells, numbers] = [0, 0];
  for (const part of parts) {
    // A table that holds another only lays out the page.
    const isTable = /^<table\b/i.test(part) && /<\/(?:table|html)> ?$/i.test(part);
    if (!isTable) {
      for (const row of paragraphs(part)) rows.push(row);
      continue;
    }
    try {
      const table = fromHtml(part, { typeInference: false, classes: false });
      rows.push([cellText(table.a11y?.summary)]);
      for (const row of table.rows) {
        if ((cells += row.length) > TABLE_LIMITS.values)
          throw tooLarge(name, TABLE_LIMITS.values, 'cells');
        rows.push(row.map(cellText));
        numbers += rows.at(-1)!.filter((cell) => /^\d[\d\s.,]*$/.test(cell)).length;
      }
    } catch (error) {
      throw damaged(name, error);
    }
  }
  if (numbers < FEWEST_NUMBERS) {
    throw new NoTableError(
      `${name} is a web page or XML, not a table: download the data again as CSV or .xlsx.`,
    );
  }
  return gridOf(rows);
}
