// Which populations `forecast` reads beside the one that it was asked for.
import { InputError } from '../core/errors.js';
import type { Surface } from '../demography/surface.js';
import { referenceLoader, type ReferenceLoader } from '../evaluation/forecast-all.js';
import { dataFiles } from '../node/data-folder/data-files.js';
import { filesAt } from '../node/data-folder/file-set.js';
import { isPath, loadAll } from '../node/data-folder/load.js';
import { checkLoadOptions, type LoadOptions } from '../readers/options.js';
import { bestOfEach, type Findings } from '../readers/selection/findings.js';
import { search } from '../readers/selection/search.js';

/** Every population of a path, or of the data folder, and the faults of those that were left out. */
export async function findPopulations(
  path: string | undefined,
  options: LoadOptions,
): Promise<Findings> {
  if (path === undefined && (options.file ?? options.standIn)) {
    // These may lead to the papers' files or the stand-ins. Their faults come as warnings.
    return { surfaces: await loadAll(undefined, options), faults: [] };
  }
  checkLoadOptions(options);
  const files = await (path === undefined ? dataFiles(options) : filesAt(path, options));
  const { surfaces, faults } = await search(files, options);
  return { surfaces: bestOfEach(surfaces), faults };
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
