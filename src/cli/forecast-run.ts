import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../core/errors.js';
import { host } from '../core/host.js';
import type { Women } from '../demography/births/women.js';
import { checkGivenTfrs } from '../demography/scenarios/given-tfr.js';
import type { Surface } from '../demography/surface.js';
import { yearsUsed } from '../evaluation/forecast-all.js';
import { usesReference } from '../evaluation/forecaster.js';
import { checkForecastOptions, type Fit } from '../models/framework/fit.js';
import { requireAges, requireCounts, requireYears } from '../models/framework/requirements.js';
import { definitionNamed } from '../models/registry.js';
import { loadUnProjections } from '../node/data-folder/un-projections.js';
import { requireWritable } from '../node/files.js';
import { requireExportFolder, writeExport } from '../node/results/forecast-folder.js';
import { openFit, saveFit } from '../node/results/saved-fit.js';
import { describeSurface } from '../reports/describe-surface.js';
import { checkedRun, filesOfRun } from '../reports/forecast/files.js';
import { intervalTable, scoreTable } from '../reports/forecast/page.js';
import { resultsOf, type Results } from '../reports/forecast/run.js';
import { chosenModel, invocationOf, warnOfNoChains, type ForecastFlags } from './forecast-flags.js';
import {
  loadForPlans,
  optionalFiles,
  plansOf,
  scenarioOf,
  tfrsOf,
  womenFor,
} from './forecast-plans.js';
import { printout } from './forecast-printout.js';
import { populationsBeside, referenceFor } from './populations.js';
import { loadOptions } from './source.js';

/** A fit, the data that it was cut from, and the women of `--women`. */
interface Fitted {
  fit: Fit;
  whole?: Surface;
  women?: Women;
}

/** Throws unless a fit can be saved at `path` with no loss but that of an earlier fit. */
async function requireRoomForFit(path: string): Promise<void> {
  await requireWritable(dirname(path));
  if (!existsSync(path)) return;
  await openFit(path).catch(() => {
    throw new InputError(
      `${path} is not a saved fit, and would be lost: give --save-fit another name.`,
    );
  });
}

async function reopen(
  path: string,
  source: string | undefined,
  flags: ForecastFlags,
): Promise<Fitted> {
  if (source !== undefined) {
    throw new InputError(`A saved fit holds its own data: give ${source} or --fit, not both.`);
  }
  const fit = await openFit(path);
  if (fit.posterior && flags.draws !== undefined) {
    throw new InputError(
      `The chains of ${path} are already drawn: leave out --draws, or fit again.`,
    );
  }
  for (const warning of fit.warnings) host.onWarning(warning);
  return { fit, women: await womenFor(fit.surface, flags) };
}

async function fitAfresh(source: string | undefined, flags: ForecastFlags): Promise<Fitted> {
  const { from, jumpOff, horizon, seed, chains, draws, warmup, threads } = flags;
  if (source === undefined) {
    throw new InputError(
      "There is nothing to forecast: give a file, a population's code, --all or --fit FILE.",
    );
  }
  if (flags.saveFit) await requireRoomForFit(flags.saveFit);
  const model = chosenModel(flags);
  const reading = loadOptions(flags, model.needs);
  const whole = await loadForPlans(source, reading, flags);
  const surface = yearsUsed(whole, { from, jumpOff });
  const asked = checkForecastOptions({ horizon, draws }, surface.ages.length);
  const tfrs = tfrsOf(flags);
  if (tfrs) checkGivenTfrs(tfrs, surface.lastYear, asked.horizon);
  // The fit checks these too, but a refusal should be the only line printed.
  const { takesTfrOnly, minimumYears } = definitionNamed(model.name);
  if (!takesTfrOnly) requireAges(model.name, surface);
  if (model.needs === 'counts') requireCounts(model.name, surface);
  requireYears(model.name, surface, minimumYears);
  const women = await womenFor(surface, flags);
  console.error(describeSurface(whole));

  const loadReference = referenceFor(source, jumpOff, (path) =>
    populationsBeside(whole, path, reading),
  );
  const reference = usesReference(model, surface) ? await loadReference(surface) : [];
  const fit = await model.fit(surface, { seed, chains, draws, warmup, threads, reference });
  if (flags.saveFit) await saveFit(fit, flags.saveFit);
  if (!fit.posterior) warnOfNoChains(fit.model, flags);
  return { fit, whole, women };
}

function summaryOf(results: Results, paths: readonly string[]): string {
  const { summary, score, findings, notes, warnings } = results;
  const tfr = summary.tfr();
  const caption = `Total fertility rate by ${summary.model}: ${tfr.label}`;

  const table = intervalTable(tfr, tfr.index, 3, caption);
  return printout({ table, findings, notes, scores: score && scoreTable(score), paths, warnings });
}

/** Fits, forecasts, writes the files and prints the results. Bad options are refused first. */
export async function runForecast(source: string | undefined, flags: ForecastFlags): Promise<void> {
  await requireExportFolder(flags.out, optionalFiles(flags));
  const { fit, whole, women } = await (flags.fit
    ? reopen(flags.fit, source, flags)
    : fitAfresh(source, flags));

  const { horizon, seed = fit.seed } = flags;
  const own = fit.forecast({ horizon, seed, draws: fit.posterior ? undefined : flags.draws });
  const forecast = scenarioOf(own, flags);
  const results = resultsOf({
    ...checkedRun('forecast', forecast, {
      fit,
      heldOut: whole,
      beside: forecast === own ? {} : { 'With no TFR given': own },
      ...plansOf(forecast, flags, { women, seed }),
    }),
    unProjectionOf: await loadUnProjections(source),
    invocation: invocationOf(source, flags, forecast, seed),
  });
  const paths = await writeExport(await filesOfRun(results), flags.out);
  console.log(summaryOf(results, flags.saveFit ? [...paths, flags.saveFit] : paths));
}
