import { sha256 } from '../core/digest.js';
import { InputError } from '../core/errors.js';
import { letEventsThrough } from '../core/executor.js';
import { checkOptions, wholeFrom } from '../core/options.js';
import { pack } from '../core/pack.js';
import { withWork, type Work } from '../core/work.js';
import { ForecastSummary } from '../demography/forecast-summary.js';
import { hostReference } from '../demography/host-data.js';
import { Surface } from '../demography/surface.js';
import { checkForecastOptions } from '../models/framework/fit.js';
import { checkedSampling, type FitOptions } from '../models/framework/model.js';
import { modelNamed } from '../models/registry.js';
import { defaultReferenceFor } from './backtest.js';
import type { FitSetting } from './case.js';
import { ForecastSet, type ForecastFailure, type SetMember } from './forecast-set.js';
import { isForecaster, recipeOf, usesReference, type Forecaster } from './forecaster.js';
import {
  failed,
  populationTask,
  runPopulation,
  type PopulationData,
  type PopulationOutcome,
} from './population-task.js';

/** Options of {@link forecastAll}. */
export interface ForecastAllOptions extends Omit<FitOptions, 'cache' | 'onWarning'> {
  /** A model or its name. Default `pooled`. */
  model?: Forecaster | string;
  /** The first year to use. */
  from?: number;
  /** The last year to use. By default, each population's own last. */
  jumpOff?: number;
  /** Years ahead of each population's jump-off. Default 30. */
  horizon?: number;
  /** For a sampled model, the draws per chain. For others, the surfaces to draw. Default 1,000. */
  draws?: number;
  /** Whether to keep the rates by five-year age group too. Default false. */
  ageGroups?: boolean;
  /**
   * What models learn from, cut at the jump-off. By default, the data folder's populations, and
   * with `jumpOff` those that are forecast too.
   */
  reference?: readonly Surface[];
}

const YEAR = wholeFrom(0, 9999);
const NO_REFERENCE: readonly Surface[] = [];

/** Gives what a model is to learn from when it fits a surface. */
export type ReferenceLoader = (surface: Surface) => Promise<readonly Surface[]>;

/** What a fit takes by default or, given a source's own populations, what a back-test takes. */
export function referenceLoader(own?: () => Promise<readonly Surface[]>): ReferenceLoader {
  let shared: Promise<readonly Surface[]> | undefined;
  return (surface) =>
    own ? (shared ??= own().then(defaultReferenceFor)) : hostReference([surface]);
}

/** The years of a surface that a fit is to see. */
export function yearsUsed(whole: Surface, { from, jumpOff }: ForecastAllOptions): Surface {
  return whole.until(jumpOff ?? whole.jumpOff).since(from ?? whole.firstYear);
}

function requireOneEach(surfaces: readonly Surface[]): void {
  const isList = Array.isArray(surfaces) && surfaces.every((each) => each instanceof Surface);
  if (!isList || surfaces.length === 0) {
    throw new InputError(
      'forecastAll takes a list of surfaces: pass the result of "await loadAll(…)".',
    );
  }
  const codes = surfaces.map(({ population }) => population);
  const twice = codes.find((code, i) => codes.indexOf(code) !== i);
  if (twice !== undefined)
    throw new InputError(`The data hold ${twice} twice: keep one series of it.`);
}

/** Runs on the executor if the model can be made anywhere, and otherwise on this thread. */
async function runAll(
  model: Forecaster,
  inputs: PopulationData[],
  work: Work,
): Promise<PopulationOutcome[]> {
  const recipe = recipeOf(model);
  if (recipe)
    return work.map(
      populationTask,
      inputs.map((data) => ({ recipe, data })),
    );
  const outcomes = [];
  for (const data of inputs) {
    outcomes.push(await runPopulation(model, data, work.signal));
    work.report(outcomes.length / inputs.length);
    await letEventsThrough();
  }
  return outcomes;
}

/**
 * {@link forecastAll}, with the reference as a function that is called only if the model needs it,
 * and with the failures that came up while the surfaces were read.
 */
export async function forecastEach(
  surfaces: readonly Surface[],
  options: ForecastAllOptions,
  loadReference: ReferenceLoader,
  unread: readonly ForecastFailure[] = [],
): Promise<ForecastSet> {
  requireOneEach(surfaces);
  const { model: given = 'pooled', ageGroups } = options;
  const model: unknown = typeof given === 'string' ? modelNamed(given) : given;
  if (!isForecaster(model))
    throw new InputError('The model has no name or no fit: pass, say, pooled().');
  const sampling = checkedSampling(options);
  checkOptions(options, { from: YEAR, jumpOff: YEAR });
  const { horizon } = checkForecastOptions(
    options,
    Math.max(...surfaces.map(({ ages }) => ages.length)),
  );

  const outcomes = new Map<Surface, PopulationOutcome>();
  const planned = surfaces.flatMap((whole) => {
    try {
      const seen = yearsUsed(whole, options);
      return { whole, seen, learns: usesReference(model, seen) };
    } catch (error) {
      outcomes.set(whole, failed(error));
      return [];
    }
  });
  // A thread takes neighbours, and keeps what it has learnt for one jump-off.
  planned.sort((a, b) => a.seen.jumpOff - b.seen.jumpOff);
  const settingOf = new Map<readonly Surface[], FitSetting>();
  const inputs: PopulationData[] = [];
  for (const { seen, learns } of planned) {
    const others = learns ? await loadReference(seen) : NO_REFERENCE;
    if (!settingOf.has(others)) {
      const reference = others.map((each) => each.toData());
      settingOf.set(others, {
        sampling,
        reference,
        referenceDigest: await sha256(pack(reference)),
      });
    }
    inputs.push({ setting: settingOf.get(others)!, horizon, ageGroups, seen: seen.toData() });
  }
  const label = `${model.name}, ${inputs.length} populations`;
  const results = await withWork(label, options, (work) => runAll(model, inputs, work));
  planned.forEach(({ whole }, i) => outcomes.set(whole, results[i]));

  const members: SetMember[] = [];
  const failures: ForecastFailure[] = [];
  for (const whole of surfaces) {
    const outcome = outcomes.get(whole)!;
    if ('error' in outcome) failures.push({ population: whole.population, error: outcome.error });
    else {
      const summary = new ForecastSummary(outcome.summary);
      members.push({ summary, fit: outcome.fit, whole, seen: yearsUsed(whole, options) });
    }
  }
  if (members.length === 0) {
    const [{ population, error }] = failures;
    const isBadInput = [...outcomes.values()].every((each) => 'error' in each && each.badInput);
    const Failure = isBadInput ? InputError : Error;
    throw new Failure(`No population could be forecast. The first, ${population}: ${error}`);
  }
  const settings = 'settings' in model ? (model.settings as object) : undefined;
  return new ForecastSet({
    model: model.name,
    settings,
    seed: sampling.seed,
    members,
    failures: [...unread, ...failures],
  });
}

/**
 * Forecasts many populations, each as if it were alone, and keeps their summaries. One that fails
 * is listed in `failures` and stops no other. It throws only if they all fail.
 *
 * @example `const world = await forecastAll(await loadAll(), { horizon: 27 })`
 */
export function forecastAll(
  surfaces: readonly Surface[],
  options: ForecastAllOptions = {},
): Promise<ForecastSet> {
  const { reference, jumpOff } = options;
  const own = jumpOff === undefined ? undefined : async () => surfaces;
  return forecastEach(surfaces, options, reference ? async () => reference : referenceLoader(own));
}
