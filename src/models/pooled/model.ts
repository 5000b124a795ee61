// The pooled forecaster: regressions of the TFR and of the age pattern, learnt on many populations.
import { InputError } from '../../core/errors.js';
import { setting } from '../../core/option-names.js';
import type { Surface } from '../../demography/surface.js';
import { BOUNDED_RULE } from '../framework/bounded.js';
import type { FitContext, ModelDefinition } from '../framework/definition.js';
import { Fit, type Estimation, type Projection, type ProjectionRequest } from '../framework/fit.js';
import { createModel, type Model } from '../framework/model.js';
import type { ModelOptions, SettingValue } from '../framework/settings.js';
import { YEARS_OF_TREND } from './ages/history.js';
import { tfrOf } from './ages/predictors.js';
import { NEEDED_AGES, withObservedAges } from './ages/schedules.js';
import { projectFormat1, type Format1State } from './format-1/projection.js';
import { notesOf, outlookOf, warningsOf } from './messages.js';
import {
  HORIZONS,
  SHIPPED_YEARS,
  type LongRun,
  type Provenance,
  type Shipped,
} from './parameters.js';
import { Past } from './past.js';
import { project, type Parts } from './projection.js';
import { FEWEST_EXAMPLES, trainAges, trainLevel } from './training.js';

/** The settings of {@link pooled}. */
export interface PooledSettings {
  /**
   * Where the coefficients come from. `auto` takes the shipped ones if they saw nothing after the
   * jump-off, and otherwise trains on the reference populations. Default `auto`.
   */
  training: 'auto' | 'shipped' | 'reference';
  /**
   * The TFR that low fertility is pulled towards. By default it is `learnt` from the populations
   * whose fertility has long been low, and is uncertain. A number is taken as certain.
   */
  longRunTfr?: number | 'learnt';
  /** Whether the draws bend away from rates that no population could have. Default true. */
  bounded?: boolean;
}

/** What {@link pooled} keeps. */
export interface PooledState {
  /** @internal What was learnt, and the population's recent past. */
  parts: Parts | Format1State;
}

/** A population's recent past, and the regressions that carry it forward. */
export class PooledFit extends Fit<PooledSettings, PooledState> {
  protected override facts(): Record<string, SettingValue> {
    const { parts } = this.state;
    const [learnt, ages] = 'level' in parts ? [parts.level, parts.ages] : [parts, parts];
    const { populations, firstYear, lastYear } = learnt.parameters;
    const { history } = learnt;
    return {
      coefficients: learnt.shipped ? 'shipped' : 'trained on the reference',
      'populations learnt from': populations,
      'years learnt from': `${firstYear}–${lastYear}`,
      'TFR without noise':
        'roots' in history ? tfrOf(history.roots.at(-1)!) : Math.exp(history.logTfrs.at(-1)!),
      ...(ages && { 'noise in √rate': ages.history.noise }),
      ...('level' in parts && { 'long-run TFR': this.longRun(parts).tfr }),
    };
  }

  protected project(request: ProjectionRequest): Projection {
    const { surface, state } = this;
    if (!('level' in state.parts)) return projectFormat1(surface, state.parts, request);
    const longRun = this.longRun(state.parts);
    return {
      ...project(surface, state.parts, longRun, request),
      ...outlookOf(longRun, surface, request.horizon),
    };
  }

  private longRun({ level }: Parts): LongRun {
    const { longRunTfr } = this.settings;
    return typeof longRunTfr === 'number'
      ? { tfr: longRunTfr, spread: 0 }
      : level.parameters.longRun;
  }
}

function wantsTraining({ training }: PooledSettings, surface: Surface): boolean {
  return training === 'auto' ? surface.jumpOff < SHIPPED_YEARS.first : training === 'reference';
}

