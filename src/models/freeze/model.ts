// Freeze rates: the last observed rate at each age stays.
import type { Surface } from '../../demography/surface.js';
import { sum } from '../../numerics/vectors.js';
import { BOUNDED_RULE, leftUnbounded, type BoundedSetting } from '../framework/bounded.js';
import type { ModelDefinition } from '../framework/definition.js';
import { Fit, type Estimation, type Projection, type ProjectionRequest } from '../framework/fit.js';
import { createModel, type Model } from '../framework/model.js';
import type { ModelOptions, SettingValue } from '../framework/settings.js';
import { flooredNormal } from '../shared/floored-normal.js';
import { filledRates, staleRateWarnings } from '../shared/gaps.js';
import { PastErrors } from './past-errors.js';

/** With fewer years than this, the past errors are too few to trust. */
const FEW_YEARS = 10;

/** What {@link freeze} keeps. */
export interface FreezeState {
  /** @internal The surface's rates, with its missing cells filled in. */
  rates: Float64Array;
}

/** The last schedule, and the errors that freezing it would have made in the past. */
export class FreezeFit extends Fit<BoundedSetting, FreezeState> {
  protected override facts(): Record<string, SettingValue> {
    return { 'frozen TFR': sum(this.frozen()) };
  }

  protected project({ horizon, draws: count, random }: ProjectionRequest): Projection {
    const { lastYear, firstAge } = this.surface;
    const frozen = this.frozen();
    const width = frozen.length;
    const errors = new PastErrors(this.state.rates.map(Math.sqrt), width, !!this.settings.bounded);
    const point = new Float64Array(horizon * width).map((_, cell) => frozen[cell % width]);
    const roots = point.map(Math.sqrt);
    const draws = new Float64Array(count * point.length);
    for (let start = 0; start < draws.length; start += point.length) {
      const path = draws.subarray(start, start + point.length);
      errors.draw(path, random);
      for (let cell = 0; cell < path.length; cell++) {
        const root = Math.max(0, roots[cell] + path[cell]);
        path[cell] = root * root;
      }
    }
    return {
      point,
      draws,
      closedForm([{ year, age }, ...others]) {
        if (others.length > 0 || year <= lastYear) return undefined;
        const column = age - firstAge;
        return flooredNormal(frozen[column], errors.spread(year - lastYear, column), 2);
      },
      notes:
        horizon > errors.span
          ? [`Past errors reach ${errors.span} years ahead. Beyond, they add up as a random walk.`]
          : [],
    };
  }

  private frozen(): Float64Array {
    return this.state.rates.subarray(-this.surface.ages.length);
  }
}

function estimate(surface: Surface): Estimation<FreezeState> {
  const { lastYear, years } = surface;
  const warnings = staleRateWarnings(surface);
  if (years.length < FEW_YEARS) {
    warnings.push(`The intervals rest on the errors of only ${years.length} years.`);
  }
  return {
    state: { rates: filledRates('freeze', surface) },
    warnings,
    notes: [`The rates of ${lastYear} stay. Intervals come from this population's past errors.`],
  };
}

export const definition: ModelDefinition<BoundedSetting, FreezeState, FreezeFit> = {
  name: 'freeze',
  about: 'Freeze rates: the last observed rate at each age stays',
  needs: 'rates',
  takesTfrOnly: true,
  minimumYears: 2,
  rules: { bounded: BOUNDED_RULE },
  defaults: { bounded: true },
  presets: { paper: { bounded: false } },
  estimate,
  assemble: (record) => new FreezeFit(record),
  migrate: leftUnbounded,
};

/** Freeze rates: the last rate at each age stays, with intervals from the population's past. */
export function freeze(options: ModelOptions<BoundedSetting> = {}): Model<FreezeFit> {
  return createModel(definition, options);
}
