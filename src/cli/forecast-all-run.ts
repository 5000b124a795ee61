import { InputError } from '../core/errors.js';
import { host } from '../core/host.js';
import { Table } from '../core/table.js';
import { listed, quoted } from '../core/text.js';
import { forecastEach } from '../evaluation/forecast-all.js';
import { describeFailure, type ForecastSet } from '../evaluation/forecast-set.js';
import { loadAtlas } from '../node/charts/atlas.js';
import { isPath } from '../node/data-folder/load.js';
import { loadUnProjections } from '../node/data-folder/un-projections.js';
import { requireExportFolder, writeExport } from '../node/results/forecast-folder.js';
import { filesOfSet } from '../reports/forecast-set/files.js';
import { setFindings, setNotes, setWarnings } from '../reports/forecast-set/findings.js';
import { chosenModel, invocationOf, warnOfNoChains, type ForecastFlags } from './forecast-flags.js';
import { optionalFiles } from './forecast-plans.js';
import { printout } from './forecast-printout.js';
import { findPopulations, referenceFor } from './populations.js';
import { loadOptions } from './source.js';

function summaryOf(set: ForecastSet, paths: readonly string[]): string {
  const { rows, caption } = set.toTable();
  return printout({
    table: new Table(rows, { caption }),
    findings: setFindings(set),
    notes: setNotes(set),
    paths,
    warnings: [...setWarnings(set), ...set.failures.map(describeFailure)],
  });
}

/** Forecasts every population of a source or of the data folder, writes the files and sums up. */
export async function runForecastAll(
  source: string | undefined,
  flags: ForecastFlags,
): Promise<void> {
  if (source !== undefined && !isPath(source)) {
    throw new InputError(
      `--all takes a file or a folder, and there is none named ${quoted(source)}: leave it out for the whole data folder, or leave out --all for one population.`,
    );
  }
  await requireExportFolder(flags.out, optionalFiles(flags));
  const model = chosenModel(flags);
  const { surfaces, unread } = await findPopulations(source, loadOptions(flags, model.needs));
  const files = new Set(surfaces.map((surface) => surface.source.name));
  console.error(
    `Read ${surfaces.length} ${surfaces.length === 1 ? 'population' : 'populations'} from ${listed(files)}.`,
  );

  const { from, jumpOff, horizon, seed, chains, draws, warmup, threads, ageGroups } = flags;
  const set = await forecastEach(
    surfaces,
    { model, from, jumpOff, horizon, seed, chains, draws, warmup, threads, ageGroups },
    referenceFor(source, jumpOff, async () => surfaces),
    unread,
  );
  if (!set.members.some(({ fit }) => fit.convergence)) warnOfNoChains(set.model, flags);
  for (const failure of set.failures) host.onWarning(describeFailure(failure));

  const run = {
    set,
    atlas: await loadAtlas(),
    unProjectionOf: await loadUnProjections(source),
    invocation: invocationOf(source, flags, set.forecasts[0], set.seed),
  };
  console.log(summaryOf(set, await writeExport(await filesOfSet(run), flags.out)));
}
