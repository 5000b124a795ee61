import type { AgeGroup } from '../../demography/split-ages.js';
import { AGE, anyOf, folded, isTotal, plain, SUMMARY, TFR, TOTAL, YEAR } from './vocabulary.js';

/** The `to` of a group with no upper end. One with no lower end is `from` 0. */
export const OPEN = 127;

const BELOW =
  anyOf(`lt, under, below, less, younger than, moins de, avant, meno di, sotto, menos de, menor*, unter,
  junger als, jonger dan, onder, yngre an, alle, ponizej, pod, mene nez, sub, моложе, младше, до, κατω, kurang dari`);
const UP_TO =
  anyOf(`le, up to, to, jusqu*, fino, hasta, ate, bis, tot, do, under, less, younger, below, moins, meno, menos,
  junger, weniger, jonger, yngre, mniej, mene, mladsi, моложе, младше, 以下, 이하`);
const SHORT_OF = anyOf('未満, 未滿, 未满, 미만');
const ABOVE =
  anyOf(`gt, over, above, more than, older than, plus de, oltre, piu di, mas de, mayor* de, mais de, uber,
  alter als, ouder dan, yli, powyzej, nad, peste, старше`);
const AND_OVER =
  anyOf(`ge, p, over, above, more, older, up, plus, oltre, piu, mas, mais, alter, mehr, daruber, ouder, meer, aldre,
  eldre, derover, mer, yli, wiecej, vice, viac, starsi, peste, felett, старше, более, ανω, uzeri, 以上, 이상`);
const EXCLUSIVE_END = anyOf('under, unter, less, moins, menos, meno');
const FOOTNOTE =
  /(?<=[\d\p{L}+] ?)(?:\(\w{1,2}\)|\[[^\]]{1,12}\]|[*†]+)$|(?<=[\d\p{L}+]) \d\)$|(?<=[1-9]\d)(?<=\D.*)(?: \d(?:, ?\d)*\/?)$|(?<=[1-9]\d\D*[\p{L}+]) ?\d(?:, ?\d)*\/?$/u;
/** Numbers in a label that are not ages: "per 1,000", a year, a date, a table's number or a birth order. */
const OTHER_NUMBERS =
  /(?<!\d)(?:10{0,2}[,. ]?000|100|31(?=\.? ?(?:de )?d[ei][cz])|(?:19|20)\d\d|\d(?:\.\d)*)(?!\d)/g;
/** Words that belong to an age, and so say nothing of what is counted. */
const OF_AGES = [AGE, YEAR, BELOW, UP_TO, SHORT_OF, ABOVE, AND_OVER]
  .map(({ source }) => source)
  .join('|');
const JOINING = anyOf(
  'aged, old, and, or, than, of, from, et, ou, de, und, bis, ans, [a-z], 세, 歳, 岁, 歲',
);
const MOST_WORDS = 7;

/** An age group, and what else its label says. */
export interface AgeLabel extends AgeGroup {
  /** The label's other words, such as "fertility rate females". */
  rest: string;
}

/** Whether a label marks a row of all ages, or a summary such as the TFR. */
export function isSummaryLabel(label: string): boolean {
  // "Alle 15" is Finnish for "under 15", and "15 tot 20" is Dutch for "15 to 20".
  const words = plain(label).replace(/^alle (?=\d+(?: \D*)?$)|(?:^| )tot (?=\d|en met)/, ' ');
  return TOTAL.test(words) || SUMMARY.test(words) || TFR.test(words);
}

/** What the table itself says of all ages together. */
export type SummaryKind = 'tfr' | 'total';

const NOT_THE_TFR = anyOf(
  'adj*, tempo, wanted, marital, males?, men, change, variation, lower, upper, first, order',
);

/** The summary that a label stands for, if it is one by which a reading can be checked. */
export function summaryNamed(label: string): SummaryKind | undefined {
  const words = plain(label);
  if (TFR.test(words)) return NOT_THE_TFR.test(words) || label.includes('%') ? undefined : 'tfr';
  const isOfAllAges = !/\d\d/.test(words) && words.split(' ').length <= 3 && !SUMMARY.test(words);
  return isOfAllAges && isTotal(label) ? 'total' : undefined;
}

