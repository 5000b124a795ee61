import { Forecast } from '../../demography/forecast.js';
import { checkedRun, filesOfRun, type ExportOptions } from '../../reports/forecast/files.js';
import { resultsOf } from '../../reports/forecast/run.js';
import { loadUnProjections } from '../data-folder/un-projections.js';
import { writeExport } from './forecast-folder.js';

/**
 * Writes what `lexis-lab forecast` writes: `rates.csv`, `period.csv`, `cohort.csv`, `report.html`
 * and `run.json`, and for a sampled fit `parameters.csv` and `draws.csv`. An earlier export in the
 * folder is replaced as a whole.
 *
 * @returns The paths of the files.
 * @example `await exportForecast(fit.forecast({ horizon: 20 }), 'results', { fit })`
 */
export async function exportForecast(
  forecast: Forecast,
  folder: string,
  options: ExportOptions = {},
): Promise<string[]> {
  const run = checkedRun('exportForecast', forecast, options);
  const results = resultsOf({ ...run, unProjectionOf: await loadUnProjections() });
  return writeExport(await filesOfRun(results), folder);
}
