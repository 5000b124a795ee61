// The Bayesian skewed process of Aliverti, Durante and Scarpa, "Projecting Proportionate
// Age-Specific Fertility Rates via Bayesian Skewed Processes".
import { InputError } from '../../core/errors.js';
import { leftUnbounded } from '../framework/bounded.js';
import type { ModelDefinition } from '../framework/definition.js';
import { createModel, type Model } from '../framework/model.js';
import type { ModelOptions } from '../framework/settings.js';
import { SkewedProcessFit, type SkewedProcessState } from './fit.js';
import { estimateWithFixedPriors } from './fixed/estimate.js';
import { estimateWithLearntPriors } from './learnt/estimate.js';
import { MINIMUM_YEARS, requireEffective, schema, type SkewedProcessSettings } from './settings.js';

/** A curve has three parameters, and shares lose one degree of freedom. */
const MINIMUM_AGES = 5;

export const definition: ModelDefinition<
  Required<SkewedProcessSettings>,
  SkewedProcessState,
  SkewedProcessFit
> = {
  ...schema,
  about: 'Aliverti et al.: a skew-normal age pattern that moves as a Gaussian process',
  needs: 'rates',
  minimumYears: MINIMUM_YEARS,
  usesReference: (settings) => settings.clusters,
  runsChains: () => true,
  estimate(surface, settings, context) {
    requireEffective(settings);
    if (surface.ages.length < MINIMUM_AGES) {
      throw new InputError(
        `skewed-process fits a curve over at least ${MINIMUM_AGES} ages, but ${surface.population} has only ${surface.firstAge}–${surface.lastAge}: give more ages.`,
      );
    }
    return settings.priors === 'fixed'
      ? estimateWithFixedPriors(surface, settings, context)
      : estimateWithLearntPriors(surface, settings, context);
  },
  // Bounds that come from the data would hide what a prior allows.
  assemble: (record) =>
    new SkewedProcessFit(record.settings.priorOnly ? leftUnbounded(record) : record),
  migrate: (record) =>
    leftUnbounded({ ...record, settings: { ...schema.defaults, ...record.settings } }),
};

/**
 * The Bayesian skewed process: each year's ages at birth follow a skew-normal curve, whose
 * parameters move as Gaussian processes. By default the priors are learnt and the TFR is forecast
 * too. `{ preset: 'paper' }` is the model of Aliverti, Durante and Scarpa.
 */
export function skewedProcess(
  options: ModelOptions<SkewedProcessSettings> = {},
): Model<SkewedProcessFit> {
  return createModel(definition, options);
}
