// Schmertmann, Zagheni, Goldstein and Myrskylä (2014), "Bayesian forecasting of cohort fertility".
import { InputError } from '../../core/errors.js';
import { normalMarginal, type Marginal } from '../../demography/estimate.js';
import type { Cell } from '../../demography/measures.js';
import type { Surface } from '../../demography/surface.js';
import { range, sum } from '../../numerics/vectors.js';
import { BOUNDED_RULE, leftUnbounded, type BoundedSetting } from '../framework/bounded.js';
import type { FitContext, ModelDefinition } from '../framework/definition.js';
import { Fit, type Estimation, type Projection, type ProjectionRequest } from '../framework/fit.js';
import { createModel, type Model } from '../framework/model.js';
import type { ModelOptions, SettingValue } from '../framework/settings.js';
import { impliedWomen } from './exposure.js';
import { HISTORICAL_COHORTS, historyAtAges, learnHistory, type CohortHistory } from './history.js';
import { CohortPosterior, type Term } from './posterior.js';
import { calibratePrior, type CohortPrior } from './prior.js';

/** The settings of {@link schmertmann}. */
export interface SchmertmannSettings extends BoundedSetting {
  /** The youngest age under the prior. Younger ones keep their recent ratio to it. */
  firstAge: number;
  /** The oldest age under the prior. Older ones keep their recent ratio to it. */
  lastAge: number;
  /** Women at each age, where the data have no exposure. `'auto'` infers it from their noise. */
  women: number | 'auto';
  /** Raise negative rates to zero. Without it the posterior is Gaussian, and quantiles are exact. */
  floor: boolean;
}

/** What {@link schmertmann} keeps. */
export interface SchmertmannState {
  /** @internal */
  prior: CohortPrior;
  /** @internal How many historical schedules the prior rests on. */
  schedules: number;
  /** @internal The exposure of a cell that has none. */
  women: number;
}

/** Later cohorts bear a little on earlier ones, so all horizons up to this share one grid. */
const GRID_YEARS = 30;
/** Three singular vectors need a good part of the schedule. */
const FEWEST_AGES = 15;

/** Cohorts completed under priors learnt from the world's historical cohorts. */
export class SchmertmannFit extends Fit<SchmertmannSettings, SchmertmannState> {
  protected override facts(): Record<string, SettingValue> {
    const { prior, schedules } = this.state;
    const [least, most] = [Math.min(...prior.shapeWeights), Math.max(...prior.shapeWeights)];
    return {
      'historical schedules': schedules,
      'shape weights': `${least.toFixed(2)} to ${most.toFixed(2)}`,
    };
  }

  protected project({ horizon, draws: count, random }: ProjectionRequest): Projection {
    const { surface, settings, state } = this;
    const part = modelledPart(surface, settings);
    const years = Math.max(horizon, GRID_YEARS);
    const posterior = new CohortPosterior(surface, part, state.prior, state.women, years);
    const lowest = settings.floor ? 0 : -Infinity;
    const termsIn = (span: readonly number[]): Term[] =>
      span.flatMap((year) => surface.ages.map((age) => posterior.termOf({ year, age })));
    const modeOf = ({ index, multiple }: Term): number =>
      index < 0 ? NaN : Math.max(lowest, multiple * posterior.mean[index]);

    const future = termsIn(range(surface.lastYear + 1, surface.lastYear + horizon));
    const draws = new Float64Array(count * future.length);
    for (let start = 0; start < draws.length; start += future.length) {
      const deviation = posterior.deviation(random);
      future.forEach(({ index, multiple }, cell) => {
        draws[start + cell] = Math.max(
          lowest,
          multiple * (posterior.mean[index] + deviation[index]),
        );
      });
    }
    const exactSum = (cells: readonly Cell[]): Marginal => {
      const isSeen = ({ year, age }: Cell): boolean => surface.has(year, age);
      const seen = cells.filter(isSeen).map(({ year, age }) => surface.rate(year, age));
      const terms = cells.filter((cell) => !isSeen(cell)).map((cell) => posterior.termOf(cell));
      return normalMarginal(
        sum(seen) + sum(terms.map(modeOf)),
        Math.sqrt(posterior.varianceOf(terms)),
      );
    };
    return {
      draws,
      point: Float64Array.from(future, modeOf),
      fitted: Float64Array.from(termsIn(surface.years), modeOf),
      closedForm: settings.floor ? undefined : exactSum,
    };
  }
}

