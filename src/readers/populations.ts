import type { Surface } from '../demography/surface.js';
import { countriesByKey, isoCodesOf } from './labels/country-names.js';
import { plain } from './labels/vocabulary.js';

/** The HFD's, Eurostat's and the UN's codes that are not ISO's: each one's name and, for a country, its ISO code. */
const OWN_CODES = new Map<string, readonly [name: string, iso?: string]>([
  ['FRATNP', ['France', 'FRA']],
  ['DEUTNP', ['Germany', 'DEU']],
  ['DEUTW', ['West Germany']],
  ['DEUTE', ['East Germany']],
  ['GBR_NP', ['United Kingdom', 'GBR']],
  ['GBRTENW', ['England and Wales']],
  ['GBR_SCO', ['Scotland']],
  ['GBR_NIR', ['Northern Ireland']],
  ['UK', ['United Kingdom', 'GBR']],
  ['EL', ['Greece', 'GRC']],
  ['XKX', ['Kosovo', 'XKK']],
  ['FX', ['Metropolitan France']],
  ['DE_TOT', ['Germany including the former GDR']],
]);

let englishNames: Intl.DisplayNames | undefined;
const SHORT_FORMS = new Map([
  ['rep', 'republic'],
  ['dem', 'democratic'],
  ['st', 'saint'],
]);
let codesByName: Map<string, string> | undefined;

function nameKey(name: string): string {
  return plain(name.replace('&', ' and ').toLowerCase()).replace(/^the /, '');
}

/**
 * The same for "Korea, South" and "South Korea", and for "Congo, Dem. Rep." and its full name.
 * After a change here, run scripts/list-countries.js.
 */
export function keyInAnyOrder(name: string): string {
  if (/^[A-Z][a-z]{3,}$/.test(name)) return name.toLowerCase();
  const words = nameKey(name)
    .split(' ')
    .filter((word) => word !== 'of' && word !== 'the');
  return words
    .map((word) => SHORT_FORMS.get(word) ?? word)
    .sort()
    .join(' ');
}

function allNames(): Map<string, string> {
  const codes = countriesByKey();
  for (const [code, [name, country]] of OWN_CODES) codes.set(keyInAnyOrder(name), country ?? code);
  return codes;
}

function identityOfCode(code: string): string | undefined {
  const own = OWN_CODES.get(code);
  if (own) return own[1] ?? code;
  return isoCodesOf(code)?.alpha3;
}

/** The identity of a known name. It may be given in two languages, as in "Egypt - Égypte". */
export function identityOfName(name: string): string | undefined {
  codesByName ??= allNames();
  const [first, second] = name
    .split(/ [-/] /, 2)
    .map((part) => codesByName!.get(keyInAnyOrder(part)));
  return codesByName.get(keyInAnyOrder(name)) ?? (first === second ? first : undefined);
}

/** The one code that all of a known population's codes and names share: "IT" and "Italia" give ITA. */
export function knownIdentity(text: string): string | undefined {
  return identityOfCode(text.trim().toUpperCase()) ?? identityOfName(text);
}

/** What two spellings of one population have in common, be it known or not. */
export function identity(text: string): string {
  return knownIdentity(text) ?? (nameKey(text) || text);
}

/** A surface's identity. Its name outranks its code, which may only look like one of ISO's. */
export function identityOfSurface({ population, name }: Surface): string {
  return identityOfName(name) ?? identity(population);
}

/** The English name of a known code. */
export function nameOfCode(code: string): string | undefined {
  const own = OWN_CODES.get(code);
  if (own || !identityOfCode(code)) return own?.[0];
  englishNames ??= new Intl.DisplayNames('en', { type: 'region' });
  return englishNames.of(isoCodesOf(code)!.alpha2);
}

/** The HFD's code for a known population, which is ISO's with a few exceptions. */
export function hfdCodeOf(text: string): string | undefined {
  const known = knownIdentity(text);
  return (
    [...OWN_CODES].find(
      ([code, [, country]]) => code.length > 3 && country && country === known,
    )?.[0] ?? known
  );
}

/** Matches folded text that has a word of each way to write a population. Others may match too. */
export function telltaleWords(wanted: string): RegExp {
  const key = identity(wanted);
  codesByName ??= allNames();
  const names = [...codesByName].flatMap(([name, code]) => (code === key ? name : []));
  const codes = [...OWN_CODES.keys(), key, isoCodesOf(key)?.alpha2 ?? key].filter(
    (code) => identityOfCode(code) === key,
  );
  const optional = new Set([...SHORT_FORMS.values(), 'and']);
  const longestWord = (text: string): string =>
    (nameKey(text).match(/\p{L}+/gu) ?? [])
      .filter((word) => !optional.has(word))
      .reduce((longest, word) => (word.length > longest.length ? word : longest), '');
  const words = new Set([wanted, ...names, ...codes].map(longestWord));
  const patterns = [...words].map((word) =>
    /^[a-z]+$/.test(word) ? `(?<![a-z])${word}(?![a-z])` : word,
  );
  return new RegExp(patterns.join('|'), 'i');
}
