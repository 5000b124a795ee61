import { COUNTRIES } from './countries.generated.js';

/** The two ISO 3166 codes of a country. */
export interface IsoCodes {
  alpha2: string;
  alpha3: string;
}

const BY_CODE = new Map<string, IsoCodes>(
  COUNTRIES.flatMap(([alpha2, alpha3]) => [alpha2, alpha3].map((key) => [key, { alpha2, alpha3 }])),
);
const BY_NUMBER = new Map(COUNTRIES.map(([, alpha3, digits]) => [Number(digits), alpha3]));

/** The country with this ISO code of two or three capitals. */
export function isoCodesOf(code: string): IsoCodes | undefined {
  return BY_CODE.get(code);
}

/** The three-letter code of the country with this ISO number, which is also the UN's. */
export function alpha3OfNumber(number: number): string | undefined {
  return BY_NUMBER.get(number);
}

/** The three-letter code of each country, by the keys of its names in fifteen languages. */
export function countriesByKey(): Map<string, string> {
  return new Map(COUNTRIES.flatMap(([, alpha3, , ...keys]) => keys.map((key) => [key, alpha3])));
}
