import type { Chart } from '../../charts/chart.js';
import { isOnMap, WorldMap, type MapShading } from '../../charts/map.js';
import { checkedRows, columnTitle, type ChartRows } from '../../charts/rows.js';
import { InputError } from '../../core/errors.js';
import { host } from '../../core/host.js';
import { listed } from '../../core/text.js';
import { identity, knownIdentity, nameOfCode } from '../../readers/populations.js';
import { loadAtlas } from './atlas.js';

/** Options of {@link worldMap}. */
export interface WorldMapOptions extends MapShading {
  /** The column of countries' codes or names. Default `population`. */
  population?: string;
  /** The column that the colours show. */
  value: string;
}

/**
 * A map of the world, with each country coloured by its value and small ones drawn as dots. Rows
 * that are not countries, or have no value, are left out.
 *
 * @example `await worldMap(world.tfrIn(2050), { value: 'tfr', breaks: [1.5, 2.1, 3], surface: world })`
 */
export async function worldMap(rows: ChartRows, options: WorldMapOptions): Promise<Chart> {
  const { population = 'population', value, breaks = [] }: Partial<WorldMapOptions> = options ?? {};
  if (!value)
    throw new InputError("A map needs a column to colour by: pass, say, { value: 'tfr' }.");
  if (!breaks.every((each, i) => each > (breaks[i - 1] ?? -Infinity))) {
    throw new InputError(`A map's breaks are ${breaks.join(', ')}: give ascending numbers.`);
  }
  const atlas = await loadAtlas();
  const named = checkedRows(rows, [population, value])
    .map((row) => ({ given: String(row[population]), value: row[value] as number }))
    .filter((row) => Number.isFinite(row.value));
  const places = named
    .map(({ given, value }) => ({ code: identity(given), name: nameOfCode(given) ?? given, value }))
    .filter(({ code }) => isOnMap(atlas, code));
  if (places.length === 0) {
    throw new InputError(
      `The map has nothing to draw: give countries' names or ISO codes in "${population}", and numbers in "${value}".`,
    );
  }
  const twice = places.find(({ code }, i) => places.findIndex((other) => other.code === code) < i);
  if (twice)
    throw new InputError(`The map's rows have ${twice.name} twice: keep one row a country.`);
  const unknown = named.map(({ given }) => given).filter((given) => !knownIdentity(given));
  if (unknown.length > 0) {
    host.onWarning(`These are not known as countries, and are not on the map: ${listed(unknown)}.`);
  }
  return new WorldMap(atlas, places, { valueTitle: columnTitle(value), ...options });
}
