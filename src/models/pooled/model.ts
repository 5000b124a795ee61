// The pooled forecaster: regressions of the change in √rate, learnt on many populations at once.
import { InputError } from '../../core/errors.js';
import { setting } from '../../core/option-names.js';
import type { Surface } from '../../demography/surface.js';
import type { FitContext, ModelDefinition } from '../framework/definition.js';
import { Fit, type Estimation, type Projection, type ProjectionRequest } from '../framework/fit.js';
import { createModel, type Model } from '../framework/model.js';
import type { ModelOptions, SettingValue } from '../framework/settings.js';
import { filledRates, staleRateWarnings } from '../shared/gaps.js';
import { SurfaceSampler } from './error-model.js';
import { HORIZONS, SHIPPED_UNTIL, type PooledParameters } from './parameters.js';
import { centralPath, historyOf, tfrOf, YEARS_OF_TREND, YEARS_READ } from './predictors.js';
import {
  AGE_COUNT,
  commonSchedules,
  FIRST_AGE,
  LAST_AGE,
  NEEDED_AGES,
  withObservedAges,
} from './schedules.js';
import { FEWEST_EXAMPLES, train } from './training.js';

/** The settings of {@link pooled}. */
export interface PooledSettings {
  /**
   * Where the coefficients come from. `auto` takes the shipped ones if they saw nothing after the
   * jump-off, and otherwise trains on the reference populations. Default `auto`.
   */
  training: 'auto' | 'shipped' | 'reference';
}

/** What {@link pooled} keeps. */
export interface PooledState {
  /** @internal */
  parameters: PooledParameters;
  /** @internal Whether the parameters are the shipped ones. */
  shipped: boolean;
  /** @internal The last years of √rate at ages 12–55 without their noise, and that noise's sd. */
  history: { roots: Float64Array[]; noise: number };
}

/** A population's recent past, and the regressions that carry it forward. */
export class PooledFit extends Fit<PooledSettings, PooledState> {
  protected override facts(): Record<string, SettingValue> {
    const { parameters, shipped, history } = this.state;
    return {
      coefficients: shipped ? 'shipped' : 'trained on the reference',
      'populations learnt from': parameters.populations,
      'years learnt from': `${parameters.firstYear}–${parameters.lastYear}`,
      'TFR without noise': tfrOf(history.roots[history.roots.length - 1]),
      'noise in √rate': history.noise,
    };
  }

  protected project({ horizon, draws: count, random }: ProjectionRequest): Projection {
    const { parameters, history } = this.state;
    const observed = withObservedAges(this.surface);
    const fitted = filledRates('pooled', observed);
    const width = observed.ages.length;
    const frozen = fitted.subarray(-width);
    const writeAtOwnAges = (rates: Float64Array, out: Float64Array): Float64Array => {
      for (let column = 0; column < width; column++) {
        const position = observed.firstAge + column - FIRST_AGE;
        const isModelled = position >= 0 && position < AGE_COUNT;
        for (let h = 0; h < horizon; h++) {
          out[h * width + column] = isModelled ? rates[h * AGE_COUNT + position] : frozen[column];
        }
      }
      return out;
    };

    const path = centralPath(history, parameters.coefficients, horizon);
    const rates = Float64Array.from(path.flatMap((roots) => Array.from(roots, (g) => g * g)));
    const point = writeAtOwnAges(rates, new Float64Array(horizon * width));
    const sampler = new SurfaceSampler(parameters.errors, history, path);
    const draws = new Float64Array(count * point.length);
    for (let start = 0; start < draws.length; start += point.length) {
      sampler.draw(rates, random);
      writeAtOwnAges(rates, draws.subarray(start));
    }
    const untested = `The back-test reaches ${HORIZONS} years ahead. After ${observed.lastYear + HORIZONS} the forecast passes what was tested: the regressions run again from their own forecast, and then fade.`;
    return { observed, fitted, point, draws, notes: horizon > HORIZONS ? [untested] : [] };
  }
}

function wantsTraining({ training }: PooledSettings, surface: Surface): boolean {
  return training === 'auto' ? surface.jumpOff < SHIPPED_UNTIL : training === 'reference';
}

