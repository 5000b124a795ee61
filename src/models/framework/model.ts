import { InputError } from '../../core/errors.js';
import type { WorkOptions } from '../../core/executor.js';
import { host } from '../../core/host.js';
import { CHAIN_RULES, checkOptions, wholeFrom, WORK_RULES } from '../../core/options.js';
import type { Store } from '../../core/store.js';
import { chosenStore, withWork } from '../../core/work.js';
import { hostReference } from '../../demography/host-data.js';
import { Surface } from '../../demography/surface.js';
import { MAX_SEED } from '../../numerics/random.js';
import type { ModelDefinition, Sampling } from './definition.js';
import { estimateElsewhere } from './estimation-task.js';
import type { Estimation, Fit } from './fit.js';
import { knownBy, referenceMemo } from './reference.js';
import { remembered } from './remembered.js';
import { requireAges, requireCounts, requireYears } from './requirements.js';
import { resolveSettings, type ModelOptions } from './settings.js';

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
  /** The model's name, as the command line takes it. */
  readonly name: string;
  /** All of its settings, the defaults included. */
  readonly settings: Readonly<object>;
  /** Whether rates will do, or it needs births and exposure. */
  readonly needs: 'rates' | 'counts';
  /** Estimates the model from all of `surface`. To hold years out, pass `surface.until(year)`. */
  fit(surface: Surface, options?: FitOptions): Promise<Result>;
}

const definitions = new WeakMap<object, object>();

type Timed<State> = Estimation<State> & { seconds: number };

/** The seed and the sampler's size from a fit's options. Throws if one is out of range. */
export function checkedSampling(options: FitOptions): Sampling {
  checkOptions(options, { seed: wholeFrom(0, MAX_SEED), ...CHAIN_RULES, ...WORK_RULES });
  const { seed = 1, chains, draws, warmup } = options;
  return { seed, chains, draws, warmup };
}

/** A model from its definition and a user's options. */
export function createModel<Settings extends object, State, Result extends Fit>(
  definition: ModelDefinition<Settings, State, Result>,
  modelOptions: ModelOptions<Settings> = {},
): Model<Result> {
  const { name, needs, revision, takesTfrOnly } = definition;
  const settings = resolveSettings(definition, modelOptions);

  async function fit(surface: Surface, options: FitOptions = {}): Promise<Result> {
    if (!(surface instanceof Surface)) {
      throw new InputError(`${name} is fitted to a Surface: pass the result of "await load(…)".`);
    }
    const sampling = checkedSampling(options);
    if (!takesTfrOnly) requireAges(name, surface);
    if (needs === 'counts') requireCounts(name, surface);
    requireYears(name, surface, definition.minimumYears);
    const others = definition.usesReference?.(settings, surface)
      ? (options.reference ?? (await hostReference([surface])))
      : [];
    const reference = knownBy(
      others.filter((other) => takesTfrOnly || !other.source.tfrOnly),
      surface.jumpOff,
    );

    const estimate = (): Promise<Timed<State>> =>
      withWork(`${name} ${surface.label}`, options, async (work) => {
        const start = performance.now();
        const context = { ...sampling, reference, memo: referenceMemo, work };
        const sendsAway =
          (options.executor ?? host.executor).takesWholeFits && !definition.runsChains?.(settings);
        const estimation = await (sendsAway
          ? estimateElsewhere(definition, surface, settings, context)
          : definition.estimate(surface, settings, context));
        return { ...estimation, seconds: (performance.now() - start) / 1000 };
      });
    const store = chosenStore(options.cache);
    const data = [surface, ...reference].map((each) => each.toData());
    // `bounded` acts only on forecasts, so one cached estimation serves both of its values.
    const estimated = { ...settings, bounded: undefined };
    const estimation = await (store
      ? remembered(store, { name, settings: estimated, sampling, data, revision }, estimate)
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
