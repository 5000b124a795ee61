import { describeFailure } from '../../evaluation/forecast-set.js';
import type { ExportFiles } from '../forecast/files.js';
import { dataRecord, recordJson, warningsOf } from '../forecast/run.js';
import { summaryTables } from '../forecast/tables.js';
import { selfContainedHtml } from '../html/page.js';
import { setNotes, setWarnings } from './findings.js';
import { setReportOf, type SetRun } from './page.js';

function runJson({ set, invocation }: SetRun, files: readonly string[]): string {
  const { model, settings, seed, members, failures } = set;
  const [{ years, drawCount }] = set.forecasts;
  return recordJson({
    model,
    settings,
    options: { ...invocation?.options, all: true, horizon: years.length },
    seed,
    command: invocation?.command,
    drawnSurfaces: drawCount,
    warnings: [...failures.map(describeFailure), ...setWarnings(set)],
    notes: setNotes(set),
    files,
    failures: failures.map(({ population, error }) => ({ population, error })),
    populations: members.map(({ summary, seen, fit }) => ({
      population: summary.population,
      data: dataRecord(seen),
      fitSeconds: fit.seconds,
      convergence: fit.convergence,
      warnings: warningsOf(summary),
      notes: [...fit.notes, ...summary.notes],
      assumptions: summary.assumptions,
    })),
  });
}

/** All the files of a run over many populations, by name. */
export async function filesOfSet(run: SetRun): Promise<ExportFiles> {
  const files: ExportFiles = new Map(summaryTables(run.set.forecasts));
  files.set('report.html', await selfContainedHtml(await setReportOf(run)));
  files.set('run.json', runJson(run, [...files.keys()]));
  return files;
}
