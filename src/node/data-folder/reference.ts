import type { Surface } from '../../demography/surface.js';
import { NoSeriesError } from '../../readers/messages.js';
import { knownIdentity } from '../../readers/populations.js';
import { bestOfEach } from '../../readers/selection/findings.js';
import { searchDataFolder } from './load.js';

/** Eurostat's unions and second definitions of a country would count the same women twice. */
function isCountedTwice({ population, source }: Surface): boolean {
  return (
    source.credit === 'Eurostat.' &&
    (!knownIdentity(population) || ['FX', 'DE_TOT'].includes(population))
  );
}

/** The longest series of real rates of every population in the data folder. */
export async function loadReference(): Promise<readonly Surface[]> {
  try {
    const { surfaces } = await searchDataFolder({ shape: 'RR' });
    return bestOfEach(surfaces).filter(
      (surface) => !surface.source.simulated && !isCountedTwice(surface),
    );
  } catch (error) {
    if (error instanceof NoSeriesError) return [];
    throw error;
  }
}
