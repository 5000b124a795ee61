import { alpha3OfNumber } from '../labels/country-names.js';
import { identityOfName } from '../populations.js';
import { matchPopulation } from '../selection/naming.js';
import type { UnRow, UnTable } from './table.js';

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

/**
 * The places of a table, each once, and whether their numbers are wanted. Groups of countries must
 * not pass for countries, so they are left out unless a population is sought or there is nothing else.
 */
export function wantedPlaces(
  rows: readonly UnRow[],
  wanted: string | undefined,
): { population: string; name: string; row: UnRow; isWanted: boolean }[] {
  const all = rows.map((row) => ({ ...placeOf(row), row }));
  const hasCountries = all.some(({ isGroup }) => !isGroup);
  // The UN lists some groups twice, under two numbers.
  const places = all.filter(
    ({ isGroup, name }, i) =>
      !isGroup ||
      ((wanted !== undefined || !hasCountries) &&
        all.findIndex((each) => each.name === name) === i),
  );
  const chosen = new Set(wanted === undefined ? places : matchPopulation(places, wanted).flat());
  return places.map((place) => {
    const { population, name, row } = place;
    return { population, name, row, isWanted: chosen.has(place) };
  });
}

/** Whether a table's numbers for places are the UN's, and not codes of its own. */
export function hasUnNumbers({ rows }: UnTable): boolean {
  const agreeing = rows.filter((row) => identityOfName(row.name) === placeOf(row).population);
  return agreeing.length > rows.length / 2;
}
