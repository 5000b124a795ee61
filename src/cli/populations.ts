// Which populations `forecast` reads beside the one that it was asked for.
import { InputError } from '../core/errors.js';
import type { Surface } from '../demography/surface.js';
import { referenceLoader, type ReferenceLoader } from '../evaluation/forecast-all.js';
import type { ForecastFailure } from '../evaluation/forecast-set.js';
import { isPath, searchSource } from '../node/data-folder/load.js';
import type { LoadOptions } from '../readers/options.js';
import { identity, identityOfSurface } from '../readers/populations.js';
import { bestOfEach } from '../readers/selection/findings.js';

/** Every population of a path, or of the data folder, and the failures of those that were left out. */
export async function findPopulations(
  path: string | undefined,
  options: LoadOptions,
): Promise<{ surfaces: Surface[]; unread: ForecastFailure[] }> {
  const { surfaces, faults } = await searchSource(path, options);
  // A population that another file gives has not failed, though one of its series has.
  const found = new Set(surfaces.flatMap((each) => [each.population, identityOfSurface(each)]));
  const unread = faults.map(({ population, message: error }) =>
    population === undefined || found.has(population) || found.has(identity(population))
      ? { error }
      : { population, error },
  );
  return { surfaces: bestOfEach(surfaces), unread };
}

/** All the populations of the source that `one` came from, or just `one` if it is only a part. */
export async function populationsBeside(
  one: Surface,
  path: string,
  options: LoadOptions,
): Promise<Surface[]> {
  try {
    const { surfaces } = await findPopulations(path, { ...options, population: undefined });
    return surfaces.some(({ population }) => population === one.population) ? surfaces : [one];
  } catch (error) {
    if (error instanceof InputError) return [one];
    throw error;
  }
}

/**
 * What a model learns from: the data folder's populations, and with `--jump-off` the source's own
 * too, as in a back-test. It is the same whether one population is forecast or all.
 */
export function referenceFor(
  source: string | undefined,
  jumpOff: number | undefined,
  ownPopulations: (path: string) => Promise<readonly Surface[]>,
): ReferenceLoader {
  const takesOwn = jumpOff !== undefined && source !== undefined && isPath(source);
  return referenceLoader(takesOwn ? () => ownPopulations(source) : undefined);
}
