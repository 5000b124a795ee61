import { alpha3OfNumber } from '../labels/country-names.js';
import { identityOfName } from '../populations.js';
import type { UnRow } from './table.js';

/** The UN numbers its regions and other groups of countries from here on. */
const FIRST_GROUP = 900;
const KOSOVO = 412;

/** What a row is about. */
export interface UnPlace {
  /** A country's ISO code, and otherwise the name. */
  population: string;
  name: string;
  /** It is a group of countries, such as the world. */
  isGroup: boolean;
}

/** The place of a row. */
export function placeOf({ code, name }: UnRow): UnPlace {
  if (code < FIRST_GROUP) {
    const iso = code === KOSOVO ? 'XKX' : alpha3OfNumber(code);
    return { population: iso ?? name, name, isGroup: false };
  }
  // Micronesia is a region as well as a country.
  const own = identityOfName(name) ? `${name} (region)` : name;
  return { population: own, name: own, isGroup: true };
}
