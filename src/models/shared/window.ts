// Shared by the models that forecast yearly summaries of the schedule as time series.
import { InputError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { yearChoosers } from '../../core/option-names.js';
import type { Surface } from '../../demography/surface.js';
import { sum } from '../../numerics/vectors.js';
import { requireComplete } from '../framework/requirements.js';
import type { SettingRule } from '../framework/settings.js';

/** The shortest series that such a model takes. */
export const FEWEST_YEARS = 10;

/** The rule of the setting `window`. */
export const WINDOW_RULE: SettingRule = {
  about: 'How many of the latest years are used',
  choices: ['all'],
  range: [FEWEST_YEARS, LIMITS.years],
  whole: true,
};

/** The last `window` years. Throws unless each of them is complete and has some births. */
export function latestYears(model: string, surface: Surface, window: number | 'all'): Surface {
  const part = window === 'all' ? surface : surface.since(surface.lastYear - window + 1);
  requireComplete(model, part);
  const empty = part.years.find((year) => sum(part.schedule(year)) === 0);
  if (empty === undefined) return part;
  throw new InputError(
    `${model} needs births in every year, but ${part.population} has none in ${empty} at ages ${part.firstAge}–${part.lastAge}: choose other years (${yearChoosers()}) or more ages.`,
  );
}

/** A TFR that forecasts stay below: 4, or a quarter above the highest given if that is more. */
export function tfrCeiling(levels: readonly number[]): number {
  return Math.max(4, 1.25 * Math.max(...levels));
}
