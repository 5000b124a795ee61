import { quoted } from '../../core/text.js';
import { range } from '../../numerics/vectors.js';
import { damaged } from '../files/archive.js';
import type { PxKeywords } from './px-keywords.js';

/** One dimension of a PC-Axis table. */
export interface PxVariable {
  name: string;
  labels: string[];
  /** The texts that stand for the labels before each row of numbers, if the file has KEYS. */
  keys?: string[];
}

/** The periods of a TIMEVAL: a list, or a span of years. Parts of years keep their letter, as in 2020Q1. */
function periodsOf([scale, ...items]: string[]): string[] {
  const unit = /^TLIST\((\w)/i.exec(scale)?.[1].toUpperCase();
  const periods = items.map((item) => item.replace(/\)$/, ''));
  if (unit !== 'A') return periods.map((item) => item.replace(/^\d{4}(?=\d)/, `$&${unit}`));
  const [, first, last] = /^(\d{4})-(\d{4})$/.exec(periods.join()) ?? [];
  return first && first <= last ? range(Number(first), Number(last)).map(String) : periods;
}

function labelsOf(keywords: PxKeywords, name: string, language?: string): string[] | undefined {
  const codes = keywords.get('CODES', language, name);
  const time = keywords.get('TIMEVAL', language, name);
  const values = keywords.get('VALUES', language, name) ?? (time && periodsOf(time)) ?? codes;
  const counts = new Map<string, number>();
  for (const value of values ?? []) counts.set(value, (counts.get(value) ?? 0) + 1);
  const isContents = keywords.get('CONTVARIABLE', language)?.[0] === name;
  // Codes are often mere positions, which would pass for ages, so they only part labels that repeat.
  return values?.map((value, i) => {
    const unit = isContents ? keywords.get('UNITS', language, value)?.[0] : undefined;
    const label = counts.get(value)! > 1 && codes?.[i] ? `${value} (${codes[i]})` : value;
    return unit && !value.toLowerCase().includes(unit.toLowerCase()) ? `${label}, ${unit}` : label;
  });
}

const namesOf = (keywords: PxKeywords, language?: string): string[] =>
  ['STUB', 'HEADING'].flatMap((side) => keywords.get(side, language) ?? []).filter(Boolean);

/**
 * The variables, slowest first. They are in English if the file has all of them so, since more of
 * its words are known; `language` is then its code, unless it is the file's first language.
 */
export function pxVariables(
  file: string,
  keywords: PxKeywords,
): { variables: PxVariable[]; language?: string } {
  const variables = namesOf(keywords).map((name): PxVariable => {
    const labels = labelsOf(keywords, name);
    if (!labels?.length) throw damaged(file, `${quoted(name)} has no VALUES`);
    const kind = keywords.get('KEYS', undefined, name)?.[0];
    return {
      name,
      labels,
      keys: kind ? (keywords.get(kind, undefined, name) ?? labels) : undefined,
    };
  });
  if (variables.length === 0) throw damaged(file, 'it has no STUB or HEADING');
  const language = keywords.get('LANGUAGES')?.find((code) => /^en\b/i.test(code));
  const english = namesOf(keywords, language).map((name, i) => ({
    name,
    labels: labelsOf(keywords, name, language) ?? [],
    keys: variables[i]?.keys,
  }));
  const isWhole =
    english.length === variables.length &&
    english.every(({ labels }, i) => labels.length === variables[i].labels.length);
  return isWhole ? { variables: english, language } : { variables };
}
