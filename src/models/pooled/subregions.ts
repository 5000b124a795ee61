import type { Surface } from '../../demography/surface.js';
import { knownIdentity } from '../../readers/populations.js';
import { SUBREGIONS } from './subregions.generated.js';

export const SUBREGION_COUNT = SUBREGIONS.length;

/** The position of a country's UN subregion, or −1 for a population that is no known country. */
export function subregionOf({ population, name }: Surface): number {
  const code = knownIdentity(population) ?? knownIdentity(name);
  return code === undefined ? -1 : SUBREGIONS.findIndex((codes) => codes.includes(code));
}
