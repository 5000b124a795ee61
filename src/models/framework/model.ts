import { InputError, messageOf, requireWhole } from '../../core/errors.js';
import type { WorkOptions } from '../../core/executor.js';
import { host, withWork, type Work } from '../../core/host.js';
import { LIMITS } from '../../core/limits.js';
import type { Memo } from '../../core/memo.js';
import { pack, sha256, unpack } from '../../core/pack.js';
import type { Store } from '../../core/store.js';
import { VERSION } from '../../core/version.js';
import { Surface } from '../../demography/surface.js';
import { MAX_SEED } from '../../numerics/random.js';
import type { Estimation, Fit, FitRecord } from './fit.js';
import { defaultReference, knownBy, referenceMemo } from './reference.js';
import { requireCounts, requireYears } from './requirements.js';
import { resolveSettings, type ModelOptions, type SettingsSchema } from './settings.js';

/** Options of {@link Model.fit}, the same for every model. */
export interface FitOptions extends WorkOptions {
  /** Default 1. The same seed gives the same fit on any number of threads. */
  seed?: number;
  /** MCMC chains, for a sampled model. */
  chains?: number;
  /** Draws kept from each chain. */
  draws?: number;
  /** Iterations of each chain before the first that is kept. */
  warmup?: number;
  /** Other populations to learn from, cut at the jump-off. By default, the data folder's. */
  reference?: readonly Surface[];
  /** Reuse a finished fit of the same data, options, seed and version. `true` is the user's cache. */
  cache?: boolean | Store;
  /** Replaces the default display of warnings. The fit carries them either way. */
  onWarning?: (message: string) => void;
}

/** A way to forecast, with its settings chosen. */
export interface Model<Result extends Fit = Fit> {
  readonly name: string;
  readonly settings: Readonly<object>;
  /** Whether rates will do, or it needs births and exposure. */
  readonly needs: 'rates' | 'counts';
  /** Estimates the model from all of `surface`. To hold years out, pass `surface.until(year)`. */
  fit(surface: Surface, options?: FitOptions): Promise<Result>;
}

/** What a model's estimation is given beside the data and its settings. */
export interface FitContext {
  seed: number;
  /** Undefined leaves the choice to the model, as for `draws` and `warmup`. */
  chains?: number;
  draws?: number;
  warmup?: number;
  /** Other populations, cut at the jump-off. It may hold the fitted one too, and may be empty. */
  reference: readonly Surface[];
  /** Keeps what is learnt from the reference for other fits. Begin a key with the model's name. */
  memo: Memo;
  work: Work;
}

/** All that makes a model. {@link createModel} adds the checks, the cache and the progress. */
export interface ModelDefinition<
  Settings extends object,
  State,
  Result extends Fit,
> extends SettingsSchema<Settings> {
  /** One line for `--help`. */
  about: string;
  needs: 'rates' | 'counts';
  minimumYears: number;
  /** Whether `estimate` will read `context.reference`, which is otherwise not loaded. */
  usesReference?(settings: Settings, surface: Surface): boolean;
  estimate(
    surface: Surface,
    settings: Settings,
    context: FitContext,
  ): Estimation<State> | Promise<Estimation<State>>;
  /** Makes the fit from what was estimated, be that fresh, cached or saved. */
  assemble(record: FitRecord<Settings, State>): Result;
}

/** Part of every cache key, so that a change of layout leaves old entries unread. */
const CACHE_FORMAT_VERSION = 1;

const definitions = new WeakMap<object, object>();

type Timed<State> = Estimation<State> & { seconds: number };

/** The seed and the sampler's size from a fit's options. Throws if one is out of range. */
export function checkedSampling(
  options: FitOptions,
): Omit<FitContext, 'reference' | 'memo' | 'work'> {
  const { seed = 1, chains, draws, warmup } = options;
  requireWhole('seed', seed, 0, MAX_SEED);
  if (chains !== undefined) requireWhole('chains', chains, 1, LIMITS.chains);
  if (draws !== undefined) requireWhole('draws', draws, 1, LIMITS.draws);
  if (warmup !== undefined) requireWhole('warmup', warmup, 0, LIMITS.draws);
  return { seed, chains, draws, warmup };
}

async function remembered<Result>(
  store: Store,
  identity: object,
  compute: () => Promise<Result>,
): Promise<Result> {
  const key = await sha256(pack([CACHE_FORMAT_VERSION, VERSION, identity]));
  const kept = await store.get(key);
  if (kept) return unpack(kept) as Result;
  const result = await compute();
  await store.set(key, pack(result)).catch((error: unknown) => {
    host.onWarning(`The fit is sound, but could not be cached: ${messageOf(error)}`);
  });
  return result;
}

/** A model from its definition and a user's options. */
export function createModel<Settings extends object, State, Result extends Fit>(
  definition: ModelDefinition<Settings, State, Result>,
  modelOptions: ModelOptions<Settings> = {},
): Model<Result> {
  const { name, needs } = definition;
  const settings = resolveSettings(definition, modelOptions);

  async function fit(surface: Surface, options: FitOptions = {}): Promise<Result> {
    if (!(surface instanceof Surface)) {
      throw new InputError(`${name} is fitted to a Surface: pass the result of "await load(…)".`);
    }
    const sampling = checkedSampling(options);
    if (needs === 'counts') requireCounts(name, surface);
    requireYears(name, surface, definition.minimumYears);
    const reference = definition.usesReference?.(settings, surface)
      ? knownBy(options.reference ?? (await defaultReference.load()), surface.jumpOff)
      : [];

    const estimate = (): Promise<Timed<State>> =>
      withWork(`${name} ${surface.label}`, options, async (work) => {
        const start = performance.now();
        const context = { ...sampling, reference, memo: referenceMemo, work };
        const estimation = await definition.estimate(surface, settings, context);
        return { ...estimation, seconds: (performance.now() - start) / 1000 };
      });
    const store = options.cache === true ? host.store : options.cache;
    const data = [surface, ...reference].map((each) => each.toData());
    const estimation = await (store
      ? remembered(store, { name, settings, sampling, data }, estimate)
      : estimate());

    for (const warning of estimation.warnings ?? []) {
      (options.onWarning ?? host.onWarning)(`${name}, ${surface.label}: ${warning}`);
    }
    const { seed } = sampling;
    return definition.assemble({ ...estimation, model: name, settings, surface, seed });
  }

  const model = Object.freeze({ name, settings: Object.freeze(settings), needs, fit });
  definitions.set(model, definition);
  return model;
}

/** The definition that {@link createModel} made this model from, if it did. */
export function definitionOf(model: object): object | undefined {
  return definitions.get(model);
}
