// The parametric mixtures of Hilton, Dodd, Forster, Smith and Bijak.

import { SHAPE_NAMES } from '../../demography/shape.js';
import type { Surface } from '../../demography/surface.js';
import { Posterior } from '../../mcmc/posterior.js';
import { leftUnbounded } from '../framework/bounded.js';
import type { FitContext, ModelDefinition } from '../framework/definition.js';
import type { Estimation } from '../framework/fit.js';
import { createModel, type Model } from '../framework/model.js';
import type { ModelOptions } from '../framework/settings.js';
import { MixtureFit, problemOf } from './fit.js';
import { describeModes } from './sampler/modes.js';
import { samplePrior } from './sampler/prior-draws.js';
import { sampleMixture, type Sampled } from './sampler/rounds.js';
import { schema, type MixtureSettings } from './settings.js';

function notesOn(surface: Surface, { axis }: MixtureSettings, { thinning }: Sampled): string[] {
  const { shape } = surface;
  const missing = surface.missing().length;
  return [
    `Births by ${SHAPE_NAMES[shape]} (${shape}) are rounded. Ages up to 14 are one cell, and so are ages from 49.`,
    shape === 'RR' && axis === 'cohort' && 'The diagonal year − age stands in for a cohort.',
    missing > 0 && `${missing} missing cells are left out of the likelihood.`,
    thinning > 1 && `One iteration in ${thinning} was kept.`,
  ].filter((note) => note !== false);
}

async function estimate(
  surface: Surface,
  settings: MixtureSettings,
  context: FitContext,
): Promise<Estimation<Sampled>> {
  const problem = problemOf(surface, settings);
  if (settings.priorOnly) {
    const note = 'The births were ignored (priorOnly): these are independent draws from the prior.';
    return { state: samplePrior(problem, context), notes: [note] };
  }
  const state = await sampleMixture(problem, context);
  const warnings = [
    ...new Posterior(state.posterior).warnings(),
    ...state.disagreements.map(describeModes),
  ];
  return { state, warnings, notes: notesOn(surface, settings, state) };
}

export const definition: ModelDefinition<MixtureSettings, unknown, MixtureFit> = {
  ...schema,
  about: 'Hilton et al.: a mix of two densities, whose parameters follow random walks',
  needs: 'counts',
  minimumYears: 5,
  runsChains: ({ priorOnly }) => !priorOnly,
  estimate,
  // The limits of a bounded forecast come from the data, and would hide what the prior allows.
  assemble: (record) => new MixtureFit(record.settings.priorOnly ? leftUnbounded(record) : record),
  migrate: (record) =>
    leftUnbounded({ ...record, settings: { ...schema.defaults, ...record.settings } }),
};

/**
 * The parametric mixture of Hilton et al.: a schedule is a mix of two densities, whose six
 * parameters follow random walks. By default each year has a schedule and the walks continue a trend;
 * under `preset: 'paper'` each cohort has one. It needs births and exposure. Unless `draws` is given,
 * its four chains run until every R-hat is below 1.01 and every effective sample size is above 400.
 */
export function mixture(options: ModelOptions<MixtureSettings> = {}): Model<MixtureFit> {
  return createModel(definition, options);
}
