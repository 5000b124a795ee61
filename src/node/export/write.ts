import { join } from 'node:path';
import { host } from '../../core/host.js';
import type { Score } from '../../evaluation/score.js';
import { selfContainedHtml } from '../chart-files.js';
import { replaceExport, type ExportFile } from './folder.js';
import { reportOf } from './report.js';
import { heldOutScore, runJson, type Run } from './run.js';
import { cohortCsv, drawsCsv, parametersCsv, periodCsv, ratesCsv } from './tables.js';

/** Writes all the files of a run. Gives their paths, and the score that the report shows. */
export async function writeRun(
  run: Run,
  folder: string,
): Promise<{ paths: string[]; score?: Score }> {
  const { forecast, fit } = run;
  const { source } = forecast.observed;
  const files = new Map<ExportFile, string | Iterable<string>>([
    ['rates.csv', ratesCsv(forecast)],
    ['period.csv', periodCsv(forecast)],
    ['cohort.csv', cohortCsv(forecast)],
  ]);
  if (fit?.posterior) {
    files.set('parameters.csv', parametersCsv(fit.posterior, source));
    files.set('draws.csv', drawsCsv(fit.posterior, source));
  }
  const score = heldOutScore(run);
  files.set('report.html', await selfContainedHtml(reportOf(run, score)));
  files.set('run.json', runJson(run, [...files.keys()]));
  await replaceExport(folder, files, host.signal?.());
  return { paths: [...files.keys()].map((name) => join(folder, name)), score };
}
