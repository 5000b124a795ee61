import { join } from 'node:path';
import { host } from '../../core/host.js';
import { selfContainedHtml } from '../../node/charts/save.js';
import { replaceExport, type ExportFile } from '../../node/results/forecast-folder.js';
import { reportOf } from './page.js';
import { runJson, type Results } from './run.js';
import { cohortCsv, drawsCsv, parametersCsv, periodCsv, ratesCsv } from './tables.js';

/** Writes all the files of a run. Gives their paths. */
export async function writeResults(results: Results, folder: string): Promise<string[]> {
  const { forecast, fit } = results;
  const { source } = forecast.observed;
  const files = new Map<ExportFile, string | Iterable<string>>([
    ['rates.csv', ratesCsv(forecast)],
    ['period.csv', periodCsv(results)],
    ['cohort.csv', cohortCsv(results)],
  ]);
  if (fit?.posterior) {
    files.set('parameters.csv', parametersCsv(fit.posterior, source));
    files.set('draws.csv', drawsCsv(fit.posterior, source));
  }

  files.set('report.html', await selfContainedHtml(reportOf(results)));
  files.set('run.json', runJson(results, [...files.keys()]));
  await replaceExport(folder, files, host.signal?.());
  return [...files.keys()].map((name) => join(folder, name));
}
