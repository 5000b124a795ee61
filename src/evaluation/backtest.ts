import { sha256 } from '../core/digest.js';
import { InputError } from '../core/errors.js';
import { letEventsThrough } from '../core/executor.js';
import { checkOptions } from '../core/options.js';
import { pack, unpack } from '../core/pack.js';
import type { Store } from '../core/store.js';
import { VERSION } from '../core/version.js';
import { chosenStore, withWork, type Work } from '../core/work.js';
import { hostReference, hostStandardData } from '../demography/host-data.js';
import type { Surface } from '../demography/surface.js';
import { checkForecastOptions, FORECAST_RULES } from '../models/framework/fit.js';
import { checkedSampling, type FitOptions } from '../models/framework/model.js';
import { modelNamed } from '../models/registry.js';
import { identityOfSurface } from '../readers/populations.js';
import { Backtest } from './backtest-result.js';
import { caseTask, runCase, type CaseData, type CaseOutcome, type CaseSetting } from './case.js';
import { casesOf, resolveDesign, SUMS_OF_OTHERS, type BacktestDesign } from './design.js';
import {
  isForecaster,
  usesReference,
  recipeOf,
  type Forecaster,
  type Recipe,
} from './forecaster.js';

/** Options of {@link backtest}. With none, it is the standard back-test. */
export interface BacktestOptions extends Partial<BacktestDesign>, Omit<FitOptions, 'onWarning'> {
  /** One surface a population. By default, the HFD's rates from the data folder. */
  data?: readonly Surface[];
  /** What a model that needs births and exposure is fitted to, where `data` has only rates. */
  counts?: readonly Surface[];
  /** What models learn from, cut at each origin. By default, `data` and the data folder's others. */
  reference?: readonly Surface[];
  /** Surfaces drawn for each forecast. Default 500. */
  forecastDraws?: number;
  /** Keeps each case's result as it ends, so that a stopped run resumes. `true` is the user's cache. */
  cache?: boolean | Store;
}

/** Part of every cache key, so that a change of layout leaves old entries unread. */
const CASE_FORMAT_VERSION = 1;

interface Case {
  label: string;
  model: Forecaster;
  data: CaseData;
  outcome?: CaseOutcome;
}

/** A case whose model can be made anywhere, so that it can be sent away and cached. */
interface PortableCase {
  source: Case;
  recipe: Recipe;
  key: string;
}

type Models = readonly (Forecaster | string)[] | Readonly<Record<string, Forecaster | string>>;

function labelled(models: Models): [string, Forecaster][] {
  const entries = Object.entries(models).map(([key, given]): [string, Forecaster] => {
    const model: unknown = typeof given === 'string' ? modelNamed(given) : given;
    if (isForecaster(model)) return [Array.isArray(models) ? model.name : key, model];
    throw new InputError(
      `Model ${key} has no name or no fit: pass a list such as [freeze(), myrskyla()].`,
    );
  });
  if (entries.length === 0) throw new InputError('There is no model to test: name one or more.');
  if (new Map(entries).size < entries.length) {
    throw new InputError('Two models have one name: label them, as in { first: …, second: … }.');
  }
  return entries;
}

export async function defaultReferenceFor(data: readonly Surface[]): Promise<Surface[]> {
  const own = new Set(data.map(identityOfSurface));
  const others = (await hostReference(data)).filter((other) => !own.has(identityOfSurface(other)));
  return [...data, ...others].filter((surface) => !SUMS_OF_OTHERS.includes(surface.population));
}

async function portableCases(cases: readonly Case[]): Promise<PortableCase[]> {
  const digests = new Map<object | undefined, string>();
  const digestOf = async (value: object | undefined): Promise<string | undefined> => {
    if (value && !digests.has(value)) digests.set(value, await sha256(pack(value)));
    return digests.get(value);
  };
  const portable = [];
  for (const source of cases) {
    const recipe = recipeOf(source.model);
    if (!recipe) continue;
    const { setting, truth, counts, origin } = source.data;
    const inputs = [await digestOf(setting), await digestOf(truth), await digestOf(counts)];
    const key = await sha256(pack([CASE_FORMAT_VERSION, VERSION, recipe, origin, inputs]));
    portable.push({ source, recipe, key });
  }
  return portable;
}

/** Gives every case its outcome: from the store, on the executor, or else on this thread. */
async function runCases(cases: readonly Case[], work: Work, store?: Store): Promise<void> {
  const portable = await portableCases(cases);
  for (const { source, key } of portable) {
    const kept = await store?.get(key);
    if (kept) source.outcome = unpack(kept) as CaseOutcome;
  }
  const missing = portable.filter(({ source }) => !source.outcome);
  let done = portable.length - missing.length;
  await work.map(
    caseTask,
    missing.map(({ source, recipe }) => ({ recipe, data: source.data })),
    {
      keys: missing.map(({ key }) => key),
      onFraction: undefined,
      async onResult(outcome, index) {
        missing[index].source.outcome = outcome;
        await store?.set(missing[index].key, pack(outcome));
        work.report(++done / cases.length);
      },
    },
  );
  for (const each of cases.filter(({ outcome }) => !outcome)) {
    each.outcome = await runCase(each.model, each.data, work.signal);
    work.report(++done / cases.length);
    await letEventsThrough();
  }
}

/**
 * Forecasts from many origins in many populations, and scores each forecast on the years that
 * followed. A model sees nothing after the origin, in any population.
 *
 * @param models - Models or their names: a list, or an object whose keys label them.
 */
export async function backtest(
  models: readonly (Forecaster | string)[] | Readonly<Record<string, Forecaster | string>>,
  options: BacktestOptions = {},
): Promise<Backtest> {
  const entries = labelled(models);
  const sampling = checkedSampling(options);
  const loaded = options.data ? { data: options.data, counts: [] } : await hostStandardData();
  const { data } = loaded;
  const design = resolveDesign(options, data);
  checkOptions(options, { forecastDraws: FORECAST_RULES.draws });
  const { horizon, draws: forecastDraws } = checkForecastOptions(
    { horizon: design.horizon, draws: options.forecastDraws ?? 500 },
    Math.max(0, ...data.map((surface) => surface.ages.length)),
  );
  const planned = casesOf(design, data);
  const reference = (options.reference ?? (await defaultReferenceFor(data))).map((each) =>
    each.toData(),
  );
  const referenceDigest = await sha256(pack(reference));
  const setting: CaseSetting = {
    horizon,
    ages: design.ages,
    sampling,
    forecastDraws,
    reference,
    referenceDigest,
  };

  const alone: CaseSetting = { ...setting, reference: [], referenceDigest: '' };

  const truths = new Map(data.map((surface) => [surface, surface.toData()]));
  const counts = new Map(
    (options.counts ?? loaded.counts).map((each) => [each.population, each.toData()]),
  );
  const cases: Case[] = planned.flatMap(({ surface, origin }) =>
    entries.map(([label, model]) => {
      const borrows = model.needs === 'counts' && !(surface.births && surface.exposure);
      const borrowed = borrows ? counts.get(surface.population) : undefined;
      return {
        label,
        model,
        data: {
          setting: usesReference(model, surface.until(origin)) ? setting : alone,
          origin,
          truth: truths.get(surface)!,
          counts: borrowed,
        },
      };
    }),
  );
  const store = chosenStore(options.cache);
  await withWork(`Back-test of ${cases.length} forecasts`, options, (work) =>
    runCases(cases, work, store),
  );

  const results = cases.map(({ label, outcome }) => ({ model: label, ...outcome! }));
  return new Backtest(results, design, [...new Set(planned.map(({ surface }) => surface))]);
}
