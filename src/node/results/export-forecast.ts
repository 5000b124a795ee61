import { InputError } from '../../core/errors.js';
import { Forecast } from '../../demography/forecast.js';
import type { Surface } from '../../demography/surface.js';
import type { Fit } from '../../models/framework/fit.js';
import { writeResults } from '../../reports/forecast/files.js';
import { resultsOf } from '../../reports/forecast/run.js';

/** Options of {@link exportForecast}. */
export interface ExportOptions {
  /** The fit that made the forecast. It adds the settings, the diagnostics and any MCMC draws. */
  fit?: Fit;
  /** Data that go on past the jump-off, for the report to draw and to score against. */
  heldOut?: Surface;
}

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
  if (!(forecast instanceof Forecast)) {
    throw new InputError(
      'exportForecast takes a forecast and then a folder: pass, say, fit.forecast().',
    );
  }
  const { fit, heldOut } = options;
  const isItsFit =
    fit?.model === forecast.model &&
    fit.surface.population === forecast.population &&
    fit.surface.lastYear === forecast.observed.lastYear;
  if (fit && !isItsFit) {
    throw new InputError(
      `The ${forecast.model} forecast of ${forecast.population} does not come from the fit given with it: pass the fit that made it.`,
    );
  }
  return writeResults(resultsOf({ forecast, fit, heldOut }), folder);
}