function modelledPart(surface: Surface, { firstAge, lastAge }: SchmertmannSettings): Surface {
  const part = surface.withAges(firstAge, lastAge);
  if (part.ages.length >= FEWEST_AGES) return part;
  throw new InputError(
    `schmertmann needs ${FEWEST_AGES} ages within ${firstAge}–${lastAge}, but ${surface.population} has ${part.firstAge}–${part.lastAge}: give more ages, or choose lexis-map.`,
  );
}

/** A back-test meets the same few histories hundreds of times, and weighing one takes a second. */
function priorFor(history: CohortHistory, { memo, work }: FitContext): CohortPrior {
  return memo.get(['schmertmann', JSON.stringify(history)], () =>
    calibratePrior(history, (done) => work.report(done)),
  );
}

async function estimate(
  surface: Surface,
  settings: SchmertmannSettings,
  context: FitContext,
): Promise<Estimation<SchmertmannState>> {
  const part = modelledPart(surface, settings);
  const { firstAge, lastAge } = part;
  const learnt = learnHistory(context.reference, firstAge, lastAge);
  const history =
    learnt ??
    historyAtAges((await import('./shipped.generated.js')).SHIPPED_HISTORY, firstAge, lastAge);
  const women = settings.women === 'auto' ? impliedWomen(part) : settings.women;
  const origin = learnt
    ? 'the reference populations'
    : 'the Human Fertility Database, as shipped, since the reference populations have too few';
  const notes = [
    `The prior is learnt from ${history.schedules} cohorts born in ${HISTORICAL_COHORTS.first}–${HISTORICAL_COHORTS.last}, which saw years up to ${history.lastYear}. They are from ${origin}.`,
  ];
  if (!part.exposure) {
    const basis = settings.women === 'auto' ? ', as the noise in the rates implies' : '';
    notes.push(
      `There is no exposure: each age is taken to have ${Math.round(women)} women${basis}.`,
    );
  }
  if (part.ages.length < surface.ages.length) {
    notes.push(
      `Ages outside ${firstAge}–${lastAge} keep their recent ratio to the nearest inside.`,
    );
  }
  const warnings = [];
  if (history.lastYear > surface.jumpOff) {
    warnings.push(
      `The shipped prior saw years up to ${history.lastYear}, after the jump-off of ${surface.jumpOff}. For a fair test, give it reference populations (lexis-lab data fetch).`,
    );
  }
  const state = { prior: priorFor(history, context), schedules: history.schedules, women };
  return { state, notes, warnings };
}

export const definition: ModelDefinition<SchmertmannSettings, SchmertmannState, SchmertmannFit> = {
  name: 'schmertmann',
  about: 'Schmertmann et al. (2014): cohorts completed under priors learnt from history',
  needs: 'rates',
  minimumYears: 5,
  rules: {
    firstAge: { about: 'the youngest age under the prior', range: [14, 20], whole: true },
    lastAge: { about: 'the oldest age under the prior', range: [40, 49], whole: true },
    women: { about: 'women at each age, without exposure', choices: ['auto'], range: [10, 1e8] },
    floor: { about: 'raise negative rates to zero', choices: [true, false] },
    bounded: BOUNDED_RULE,
  },
  defaults: { firstAge: 15, lastAge: 44, women: 'auto', floor: true, bounded: true },
  presets: { paper: { floor: false, bounded: false } },
  usesReference: () => true,
  estimate,
  assemble: (record) => new SchmertmannFit(record),
  migrate: leftUnbounded,
};

/**
 * Schmertmann et al. (2014): a Gaussian prior on a cohort × age surface, which holds that schedules
 * keep their historical shapes and that rates and their slopes change slowly.
 */
export function schmertmann(
  options: ModelOptions<SchmertmannSettings> = {},
): Model<SchmertmannFit> {
  return createModel(definition, options);
}
