import type { Memo } from '../../core/memo.js';
import type { Work } from '../../core/work.js';
import type { Surface } from '../../demography/surface.js';
import type { Estimation, Fit, FitRecord } from './fit.js';
import type { SettingsSchema } from './settings.js';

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

/** All that makes a model. `createModel` adds the checks, the cache and the progress. */
export interface ModelDefinition<
  Settings extends object,
  State,
  Result extends Fit,
> extends SettingsSchema<Settings> {
  /** One line for `--help`. */
  about: string;
  /**
   * Raise it when the same data and settings give another fit or forecast, so that the cache does
   * not serve the old one. A model that has never changed has none.
   */
  revision?: number;
  needs: 'rates' | 'counts';
  /** Whether it can forecast, and learn from, a surface that has only TFRs. */
  takesTfrOnly?: boolean;
  minimumYears: number;
  /** Whether `estimate` will read `context.reference`, which is otherwise not loaded. */
  usesReference?(settings: Settings, surface: Surface): boolean;
  /** Whether `estimate` sends its long work to `context.work.map`, and so needs no thread itself. */
  runsChains?(settings: Settings): boolean;
  estimate(
    surface: Surface,
    settings: Settings,
    context: FitContext,
  ): Estimation<State> | Promise<Estimation<State>>;
  /** Makes the fit from what was estimated, be that fresh, cached or saved. */
  assemble(record: FitRecord<Settings, State>): Result;
  /** Turns a record that was saved in an earlier format into one that forecasts as it did. */
  migrate?(record: FitRecord<object, unknown>, fromVersion: number): FitRecord<Settings, State>;
}

/** The seed and the size of the sampler. */
export type Sampling = Pick<FitContext, 'seed' | 'chains' | 'draws' | 'warmup'>;

/** The definition of any model. */
export type AnyDefinition = ModelDefinition<object, unknown, Fit>;
