// The level that the TFR approaches after the transition, and the pull towards it.
import type { Random } from '../../../numerics/random.js';
import { quantile } from '../../../numerics/vectors.js';
import type { LongRun } from '../parameters.js';
import type { Past } from '../past.js';
import { REPLACEMENT } from '../phase.js';

/** The level is learnt from so many last years. */
const YEARS = 25;
/** A population counts from so many years after its TFR first fell below replacement. */
const YEARS_TO_SETTLE = 10;
/** What is assumed before any population has settled, and the years of data that it is worth. */
const PRIOR = { tfr: REPLACEMENT, spread: 0.15, years: 10 };
/** The interquartile range of a normal distribution, in sds. */
const QUARTILES = 1.349;

/** The share of draws with no pull, and the mean and shape of the others' gamma-distributed strength. */
const PULL = { none: 0.25, mean: 0.05, shape: 2 };
/** The distance in log TFR at which the pull levels off. */
const PULL_LIMIT = 0.6;

/** The share of the gap that closes each year, in the point forecast: about the draws' median. */
export const CENTRAL_PULL = 0.6 * PULL.mean;

/** The median and spread of the TFR in the last years, over the populations that have settled. */
export function longRunOf(pasts: readonly Past[], lastYear: number): LongRun {
  const levels = pasts.flatMap(({ surface, observed, logTfrs }) => {
    const fell = logTfrs.findIndex((logTfr, t) => observed[t] && logTfr < Math.log(REPLACEMENT));
    const first = Math.max(fell + YEARS_TO_SETTLE, lastYear + 1 - YEARS - surface.firstYear);
    return fell < 0 ? [] : logTfrs.filter((_, t) => t >= first && observed[t]);
  });
  if (levels.length === 0) return { tfr: PRIOR.tfr, spread: PRIOR.spread };
  const learnt = levels.length / (levels.length + PRIOR.years);
  const spread = (quantile(levels, 0.75) - quantile(levels, 0.25)) / QUARTILES;
  return {
    tfr: Math.exp(learnt * quantile(levels, 0.5)) * PRIOR.tfr ** (1 - learnt),
    spread: learnt * spread + (1 - learnt) * PRIOR.spread,
  };
}

/** One draw's strength of pull, a year. */
export function drawPull(random: Random): number {
  return random.uniform() < PULL.none ? 0 : random.gamma(PULL.shape, PULL.shape / PULL.mean);
}

/** The change in log TFR that a pull brings over some years, when the level lies `gap` above. */
export function pulled(gap: number, strength: number, years: number): number {
  return PULL_LIMIT * Math.tanh(gap / PULL_LIMIT) * (1 - Math.exp(-strength * years));
}
