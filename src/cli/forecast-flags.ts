// What forecasting one population and forecasting all make of the same flags.
import { InputError } from '../core/errors.js';
import { host } from '../core/host.js';
import type { ForecastSummary } from '../demography/forecast-summary.js';
import { checkForecastOptions } from '../models/framework/fit.js';
import { checkedSampling, type Model } from '../models/framework/model.js';
import { modelNamed } from '../models/registry.js';
import type { Invocation } from '../reports/forecast/run.js';
import { parseAssignments, type SamplingFlags } from './options.js';
import { sourceArguments, type SourceFlags } from './source.js';

/** The options of `forecast`, as commander parses them. */
export interface ForecastFlags extends SourceFlags, SamplingFlags {
  all?: boolean;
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
  givenTfr?: string[];
  births?: boolean;
  women?: string[];
  byOrder?: boolean;
  ageGroups?: boolean;
  regions?: boolean;
  total?: string;
  listModels?: boolean;
  listSettings?: boolean;
}

/** The model that the flags ask for, once those that need no data have been checked. */
export function chosenModel(flags: ForecastFlags): Model {
  const { from, jumpOff, horizon, draws, seed, chains, warmup, threads, preset } = flags;
  if (from !== undefined && jumpOff !== undefined && from > jumpOff) {
    throw new InputError(
      `--from ${from} is after --jump-off ${jumpOff}: give an earlier first year.`,
    );
  }
  checkForecastOptions({ horizon, draws }, 1);
  checkedSampling({ seed, chains, warmup, threads });
  return modelNamed(flags.model, { preset, ...parseAssignments(flags.set) });
}

/** Warns if the flags size the chains of a fit that has none. */
export function warnOfNoChains(model: string, { chains, warmup }: ForecastFlags): void {
  if ((chains ?? warmup) === undefined) return;
  host.onWarning(`This ${model} fit has no chains, so --chains and --warmup change nothing.`);
}

/** How a run was asked for. Its command has the defaults written out, in case they change. */
export function invocationOf(
  source: string | undefined,
  flags: ForecastFlags,
  { model, years }: Pick<ForecastSummary, 'model' | 'years'>,
  seed: number,
): Invocation {
  const { fit, preset, set, from, jumpOff, chains, draws, warmup, data } = flags;
  const { all, regions, total, givenTfr, births, women, byOrder, ageGroups } = flags;
  const values = {
    ...(fit ? { fit } : { model, preset, set, from, 'jump-off': jumpOff, chains, warmup }),
    ...{ horizon: years.length, seed, draws, data, total, 'given-tfr': givenTfr, women },
  };
  const options = Object.entries(values).flatMap(([name, value]) =>
    [value ?? []].flat().flatMap((each) => [`--${name}`, String(each)]),
  );
  const subject = [
    ...(source === undefined ? [] : [source.replace(/^-/, './-')]),
    ...Object.entries({ all, regions, births, 'by-order': byOrder, 'age-groups': ageGroups })
      .filter(([, isOn]) => isOn)
      .map(([name]) => `--${name}`),
  ];
  return {
    command: ['lexis-lab', 'forecast', ...subject, ...sourceArguments(flags), ...options],
    platform: process.platform,
    options: { source, ...flags, model },
    seed,
  };
}
