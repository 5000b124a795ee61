import type { RegionalForecast } from '../../models/regions/index.js';
import { wholeTexts, type ExportFiles } from '../forecast/files.js';
import { dataRecord, recordJson } from '../forecast/run.js';
import { estimateCsv, summaryTables } from '../forecast/tables.js';
import { selfContainedHtml } from '../html/page.js';
import { regionsReportOf } from './page.js';
import { rateRmse, regionsRun, type RegionExportOptions, type RegionsRun } from './run.js';

function runJson(run: RegionsRun, files: readonly string[]): string {
  const { forecast, fit, invocation, populations, warnings, notes } = run;
  const { model, observed, years, drawCount, assumptions } = forecast.whole;
  return recordJson({
    model,
    settings: fit?.settings,
    options: {
      ...invocation?.options,
      regions: true,
      jumpOff: observed.jumpOff,
      horizon: years.length,
    },
    seed: forecast.seed,
    command: invocation?.command,
    data: dataRecord(observed),
    drawnSurfaces: drawCount,
    convergence: fit?.posterior?.convergence(),
    warnings,
    notes: [...(fit?.notes ?? []), ...notes],
    files,
    assumptions: { ...assumptions, ...forecast.assumptions },
    populations: populations.map((each) => ({
      population: each.observed.population,
      data: dataRecord(each.observed),
      warnings: each.observed.source.warnings ?? [],
      heldOutRateRmse: rateRmse(each),
    })),
  });
}

/** All the files of a regional run, by name. */
export async function filesOfRegions(run: RegionsRun): Promise<ExportFiles> {
  const { populations } = run;
  const files: ExportFiles = new Map(summaryTables(populations.map(({ summary }) => summary)));
  const births = populations.flatMap(({ observed, births }) =>
    births ? { observed, estimate: births.estimate } : [],
  );
  if (births.length > 0) files.set('births.csv', estimateCsv(births));
  files.set('report.html', await selfContainedHtml(regionsReportOf(run)));
  files.set('run.json', runJson(run, [...files.keys()]));
  return files;
}

/**
 * The text of each file that `lexis-lab forecast --regions` writes, by name. The tables have the
 * whole first, and then each region.
 *
 * @example `const births = (await regionFiles(regional)).get('births.csv')`
 */
export async function regionFiles(
  forecast: RegionalForecast,
  options: RegionExportOptions = {},
): Promise<Map<string, string>> {
  return wholeTexts(await filesOfRegions(regionsRun('regionFiles', forecast, options)));
}
