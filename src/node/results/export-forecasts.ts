import { InputError } from '../../core/errors.js';
import { ForecastSet } from '../../evaluation/forecast-set.js';
import { filesOfSet } from '../../reports/forecast-set/files.js';
import { loadAtlas } from '../charts/atlas.js';
import { loadUnProjections } from '../data-folder/un-projections.js';
import { writeExport } from './forecast-folder.js';

/**
 * Writes what `lexis-lab forecast --all` writes: every population's tables, `run.json`, and one
 * report with a map. An earlier export in the folder is replaced as a whole.
 *
 * @returns The paths of the files.
 * @example `await exportForecasts(await forecastAll(await loadAll()), 'world')`
 */
export async function exportForecasts(set: ForecastSet, folder: string): Promise<string[]> {
  if (!(set instanceof ForecastSet)) {
    throw new InputError(
      'exportForecasts takes many forecasts: pass the result of "await forecastAll(…)".',
    );
  }
  const run = { set, atlas: await loadAtlas(), unProjectionOf: await loadUnProjections() };
  return writeExport(await filesOfSet(run), folder);
}