function singleOrOpen(before: string, age: number, after: string): AgeGroup {
  // Only the nearest words bear on the age: "births to mothers aged 15" is not "to 15".
  const lead = plain(before)
    .replace(/(?:the )?age(?: of)?$|l age de$/, '')
    .trim()
    .split(' ')
    .slice(-2)
    .join(' ');
  const tail = plain(after.replace(/[,;(:].*| - .*/, ''))
    .split(' ')
    .slice(0, 4)
    .join(' ');
  const upTo = (to: number): AgeGroup => ({ from: 0, to });
  if (/<=|≤/.test(before)) return upTo(age);
  if (/>=|≥/.test(before) || /\+/.test(before + after)) return { from: age, to: OPEN };
  if (before.includes('<') || BELOW.test(lead) || SHORT_OF.test(tail)) return upTo(age - 1);
  if (before.includes('>') || ABOVE.test(lead)) return { from: age + 1, to: OPEN };
  if (/^[-~〜]$/.test(before.trim()) || UP_TO.test(lead) || UP_TO.test(tail)) return upTo(age);
  if (/(?:^| )(?:ge|ab|from|vanaf)$/.test(lead)) return { from: age, to: OPEN };
  if (AND_OVER.test(tail)) return { from: age, to: OPEN };
  // The HFD's "12-" is open below, and a Nordic "50-" is open above.
  if (/^ ?-$|^ ?- (?!.*:)|^\p{L}?[~〜]$/u.test(after))
    return age < 25 ? upTo(age) : { from: age, to: OPEN };
  return { from: age, to: age };
}

function closedGroup([before, first, between, last, after]: string[]): AgeGroup | undefined {
  let [from, to] = [Number(first), Number(last)];
  // In "order 1, age 15" the first number is not an age.
  if (AGE.test(plain(between)) && from < 10) return undefined;
  // Interval notation, as R's cut() and pandas write it: [15,20) or (14,19].
  if (between.trim() === ',' || between.trim() === ';') {
    if (!/[[(]/.test(before)) return undefined;
    if (before.includes('(')) from++;
    if (after.includes(')')) to--;
  } else if (between === '.' && !/\p{L}/u.test(before)) return undefined;
  else if (between.includes('<') || EXCLUSIVE_END.test(plain(between))) to--;
  return from <= to && to < OPEN ? { from, to } : undefined;
}

function groupOf(parts: string[]): AgeGroup | undefined {
  if (parts.length === 5) return closedGroup(parts);
  if (parts.length !== 3 || /[.,]$/.test(parts[0].replace(/\p{L}\.+/u, ''))) return undefined;
  const age = Number(parts[1]);
  if (age < OPEN - 1) {
    const group = singleOrOpen(parts[0], age, parts[2]);
    return group.to >= 0 ? group : undefined;
  }
  // "Under 201" is "Under 20" with a footnote whose raised digit was lost.
  const isFootnoted = age < 260 && BELOW.test(plain(parts[0]));
  return isFootnoted ? { from: 0, to: Math.floor(age / 10) - 1 } : undefined;
}

/** Reads "15", "15 anni", "moins de 15 ans", "Y_GE50", "49+", "15–19" and their like. */
export function parseAge(label: string): AgeGroup | undefined {
  if (label.length > 80 || isSummaryLabel(label)) return undefined;
  const text = folded(label)
    .replace(/^\d(?:\.\d+)?e\+?0?1$/, (power) => String(Number(power)))
    .replace(/^(\d+)[.,](?:0+|50*)$/, '$1')
    .replace(FOOTNOTE, '')
    // A spreadsheet takes "10-14" for a date.
    .replace(/^(?:o[ck]t\S?-14|14-o[ck]t\S?)$/, '10-14');
  if (plain(text).split(' ').length > MOST_WORDS || /^\d+\)|:.*\d{4}|%/.test(text))
    return undefined;
  return groupOf(text.split(/(\d+)/));
}

/** The one age group of childbearing that a longer label speaks of. */
function ageWithin(label: string): AgeGroup | undefined {
  const words = plain(label);
  if (SUMMARY.test(words) || TFR.test(words) || words.split(' ').length < 4) return undefined;
  const group = groupOf(folded(label).replace(OTHER_NUMBERS, '').split(/(\d+)/));
  if (!group) return undefined;
  const isTail = group.from === 0 ? group.to < 25 : group.to === OPEN && group.from >= 30;
  return isTail || group.to - group.from < 15 ? group : undefined;
}

/** Reads a label's ages, and keeps its other words. */
export type AgeReader = (label: string) => AgeLabel | undefined;

/**
 * The reader of a row or column of labels, which may have their ages inside longer text or codes.
 * "2024" is ages 20 to 24 only beside "2529" and "3034".
 */
export function ageReader(labels: Iterable<string>): AgeReader {
  const all = [...labels];
  const areCodes = [/(?<!\d)2529(?!\d)/, /(?<!\d)3034(?!\d)/].every((code) =>
    all.some((label) => code.test(label)),
  );
  return (written) => {
    const label = areCodes
      ? written.replace(/(?<!\d)(\d\d)(\d\d)(?!\d)/, (code, from: string, to: string) =>
          to === '99' ? ` ${from}+ ` : from < to ? ` ${from}-${to} ` : code,
        )
      : written;
    const group =
      /\d/.test(label) && label.length < 300 ? (parseAge(label) ?? ageWithin(label)) : undefined;
    return group && { ...group, rest: /\p{L}/u.test(label) ? otherWords(label) : '' };
  };
}

function otherWords(label: string): string {
  const words = plain(label.replace(/(?<![\d,.])\d\d(?![,. ]?\d{3}|\d)/g, ' '));
  return words
    .replace(new RegExp(`${OF_AGES}|${JOINING.source}`, 'g'), ' ')
    .replace(/ +/g, ' ')
    .trim()
    .normalize();
}

/** A group as people write it. */
export function ageLabel({ from, to }: AgeGroup): string {
  if (from === to) return String(from);
  if (to === OPEN) return `${from}+`;
  return from === 0 ? `${to} and under` : `${from}–${to}`;
}
