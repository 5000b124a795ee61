import type { AgeGroup } from '../../demography/split-ages.js';
import { anyOf, folded, plain, SUMMARY, TOTAL } from './vocabulary.js';

/** The `to` of a group with no upper end. One with no lower end is `from` 0. */
export const OPEN = 127;

const BELOW =
  anyOf(`lt, under, below, less, younger than, moins de, avant, meno di, sotto, menos de, menor*, unter,
  junger als, jonger dan, onder, yngre an, alle, ponizej, pod, mene nez, sub, моложе, младше, до, κατω`);
const UP_TO =
  anyOf(`le, up to, to, jusqu*, fino, hasta, ate, bis, tot, do, under, less, younger, below, moins, meno, menos,
  junger, weniger, jonger, yngre, mniej, mene, mladsi, моложе, младше`);
const ABOVE =
  anyOf(`gt, over, above, more than, older than, plus de, oltre, piu di, mas de, mayor* de, mais de, uber,
  alter als, ouder dan, yli, powyzej, nad, peste, старше`);
const AND_OVER =
  anyOf(`ge, p, over, above, more, older, up, plus, oltre, piu, mas, mais, alter, mehr, daruber, ouder, meer, aldre,
  eldre, derover, mer, yli, wiecej, vice, viac, starsi, peste, felett, старше, более, ανω`);
const EXCLUSIVE_END = anyOf('under, unter, less, moins, menos, meno');
const FOOTNOTE = /(?<=[\d\p{L}+] ?)(?:\(\w{1,2}\)|\[[^\]]{1,12}\]|[*†]+)$|(?<=[\d\p{L}+]) \d\)$/u;
const MOST_WORDS = 7;

/** Whether a label marks a row of all ages, or a summary such as the TFR. */
export function isSummaryLabel(label: string): boolean {
  // "Alle 15" is Finnish for "under 15", and "15 tot 20" is Dutch for "15 to 20".
  const words = plain(label).replace(/^alle (?=\d+(?: \D*)?$)|(?:^| )tot (?=\d|en met)/, ' ');
  return TOTAL.test(words) || SUMMARY.test(words);
}

function singleOrOpen(before: string, age: number, after: string): AgeGroup {
  const [lead, tail] = [plain(before), plain(after)];
  const upTo = (to: number): AgeGroup => ({ from: 0, to });
  if (/<=|≤/.test(before)) return upTo(age);
  if (/>=|≥/.test(before) || /\+/.test(before + after)) return { from: age, to: OPEN };
  if (before.includes('<') || BELOW.test(lead)) return upTo(age - 1);
  if (before.includes('>') || ABOVE.test(lead)) return { from: age + 1, to: OPEN };
  if (before.trim() === '-' || UP_TO.test(lead) || UP_TO.test(tail)) return upTo(age);
  if (/(?:^| )(?:ge|ab|from|vanaf)$/.test(lead)) return { from: age, to: OPEN };
  if (AND_OVER.test(tail)) return { from: age, to: OPEN };
  // The HFD's "12-" is open below, and a Nordic "50-" is open above.
  if (/^ ?-(?: |$)/.test(after)) return age < 25 ? upTo(age) : { from: age, to: OPEN };
  return { from: age, to: age };
}

function closedGroup([before, first, between, last, after]: string[]): AgeGroup | undefined {
  let [from, to] = [Number(first), Number(last)];
  // Interval notation, as R's cut() and pandas write it: [15,20) or (14,19].
  if (between.trim() === ',' || between.trim() === ';') {
    if (!/[[(]/.test(before)) return undefined;
    if (before.includes('(')) from++;
    if (after.includes(')')) to--;
  } else if (between === '.' && !/\p{L}/u.test(before)) return undefined;
  else if (between.includes('<') || EXCLUSIVE_END.test(plain(between))) to--;
  return from <= to && to < OPEN ? { from, to } : undefined;
}

/** Reads "15", "15 anni", "moins de 15 ans", "Y_GE50", "49+", "15–19" and their like. */
export function parseAge(label: string): AgeGroup | undefined {
  if (label.length > 80 || isSummaryLabel(label)) return undefined;
  const text = folded(label)
    .replace(FOOTNOTE, '')
    .replace(/^(\d+)[.,](?:0+|50*)$/, '$1')
    // A spreadsheet takes "10-14" for a date.
    .replace(/^(?:o[ck]t\S?-14|14-o[ck]t\S?)$/, '10-14');
  const parts = text.split(/(\d+)/);
  if (plain(text).split(' ').length > MOST_WORDS || /^\d+\)|:.*\d{4}|%/.test(text))
    return undefined;
  if (parts.length === 5) return closedGroup(parts);
  if (
    parts.length !== 3 ||
    Number(parts[1]) >= OPEN - 1 ||
    /[.,]$/.test(parts[0].replace(/\p{L}\.+/u, ''))
  )
    return undefined;
  const group = singleOrOpen(parts[0], Number(parts[1]), parts[2]);
  return group.to >= 0 ? group : undefined;
}

/** A group as people write it. */
export function ageLabel({ from, to }: AgeGroup): string {
  if (from === to) return String(from);
  if (to === OPEN) return `${from}+`;
  return from === 0 ? `${to} and under` : `${from}–${to}`;
}
