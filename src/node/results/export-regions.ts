import type { RegionalForecast } from '../../models/regions/index.js';
import { filesOfRegions } from '../../reports/regions/files.js';
import { regionsRun, type RegionExportOptions } from '../../reports/regions/run.js';
import { writeExport } from './forecast-folder.js';

/**
 * Writes what `lexis-lab forecast --regions` writes: the tables of the whole and its regions,
 * `run.json`, and a report of small multiples. An earlier export in the folder is replaced as a whole.
 *
 * @returns The paths of the files.
 * @example `await exportRegions(await forecastRegions(whole, regions), 'provinces')`
 */
export async function exportRegions(
  forecast: RegionalForecast,
  folder: string,
  options: RegionExportOptions = {},
): Promise<string[]> {
  return writeExport(await filesOfRegions(regionsRun('exportRegions', forecast, options)), folder);
}
