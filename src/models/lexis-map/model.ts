// The Lexis MAP of Goldstein, Myrskylä, Schmertmann and Zagheni (2010), "Recent rises in cohort
// fertility in the industrialized world". Equation numbers are those of its appendix.
import { InputError } from '../../core/errors.js';
import { setting } from '../../core/option-names.js';
import { MAIN_AGES } from '../../demography/measures.js';
import type { Surface } from '../../demography/surface.js';
import { requireRoomForDraws } from '../../mcmc/chain.js';
import { Posterior, type PosteriorData } from '../../mcmc/posterior.js';
import { range } from '../../numerics/vectors.js';
import { leftUnbounded } from '../framework/bounded.js';
import type { FitContext, ModelDefinition } from '../framework/definition.js';
import type { Estimation, FitRecord } from '../framework/fit.js';
import { createModel, type Model } from '../framework/model.js';
import type { ModelOptions } from '../framework/settings.js';
import { LexisMapFit, type LexisMapState } from './fit.js';
import { nearestCurves } from './nearest-curves.js';
import { nonNegativeChain } from './non-negative.js';
import { chooseWeights } from './posterior.js';
import {
  hasIndependentAges,
  hasPaperPenalties,
  modelledPart,
  poseProblem,
  type LexisWeights,
} from './problem.js';
import { schema, type LexisMapSettings } from './settings.js';

/** With fewer years than this, marginal likelihood can hardly tell noise from trend. */
const FEW_YEARS = 10;

function requireCompatible(settings: Required<LexisMapSettings>): void {
  const { ageCarry, cohortCarry, nonNegative, intervals, shapes, shapeWeight } = settings;
  if (ageCarry + cohortCarry > 1 + Number.EPSILON) {
    throw new InputError(
      `The settings ageCarry (${ageCarry}) and cohortCarry (${cohortCarry}) of lexis-map add up to more than 1, so changes would grow without limit: lower one.`,
    );
  }
  if (shapes !== 'singular' && shapeWeight === 0) {
    throw new InputError(
      `The setting shapes of lexis-map is "${shapes}", but shapeWeight is 0, so it would do nothing: add ${setting('shapeWeight', 'auto')}, or a number.`,
    );
  }
  if (nonNegative && !hasPaperPenalties(settings)) {
    throw new InputError(
      `The setting nonNegative of lexis-map cannot sample the line prior or parametric schedules: use ${setting('lineWeight', 0)} and ${setting('shapes', 'singular')}.`,
    );
  }
  if (nonNegative && !(hasIndependentAges(settings) && intervals === 'posterior')) {
    throw new InputError(
      `The setting nonNegative of lexis-map needs shock, cohortCarry and ageSmoothing at 0 and ${setting('intervals', 'posterior')}: add the preset "paper", or keep to the defaults, which give no negative rate.`,
    );
  }
}

/** The ages that weights are learnt from. The roots of rates near zero would understate the noise. */
function informativeAges(part: Surface, { scale }: Required<LexisMapSettings>): Surface {
  const { first, last } = MAIN_AGES;
  const overlaps = part.firstAge < last && part.lastAge > first;
  return scale === 'root' && overlaps ? part.withAges(first, last) : part;
}

function notesOn(surface: Surface, part: Surface, settings: Required<LexisMapSettings>): string[] {
  const gaps = part.missing().length;
  return [
    part.ages.length < surface.ages.length &&
      `Only ages ${part.firstAge}–${part.lastAge} are modelled and forecast.`,
    gaps > 0 && `The priors fill in ${gaps} missing ${gaps === 1 ? 'cell' : 'cells'}.`,
    settings.scale === 'root' &&
      !settings.nonNegative &&
      'Square roots of rates are modelled: the point forecast is the median.',
    settings.intervals === 'posterior'
      ? 'Intervals are for the true surface, with the weights taken as known.'
      : 'Intervals are for rates as they will be observed, with the heavy tails that back-tests show.',
  ].filter((note) => note !== false);
}

async function sampleRestricted(
  part: Surface,
  settings: Required<LexisMapSettings>,
  weights: Required<LexisWeights>,
  { seed, chains = 4, draws = 800, warmup = 50, work }: FitContext,
): Promise<PosteriorData> {
  const names = range(part.lastYear + 1, part.lastYear + settings.forecastYears).flatMap((year) =>
    part.ages.map((age) => `${settings.scale}[${year},${age}]`),
  );
  requireRoomForDraws(chains, draws, names.length);
  const plan = { problem: poseProblem(part, settings), weights, seed, warmup, draws };
  const inputs = range(0, chains - 1).map((chain) => ({ ...plan, chain }));
  return { names, chains: await work.map(nonNegativeChain, inputs) };
}

async function estimate(
  surface: Surface,
  settings: Required<LexisMapSettings>,
  context: FitContext,
): Promise<Estimation<LexisMapState>> {
  requireCompatible(settings);
  const part = modelledPart(surface, settings);
  const { weights, converged } = chooseWeights(informativeAges(part, settings), settings);
  const warnings = [];
  if (!converged) warnings.push('The search for the most likely weights did not converge.');
  if (Object.values(settings).includes('auto') && part.years.length < FEW_YEARS) {
    warnings.push(`The weights, and so the intervals, rest on only ${part.years.length} years.`);
  }
  const state: LexisMapState = { weights };
  if (settings.shapes !== 'singular') {
    const search = nearestCurves(poseProblem(part, settings), weights);
    state.curves = search.curves;
    if (!search.converged) {
      warnings.push(
        `The search for the most probable ${settings.shapes} curves did not converge: lower forecastYears or shapeWeight.`,
      );
    }
  }
  if (settings.nonNegative) {
    state.restricted = await sampleRestricted(part, settings, weights, context);
    warnings.push(...new Posterior(state.restricted).warnings());
  }
  return { state, warnings, notes: notesOn(surface, part, settings) };
}

/** Format 1 had no bounds, no line prior and no parametric schedules. */
function migrate(
  saved: FitRecord<object, unknown>,
): FitRecord<Required<LexisMapSettings>, LexisMapState> {
  const { settings, state, ...rest } = leftUnbounded<Required<LexisMapSettings>, LexisMapState>(
    saved,
  );
  return {
    ...rest,
    settings: { ...settings, lineWeight: 0, shapes: 'singular' },
    state: { ...state, weights: { ...state.weights, lineWeight: 0 } },
  };
}

export const definition: ModelDefinition<Required<LexisMapSettings>, LexisMapState, LexisMapFit> = {
  ...schema,
  about: 'Goldstein et al. (2010): the most probable Lexis surface under smoothness priors',
  needs: 'rates',
  minimumYears: 5,
  runsChains: (settings) => settings.nonNegative,
  estimate,
  assemble: (record) => new LexisMapFit(record),
  migrate,
};

/**
 * The Lexis MAP of Goldstein et al. (2010): past and future rates are one surface, and penalties on
 * curvature and on unusual schedules are its prior. It takes missing cells.
 */
export function lexisMap(options: ModelOptions<LexisMapSettings> = {}): Model<LexisMapFit> {
  return createModel(definition, options);
}
