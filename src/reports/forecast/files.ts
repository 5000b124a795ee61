import { InputError } from '../../core/errors.js';
import type { OrderForecast } from '../../demography/birth-order/forecast.js';
import type { BirthsForecast } from '../../demography/births/births-forecast.js';
import { Forecast } from '../../demography/forecast.js';
import type { Surface } from '../../demography/surface.js';
import type { Fit } from '../../models/framework/fit.js';
import { orderSupplement } from '../birth-order/supplement.js';
import { birthsSupplement } from '../births/supplement.js';
import { selfContainedHtml } from '../html/page.js';
import { reportOf } from './page.js';
import { resultsOf, runJson, type Results, type Run } from './run.js';
import { drawsCsv, estimateCsv, parametersCsv, summaryTables, type SummaryFile } from './tables.js';

/** Options of {@link forecastFiles} and `exportForecast`. */
export interface ExportOptions {
  /** The fit that made the forecast. It adds the settings, the diagnostics and any MCMC draws. */
  fit?: Fit;
  /** Data that go on past the jump-off, for the report to draw and to score against. */
  heldOut?: Surface;
  /** Other forecasts or scenarios, by name. The report draws their TFRs in one chart with this one's. */
  beside?: Readonly<Record<string, Forecast>>;
  /** Whether to give the rates by five-year age group too, in `age-groups.csv` and the report. */
  ageGroups?: boolean;
  /** This forecast's births, from `forecastBirths`. They add `births.csv` and a part of the report. */
  births?: BirthsForecast;
  /** This forecast by birth order, from `forecastByOrder`. It adds measures to `period.csv`, and `childless.csv`. */
  byOrder?: OrderForecast;
}

/** The name of one of an export's files. */
export type ExportFile = SummaryFile | 'parameters.csv' | 'draws.csv' | 'report.html' | 'run.json';

/** The files of an export, by name. Tables come in pieces, since they can be very long. */
export type ExportFiles = Map<ExportFile, string | Iterable<string>>;

/** The same files, each as one text. */
export function wholeTexts(files: ExportFiles): Map<string, string> {
  return new Map(
    [...files].map(([name, text]) => [name, typeof text === 'string' ? text : [...text].join('')]),
  );
}

/** The run that a user gave to the function `caller`. Throws on a mix-up. */
export function checkedRun(caller: string, forecast: Forecast, options: ExportOptions): Run {
  if (!(forecast instanceof Forecast)) {
    throw new InputError(`${caller} takes a forecast first: pass, say, fit.forecast().`);
  }
  const { fit, heldOut, beside = {}, ageGroups, births, byOrder } = options;
  const isItsFit =
    fit?.model === forecast.model &&
    fit.surface.population === forecast.population &&
    fit.surface.lastYear === forecast.observed.lastYear;
  if (fit && !isItsFit) {
    throw new InputError(
      `The ${forecast.model} forecast of ${forecast.population} does not come from the fit given with it: pass the fit that made it.`,
    );
  }
  if (Array.isArray(beside) || !Object.values(beside).every((each) => each instanceof Forecast)) {
    throw new InputError('beside takes forecasts by name: pass, say, { low, high }.');
  }
  if (births && births.forecast !== forecast) {
    throw new InputError('births is not made from this forecast: pass forecastBirths(forecast).');
  }
  if (byOrder && byOrder.total !== forecast) {
    throw new InputError('byOrder is not made from this forecast: pass forecastByOrder(forecast).');
  }
  const supplements = [
    ...(births ? [birthsSupplement(births, heldOut)] : []),
    ...(byOrder ? [orderSupplement(byOrder, heldOut)] : []),
  ];
  return { forecast, fit, heldOut, beside, ageGroups, supplements };
}

/** All the files of a run, by name. */
export async function filesOfRun(results: Results): Promise<ExportFiles> {
  const { summary, fit, supplements } = results;
  const { observed } = summary;
  const { source } = observed;
  const files: ExportFiles = new Map(
    summaryTables(
      [summary],
      supplements.flatMap(({ period = [] }) => period),
    ),
  );
  for (const [name, estimate] of supplements.flatMap(({ tables = {} }) => Object.entries(tables))) {
    files.set(name as SummaryFile, estimateCsv([{ observed, estimate }]));
  }
  if (fit?.posterior) {
    files.set('parameters.csv', parametersCsv(fit.posterior, source));
    files.set('draws.csv', drawsCsv(fit.posterior, source));
  }

  files.set('report.html', await selfContainedHtml(reportOf(results)));
  files.set('run.json', runJson(results, [...files.keys()]));
  return files;
}

/**
 * The text of each file that `lexis-lab forecast` writes, by name: `rates.csv`, `period.csv`,
 * `cohort.csv`, `report.html` and `run.json`, and for a sampled fit `parameters.csv` and `draws.csv`.
 *
 * @example `const report = (await forecastFiles(forecast, { fit })).get('report.html')`
 */
export async function forecastFiles(
  forecast: Forecast,
  options: ExportOptions = {},
): Promise<Map<string, string>> {
  return wholeTexts(await filesOfRun(resultsOf(checkedRun('forecastFiles', forecast, options))));
}
