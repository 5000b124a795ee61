// Shared by the models that forecast yearly summaries of the schedule as time series.
import { LIMITS } from '../../core/limits.js';
import type { Surface } from '../../demography/surface.js';
import type { SettingRule } from '../framework/settings.js';
import { afterLastGap, type UsedYears } from './gaps.js';

/** The shortest series that such a model takes. */
export const FEWEST_YEARS = 10;

/** The rule of the setting `window`. */
export const WINDOW_RULE: SettingRule = {
  about: 'How many of the latest years are used',
  choices: ['all'],
  range: [FEWEST_YEARS, LIMITS.years],
  whole: true,
};

/** The last `window` years, or those of them that follow the last gap. */
export function latestYears(model: string, surface: Surface, window: number | 'all'): UsedYears {
  const part = window === 'all' ? surface : surface.since(surface.lastYear - window + 1);
  return afterLastGap(model, part, FEWEST_YEARS);
}

/** A TFR that forecasts stay below: 4, or a quarter above the highest given if that is more. */
export function tfrCeiling(levels: readonly number[]): number {
  return Math.max(4, 1.25 * Math.max(...levels));
}
