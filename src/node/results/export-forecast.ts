import { Forecast } from '../../demography/forecast.js';
import { checkedResults, type ExportOptions } from '../../reports/forecast/files.js';
import { writeResults } from './forecast-folder.js';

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
  return writeResults(checkedResults('exportForecast', forecast, options), folder);
}
