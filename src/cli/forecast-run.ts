import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../core/errors.js';
import { host } from '../core/host.js';
import type { Surface } from '../demography/surface.js';
import { checkForecastOptions, type Fit } from '../models/framework/fit.js';
import { checkedSampling } from '../models/framework/model.js';
import { requireAges, requireCounts, requireYears } from '../models/framework/requirements.js';
import { definitionNamed, modelNamed } from '../models/registry.js';
import { load } from '../node/data-folder/load.js';
import { requireWritable } from '../node/files.js';
import { requireExportFolder, writeResults } from '../node/results/forecast-folder.js';
import { openFit, saveFit } from '../node/results/saved-fit.js';
import { describeSurface } from '../reports/describe-surface.js';
import { findingsOf } from '../reports/forecast/findings.js';
import { intervalTable, scoreTable } from '../reports/forecast/page.js';
import { resultsOf, warningsOf, type Results } from '../reports/forecast/run.js';
import { parseAssignments, type SamplingFlags } from './options.js';
import { loadOptions, sourceArguments, type SourceFlags } from './source.js';

/** The options of `forecast`, as commander parses them. */
export interface ForecastFlags extends SourceFlags, SamplingFlags {
  model: string;
  preset?: string;
  set?: string[];
  from?: number;
  jumpOff?: number;
  horizon?: number;
  draws?: number;
  out: string;
  data?: string;
  saveFit?: string;
  fit?: string;
  listModels?: boolean;
  listSettings?: boolean;
}

/** A fit, and the data that it was cut from. */
interface Fitted {
  fit: Fit;
  whole?: Surface;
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
  { draws }: ForecastFlags,
): Promise<Fitted> {
  if (source !== undefined) {
    throw new InputError(`A saved fit holds its own data: give ${source} or --fit, not both.`);
  }
  const fit = await openFit(path);
  if (fit.posterior && draws !== undefined) {
    throw new InputError(
      `The chains of ${path} are already drawn: leave out --draws, or fit again.`,
    );
  }
  for (const warning of fit.warnings) host.onWarning(warning);
  return { fit };
}

async function fitAfresh(source: string | undefined, flags: ForecastFlags): Promise<Fitted> {
  const { from, jumpOff, horizon, seed, chains, draws, warmup, threads, preset } = flags;
  if (source === undefined) {
    throw new InputError(
      "There is nothing to forecast: give a file, a population's code, or --fit FILE.",
    );
  }
  if (from !== undefined && jumpOff !== undefined && from > jumpOff) {
    throw new InputError(
      `--from ${from} is after --jump-off ${jumpOff}: give an earlier first year.`,
    );
  }
  if (flags.saveFit) await requireRoomForFit(flags.saveFit);
  const model = modelNamed(flags.model, { preset, ...parseAssignments(flags.set) });
  const whole = await load(source, loadOptions(flags, model.needs));
  const surface = whole.until(jumpOff ?? whole.jumpOff).since(from ?? whole.firstYear);
  checkForecastOptions({ horizon, draws }, surface.ages.length);
  // The fit checks these too, but a refusal should be the only line printed.
  const { takesTfrOnly, minimumYears } = definitionNamed(model.name);
  if (!takesTfrOnly) requireAges(model.name, surface);
  if (model.needs === 'counts') requireCounts(model.name, surface);
  checkedSampling({ seed, chains, warmup, threads });
  requireYears(model.name, surface, minimumYears);
  console.error(describeSurface(whole));

  const fit = await model.fit(surface, { seed, chains, draws, warmup, threads });
  if (flags.saveFit) await saveFit(fit, flags.saveFit);
  if (!fit.posterior && (chains ?? warmup) !== undefined) {
    host.onWarning(`This ${fit.model} fit has no chains, so --chains and --warmup change nothing.`);
  }
  return { fit, whole };
}

/** The options that decide the results, with the defaults written out in case they change. */
function reproducingCommand(
  source: string | undefined,
  flags: ForecastFlags,
  horizon: number,
  seed: number,
): string[] {
  const { fit, model, preset, set, from, jumpOff, chains, draws, warmup, data } = flags;
  const values = {
    ...(fit ? { fit } : { model, preset, set, from, 'jump-off': jumpOff, chains, warmup }),
    ...{ horizon, seed, draws, data },
  };
  const options = Object.entries(values).flatMap(([name, value]) =>
    [value ?? []].flat().flatMap((each) => [`--${name}`, String(each)]),
  );
  const subject = source === undefined ? [] : [source.replace(/^-/, './-')];
  return ['lexis-lab', 'forecast', ...subject, ...sourceArguments(flags), ...options];
}

function summaryOf(results: Results, paths: readonly string[]): string {
  const { summary, score } = results;
  const tfr = summary.tfr();
  const caption = `Total fertility rate by ${summary.model}: ${tfr.label}`;

  const parts = [
    intervalTable(tfr, tfr.index, 3, caption),
    findingsOf(summary, score?.tfr).join('\n'),
    summary.notes.map((note) => `NOTE: ${note}`).join('\n'),
    score && scoreTable(score),
    ['Written:', ...paths].join('\n  '),
    warningsOf(summary)
      .map((warning) => `WARNING: ${warning}`)
      .join('\n'),
  ];
  return parts.filter(Boolean).join('\n\n');
}

/** Fits, forecasts, writes the files and prints the results. Bad options are refused first. */
export async function runForecast(source: string | undefined, flags: ForecastFlags): Promise<void> {
  await requireExportFolder(flags.out);
  const { fit, whole } = await (flags.fit
    ? reopen(flags.fit, source, flags)
    : fitAfresh(source, flags));

  const { horizon, seed = fit.seed } = flags;
  const forecast = fit.forecast({ horizon, seed, draws: fit.posterior ? undefined : flags.draws });
  const command = reproducingCommand(source, flags, forecast.years.length, seed);
  const options = { source, ...flags, model: fit.model };
  const invocation = { command, platform: process.platform, options, seed };
  const results = resultsOf({ forecast, fit, heldOut: whole, invocation });
  const paths = await writeResults(results, flags.out);
  console.log(summaryOf(results, flags.saveFit ? [...paths, flags.saveFit] : paths));
}