function requireNeededAges({ population, firstAge, lastAge }: Surface): void {
  const { first, last } = NEEDED_AGES;
  if (firstAge <= first && lastAge >= last) return;
  throw new InputError(
    `pooled needs at least the ages ${first}–${last}, but ${population} has ${firstAge}–${lastAge}: give the whole schedule, or choose myrskyla or freeze.`,
  );
}

function warningsOf(surface: Surface, { parameters, shipped, history }: PooledState): string[] {
  const warnings = staleRateWarnings(surface);
  if (shipped && surface.jumpOff < parameters.lastYear) {
    warnings.push(
      `The shipped coefficients have seen the future: they were learnt on data to ${parameters.lastYear}, and the jump-off is ${surface.jumpOff}. For a fair test, let it train on a data folder of many populations (lexis-lab data fetch).`,
    );
  }
  const tfr = tfrOf(history.roots[history.roots.length - 1]);
  const [lowest, highest] = parameters.tfrRange;
  if (tfr < 0.95 * lowest || tfr > 1.05 * highest) {
    warnings.push(
      `The TFR, ${tfr.toFixed(2)}, is outside the ${lowest.toFixed(2)}–${highest.toFixed(2)} that the model learnt from, so neither the forecast nor its intervals are tested.`,
    );
  }
  if (history.roots.length < YEARS_OF_TREND) {
    warnings.push(`The trends rest on only ${history.roots.length} years.`);
  }
  return warnings;
}

function notesOf(surface: Surface, { parameters, shipped }: PooledState): string[] {
  const { populations, firstYear, lastYear } = parameters;
  const origin = shipped
    ? 'The shipped coefficients were learnt on the Human Fertility Database (MPIDR and VID, www.humanfertility.org)'
    : 'The coefficients were learnt on the reference';
  const notes = [`${origin}: ${populations} populations, ${firstYear}–${lastYear}.`];
  const gaps = surface.since(surface.lastYear + 1 - YEARS_READ).missing().length;
  if (gaps > 0) notes.push(`Missing cells of the last years were filled in: ${gaps}.`);
  if (surface.firstAge < FIRST_AGE || surface.lastAge > LAST_AGE) {
    notes.push(`Rates outside the ages ${FIRST_AGE}–${LAST_AGE} stay as they are.`);
  }
  return notes;
}

async function estimate(
  given: Surface,
  settings: PooledSettings,
  { reference, memo, work }: FitContext,
): Promise<Estimation<PooledState>> {
  const surface = withObservedAges(given);
  requireNeededAges(surface);
  const history = historyOf(commonSchedules(surface));
  const trained = memo.get(['pooled', ...reference], () =>
    train(reference, (fraction) => work.report(fraction)),
  );
  if (!trained && settings.training === 'reference') {
    throw new InputError(
      `pooled needs ${FEWEST_EXAMPLES} past jump-offs with ${YEARS_OF_TREND} years of data and ${HORIZONS} more to follow, but its reference has too few by ${surface.jumpOff}: give more populations, or use ${setting('training', 'shipped')}.`,
    );
  }
  const parameters = trained ?? (await import('./shipped.generated.js')).SHIPPED;
  const state = { parameters, shipped: !trained, history };
  return { state, warnings: warningsOf(surface, state), notes: notesOf(surface, state) };
}

export const definition: ModelDefinition<PooledSettings, PooledState, PooledFit> = {
  name: 'pooled',
  about: 'Regressions learnt on many populations, with intervals from their past errors',
  needs: 'rates',
  minimumYears: 3,
  rules: {
    training: {
      about: `where the coefficients come from; auto trains again for a jump-off before ${SHIPPED_UNTIL}`,
      choices: ['auto', 'shipped', 'reference'],
    },
  },
  defaults: { training: 'auto' },
  presets: { paper: {} },
  usesReference: wantsTraining,
  estimate,
  assemble: (record) => new PooledFit(record),
};

/**
 * The default forecaster. It predicts each age's change from the population's recent trends, its
 * postponement and its level, by regressions learnt on many populations. It needs only rates.
 */
export function pooled(options: ModelOptions<PooledSettings> = {}): Model<PooledFit> {
  return createModel(definition, options);
}
