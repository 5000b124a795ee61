import { mean, range } from '../../../numerics/vectors.js';
import { YEARS_OF_TREND } from '../ages/history.js';
import { HORIZONS } from '../parameters.js';
import type { Past } from '../past.js';
import { SUBREGION_COUNT } from '../subregions.js';
import { predictorsOf, sizeTermsOf, volatilityOf, type Terms } from './predictors.js';

/** A population counts towards its subregion's level for so many years after its data end. */
const YEARS_OF_GRACE = 5;

/** One population's TFR at one past jump-off, and what came next. */
export interface LevelExample {
  population: string;
  year: number;
  logTfr: number;
  noise: number;
  predictors: Terms;
  sizeTerms: Terms;
  /** The change in log TFR at each horizon, for as long as it was observed. */
  changes: number[];
}

/** Each subregion's mean log TFR in a year. It is NaN for one with no population. */
export function subregionLevelsIn(pasts: readonly Past[], year: number): Float64Array {
  const members = range(1, SUBREGION_COUNT).map((): number[] => []);
  for (const { surface, observed, logTfrs, subregion } of pasts) {
    const t = year - surface.firstYear;
    const latest = t < 0 ? -1 : observed.lastIndexOf(true, t);
    if (latest >= 0 && t - latest <= YEARS_OF_GRACE) members[subregion]?.push(logTfrs[latest]);
  }
  return Float64Array.from(members, mean);
}

/** How far a subregion's level lies above one population's. It is 0 if that level is unknown. */
export function gapToNeighbours(levels: Float64Array, subregion: number, logTfr: number): number {
  return levels[subregion] - logTfr || 0;
}

/** Every usable jump-off of every population in some years, oldest first. */
export function levelExamplesFrom(pasts: readonly Past[], years: number[]): LevelExample[] {
  return years.flatMap((year) => {
    const levels = subregionLevelsIn(pasts, year);
    return pasts.flatMap((past) => {
      const { surface, observed, logTfrs, subregion } = past;
      const t = year - surface.firstYear;
      if (t < 0 || !past.isFollowed(t, YEARS_OF_TREND)) return [];
      const history = past.levelAt(t);
      const logTfr = history.logTfrs[history.logTfrs.length - 1];
      const changes = [];
      for (let h = 1; h <= HORIZONS && observed[t + h]; h++) changes.push(logTfrs[t + h] - logTfr);
      const neighbours = gapToNeighbours(levels, subregion, logTfr);
      return {
        population: surface.population,
        year,
        logTfr,
        noise: history.noise,
        predictors: predictorsOf(history.logTfrs, subregion, neighbours),
        sizeTerms: sizeTermsOf(logTfr, volatilityOf(history)),
        changes,
      };
    });
  });
}
