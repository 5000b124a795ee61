// Whether a table's numbers are rates, births or women. The words nearest to them count most, and
// where the words allow both rates and counts, fractions are rates and whole numbers are not.
import { quoted } from '../../core/text.js';
import * as words from '../labels/vocabulary.js';
import { NoTableError } from '../messages.js';
import type { LoadOptions } from '../options.js';
import type { Layout } from './layout.js';
import { areWhole, HEADING, type Slice, type Traits } from './slice.js';
import type { ValueColumn } from './value-column.js';

/** What the words say that some numbers are. */
export type Meaning = Pick<Traits, 'quantity' | 'orRates'>;

/** No population has had a higher rate, even per 10,000 women. */
const HIGHEST_RATE = 5000;
const MOTHERS = words.anyOf('mothers?, maternal, mere, madre, mae, mutter, moeder, matki');

/** The lines of a title that may say what the numbers are. Whose age is meant says nothing of that. */
function tellingLines(title: readonly string[]): string[] {
  return title
    .filter((line) => !/^\W*(?:source|quelle|fonte|fuente|bron)\b/i.test(line))
    .map((line) => line.replace(/age of (?:the )?wom[ae]n|wom[ae]n'?s age/gi, ''));
}

const namesRates = (text: string): boolean => words.quantityNamed(text) === 'rates';

function meaningOfTitle(lines: readonly string[], isCount: boolean): Meaning {
  const said = lines.map(words.quantityNamed);
  if (!said.includes('rates'))
    return { quantity: said.includes('births') ? 'births' : said.find(Boolean) };
  const hasBirths = lines.some(words.namesBirths);
  if (isCount) return { quantity: hasBirths ? 'births' : undefined, orRates: true };
  const isCertain =
    lines.some(words.statedPer) ||
    (!hasBirths && !lines.filter(namesRates).every(words.allowsCounts));
  return isCertain ? { quantity: 'rates' } : { orRates: true };
}

/** What a column's own words, and then the title and the file's name, say of its numbers. */
export function meaningInWords(
  column: ValueColumn,
  own: readonly string[],
  { title, keys }: Layout,
  file: string,
): Meaning {
  const lines = tellingLines(title);
  const nearest = own.find(
    (text) => words.quantityNamed(text) && (text !== column.heading || column.quantity),
  );
  const quantity =
    column.quantity ?? (nearest === undefined ? undefined : words.quantityNamed(nearest));
  if (quantity === 'rates') {
    const isVague = !column.isNamed && own.filter(namesRates).every(words.allowsCounts);
    return isVague && ![...own, ...lines].some(words.statedPer) ? { orRates: true } : { quantity };
  }
  if (quantity)
    return { quantity, orRates: !column.isNamed && [...own, ...lines].some(namesRates) };
  const isCount = own.some((text) => words.COUNT.test(words.plain(text)));
  const titled = meaningOfTitle(lines, isCount);
  if (titled.quantity || titled.orRates) return titled;
  const named = meaningOfTitle([file], isCount);
  // What is counted by the age of mothers is their births.
  const areBirths =
    !named.quantity && isCount && MOTHERS.test(words.plain(keys.age?.heading ?? ''));
  return areBirths ? { quantity: 'births', orRates: true } : named;
}

/** A label's words, without those that name a sex. */
function withoutSex(label: string): string {
  const all = words.plain(label).split(' ');
  return all.filter((word) => !words.sexNamed(word)).join(' ');
}

/** "Female" names no exposure where "Male" stands in the same place over other numbers. */
function matchSexes(slices: readonly Slice[]): void {
  const male = slices.find(({ sex, quantity }) => sex === 'male' && quantity !== 'exposure');
  const [heading, label] =
    [...(male?.labels ?? [])].find(([, text]) => words.sexNamed(text) === 'male') ?? [];
  if (heading === undefined) return;
  for (const slice of slices) {
    const own = slice.labels.get(heading) ?? '';
    if (
      slice.sex === 'female' &&
      slice.quantity === 'exposure' &&
      withoutSex(own) === withoutSex(label!)
    )
      slice.quantity = male!.quantity;
  }
}

/** Lets the numbers decide where the words allowed both rates and counts. */
export function settleMeanings(slices: readonly Slice[]): void {
  matchSexes(slices);
  const isAlone = new Set(slices.map(({ quantity }) => quantity)).size === 1;
  const groups = new Map<string, Slice[]>();
  for (const slice of slices) {
    if (!slice.orRates || (slice.quantity && !isAlone) || slice.inThousands) continue;
    const key = slice.labels.get(HEADING) ?? '';
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(slice);
  }
  for (const group of groups.values()) {
    if (areWhole(group) || group.some(({ values }) => values.some((value) => value > HIGHEST_RATE)))
      continue;
    for (const slice of group) slice.quantity = 'rates';
  }
}

/** Refuses a table whose title or headings show numbers that could pass for rates, but are not. */
export function requireLevels(
  place: string,
  { title, values }: Layout,
  options: LoadOptions,
): void {
  const speaksOf = (list: RegExp) => (text: string) => list.test(words.plain(text));
  const headings = values.map(({ heading }) => heading);
  const conditional =
    title.slice(0, 3).find(speaksOf(words.CONDITIONAL)) ??
    (headings.every(speaksOf(words.CONDITIONAL)) ? headings[0] : undefined);
  if (conditional) {
    throw new NoTableError(
      `${place} holds conditional rates by birth order (${quoted(conditional)}), which do not add up to a TFR: give rates per woman of any parity, such as the HFD's asfr files.`,
    );
  }
  if (options.values || options.per || values.some(({ quantity }) => quantity)) return;
  const shares = title.slice(0, 3).find(speaksOf(words.SHARES));
  const whole = title.join(' ');
  const isOther = words.isOfOtherEvents(whole) && words.quantityNamed(whole) !== 'exposure';
  const line = shares ?? (isOther ? title.slice(0, 3).find(words.isOfOtherEvents) : undefined);
  if (!line) return;
  throw new NoTableError(
    `${place} seems to hold ${shares ? 'shares or running totals' : 'events other than births'} (${quoted(line)}): give a table of rates or births, or correct the title if it is one.`,
  );
}