function requireNeededAges({ population, firstAge, lastAge, source }: Surface): void {
  const { first, last } = NEEDED_AGES;
  if (source.tfrOnly || (firstAge <= first && lastAge >= last)) return;
  throw new InputError(
    `pooled needs at least the ages ${first}–${last}, but ${population} has ${firstAge}–${lastAge}: give the whole schedule, or choose myrskyla or freeze.`,
  );
}

/** The shipped parameters that saw the most, and nothing after the jump-off. Failing that, the first. */
function knownAt<Parameters extends Provenance>(
  shipped: Parameters[],
  jumpOff: number,
): Parameters {
  return shipped.findLast(({ lastYear }) => lastYear <= jumpOff) ?? shipped[0];
}

async function estimate(
  surface: Surface,
  settings: PooledSettings,
  { reference, memo, work }: FitContext,
): Promise<Estimation<PooledState>> {
  requireNeededAges(withObservedAges(surface));
  const learnt = memo.get(['pooled', ...reference], () => ({
    pasts: Past.ofEach(reference),
    parts: new Map<keyof Shipped, unknown>(),
  }));
  async function parametersOf<Name extends keyof Shipped>(
    name: Name,
    train: (pasts: Past[], report: (fraction: number) => void) => Shipped[Name][number] | undefined,
  ): Promise<{ parameters: Shipped[Name][number]; shipped: boolean }> {
    if (!learnt.parts.has(name))
      learnt.parts.set(
        name,
        train(learnt.pasts, (done) => work.report(done)),
      );
    const trained = learnt.parts.get(name) as Shipped[Name][number] | undefined;
    if (trained) return { parameters: trained, shipped: false };
    if (settings.training === 'reference') {
      throw new InputError(
        `pooled needs ${FEWEST_EXAMPLES} past jump-offs with ${YEARS_OF_TREND} years of data and ${HORIZONS} more to follow, but its reference has too few by ${surface.jumpOff}: give more populations, or use ${setting('training', 'shipped')}.`,
      );
    }
    const { SHIPPED } = await import('./shipped.generated.js');
    return {
      parameters: knownAt<Shipped[Name][number]>(SHIPPED[name], surface.jumpOff),
      shipped: true,
    };
  }

  const past = new Past(surface);
  const last = past.logTfrs.length - 1;
  const parts: Parts = {
    level: { ...(await parametersOf('level', trainLevel)), history: past.levelAt(last) },
  };
  if (!surface.source.tfrOnly) {
    parts.ages = { ...(await parametersOf('ages', trainAges)), history: past.agesAt(last) };
  }
  return {
    state: { parts },
    warnings: warningsOf(past.surface, parts),
    notes: notesOf(past.surface, parts),
  };
}

export const definition: ModelDefinition<PooledSettings, PooledState, PooledFit> = {
  name: 'pooled',
  about: 'Regressions learnt on many populations, with intervals from their past errors',
  needs: 'rates',
  takesTfrOnly: true,
  minimumYears: 3,
  revision: 1,
  rules: {
    training: {
      about: `where the coefficients come from; auto trains again for a jump-off before ${SHIPPED_YEARS.first}`,
      choices: ['auto', 'shipped', 'reference'],
    },
    longRunTfr: {
      about: 'the TFR that low fertility is pulled towards',
      choices: ['learnt'],
      range: [0.5, 4],
    },
    bounded: BOUNDED_RULE,
  },
  defaults: { training: 'auto', longRunTfr: 'learnt', bounded: true },
  presets: { paper: {} },
  usesReference: wantsTraining,
  estimate,
  assemble: (record) => new PooledFit(record),
  migrate: ({ settings, state, ...record }) => ({
    ...record,
    settings: settings as PooledSettings,
    state: { parts: state as Format1State },
  }),
};

/**
 * The default forecaster, for any level of fertility. It predicts the TFR and the age pattern from
 * the population's recent trends, by regressions learnt on many populations. It needs only rates,
 * or only TFRs.
 */
export function pooled(options: ModelOptions<PooledSettings> = {}): Model<PooledFit> {
  return createModel(definition, options);
}
