import { InputError } from '../core/errors.js';
import { Table } from '../core/table.js';
import { listed, quoted } from '../core/text.js';
import type { Women } from '../demography/births/women.js';
import { checkGivenTfrs } from '../demography/scenarios/given-tfr.js';
import { Surface } from '../demography/surface.js';
import { yearsUsed } from '../evaluation/forecast-all.js';
import { usesReference } from '../evaluation/forecaster.js';
import { checkForecastOptions } from '../models/framework/fit.js';
import { pooled } from '../models/pooled/index.js';
import { haveCounts } from '../models/regions/grid.js';
import { forecastRegions, wholeOf } from '../models/regions/index.js';
import { noBirths } from '../models/regions/regional-forecast.js';
import { isPath, searchSource } from '../node/data-folder/load.js';
import { requireExportFolder, writeExport } from '../node/results/forecast-folder.js';
import type { LoadOptions } from '../readers/options.js';
import { bestOfEach } from '../readers/selection/findings.js';
import { describeSurface } from '../reports/describe-surface.js';
import { filesOfRegions } from '../reports/regions/files.js';
import { regionsRun, type RegionsRun } from '../reports/regions/run.js';
import { chosenModel, invocationOf, warnOfNoChains, type ForecastFlags } from './forecast-flags.js';
import { optionalFiles, scenarioOf, tfrsOf } from './forecast-plans.js';
import { printout } from './forecast-printout.js';
import { referenceFor } from './populations.js';
import { loadOptions } from './source.js';

/** Every population of a file or folder. One that cannot be read would be missing from the whole. */
async function loadRegions(source: string | undefined, reading: LoadOptions): Promise<Surface[]> {
  if (source === undefined || !isPath(source)) {
    throw new InputError(
      `--regions takes a file or a folder that holds the regions${source ? `, and there is none named ${quoted(source)}` : ''}: give its path.`,
    );
  }
  const { surfaces, faults } = await searchSource(source, reading);
  const lost = faults.find(
    ({ population }) => !surfaces.some((each) => each.population === population),
  );
  if (lost) throw new InputError(`${lost.message} The whole needs every region.`);
  const regions = bestOfEach(surfaces);
  // Among codes that no country has, such as TX, DE is not Germany.
  const areStates =
    regions.every(({ population }) => population.length === 2) &&
    regions.some(({ name }) => name.length === 2);
  return regions.map((each) =>
    areStates ? new Surface({ ...each.toData(), name: each.population }) : each,
  );
}

async function womenOf(regions: Surface[], { women }: ForecastFlags): Promise<Women[] | undefined> {
  if (!women) return undefined;
  const { loadWomenOfEach } = await import('../node/data-folder/load-women.js');
  return loadWomenOfEach(
    women,
    regions.map(({ population }) => population),
  );
}

/** The whole's data after the jump-off, if the regions still make one then. */
function laterWhole(all: Surface[], whole: Surface): Surface[] {
  const end = Math.min(...all.map(({ jumpOff }) => jumpOff));
  if (end <= whole.jumpOff || all.some(({ population }) => population === whole.population))
    return [];
  return [wholeOf(all.map((each) => each.until(end)))];
}

function summaryOf({ forecast, findings, notes, warnings }: RegionsRun, paths: string[]): string {
  const { rows, caption } = forecast.toTable();
  const table = new Table(rows, { caption, maxRows: 30 });
  return printout({ table, findings, notes, paths, warnings });
}

/** Forecasts a source's populations as the parts of one whole, writes the files and sums up. */
export async function runForecastRegions(
  source: string | undefined,
  flags: ForecastFlags,
): Promise<void> {
  const { total, from, jumpOff, horizon, chains, draws, warmup, threads, ageGroups } = flags;
  await requireExportFolder(flags.out, optionalFiles(flags));
  const model = chosenModel(flags);
  const all = await loadRegions(source, loadOptions(flags, model.needs));
  const seen = all.map((surface) => yearsUsed(surface, { from, jumpOff }));
  const whole = wholeOf(seen, { total });
  const regions = seen.filter(({ population }) => population !== whole.population);
  const asked = checkForecastOptions({ horizon, draws }, whole.ages.length);
  const tfrs = tfrsOf(flags);
  if (tfrs) checkGivenTfrs(tfrs, whole.lastYear, asked.horizon);
  const women = await womenOf(regions, flags);
  if (flags.births && !women && !(haveCounts(seen) && whole.shape !== 'VH')) throw noBirths();
  console.error(`Read ${regions.length} regions: ${listed(regions.map(({ name }) => name))}.`);
  console.error(describeSurface(whole));

  const loadReference = referenceFor(source, jumpOff, async () => [whole]);
  const reference = usesReference(model, whole) ? await loadReference(whole) : [];
  const fit = await model.fit(whole, {
    seed: flags.seed,
    chains,
    draws,
    warmup,
    threads,
    reference,
  });
  if (!fit.posterior) warnOfNoChains(fit.model, flags);
  const { seed } = fit;
  const own = fit.forecast({ horizon, draws: fit.posterior ? undefined : draws });
  const forecast = await forecastRegions(scenarioOf(own, flags), regions, {
    seed,
    women,
    ageGroups,
    threads,
    reference: usesReference(pooled(), whole) ? await loadReference(whole) : [],
  });
  const run = regionsRun(
    '--regions',
    forecast,
    { fit, heldOut: [...all, ...laterWhole(all, whole)], births: flags.births ?? false },
    invocationOf(source, flags, own, seed),
  );
  console.log(summaryOf(run, await writeExport(await filesOfRegions(run), flags.out)));
}
