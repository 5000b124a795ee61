/** Arimo's letters by their width, in hundredths of the font size. */
const LETTERS_BY_WIDTH = {
  22: "'ijl’",
  28: ' !,./:;I[\\]ft|',
  33: '()-`r{}',
  39: '"*',
  50: 'Jcksvxyz^',
  56: '#$0123456789?L_abdeghnopqu–',
  58: '+<=>~−×',
  61: 'FTZ',
  67: '&ABEKPSVXY',
  72: 'CDHNRUw',
  78: 'GOQ',
  83: 'Mm',
  89: '%',
  102: 'W@—…',
};
const WIDTHS = new Map(
  Object.entries(LETTERS_BY_WIDTH).flatMap(([width, letters]) =>
    [...letters].map((letter) => [letter, Number(width) / 100]),
  ),
);
const BOLD_STRETCH = 1.1;

function letterWidth(letter: string): number {
  const known = WIDTHS.get(letter);
  if (known !== undefined) return known;
  if (/\p{Mark}/u.test(letter)) return 0;
  if (/\p{Lowercase}/u.test(letter)) return 0.6;
  return /\p{Uppercase}/u.test(letter) ? 0.8 : 1;
}

/** The width of some text in pixels. Where it cannot be exact, it errs on the wide side. */
export function textWidth(text: string, fontSize: number, bold = false): number {
  let width = 0;
  for (const letter of text.normalize('NFD')) width += letterWidth(letter);
  return width * fontSize * (bold ? BOLD_STRETCH : 1);
}

/** Breaks text at spaces into lines no wider than `width`. */
export function wrap(text: string, width: number, fontSize: number, bold = false): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length === 0 || textWidth(longer, fontSize, bold) > width) lines.push(word);
    else lines[lines.length - 1] = longer;
  }
  return lines;
}

/** "a, b and c". A long list ends with how many more there are. */
export function inProse(items: readonly (string | number)[], most = 8): string {
  const shown =
    items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown.join('');
}

/** A share as a percentage, such as "97.5%". */
export function percent(share: number): string {
  return `${+(100 * share).toPrecision(6)}%`;
}
