import { HORIZONS, type ByPhase } from '../parameters.js';
import type { Past } from '../past.js';
import { YEARS_OF_TREND, type History } from './history.js';
import { lowShareOf } from './path.js';
import { predictorsOf, transitionPredictorsOf, type Predictor } from './predictors.js';
import { rootsOf, type Schedule } from './schedules.js';

/** Rates split from groups say little that is new from year to year, so one jump-off in so many is taken. */
const SPLIT_STRIDE = 5;
/** Nor do they show single cohorts, so they count less after the transition. */
const SPLIT_WEIGHT = 0.5;

/** One population's schedule at one past jump-off, and what came next. */
export interface AgeExample {
  population: string;
  year: number;
  history: History;
  /** The last schedule of `history`. */
  now: Schedule;
  predictors: ByPhase<Predictor[]>;
  /** How much it counts in the regressions of each phase. */
  weights: ByPhase<number>;
  /** √rate at each horizon, for as long as it was observed. */
  outcomes: Schedule[];
}

function exampleAt(past: Past, t: number): AgeExample {
  const { surface, observed, schedules } = past;
  const history = past.agesAt(t);
  const { roots, noise } = history;
  const outcomes: Schedule[] = [];
  for (let h = 1; h <= HORIZONS && observed[t + h]; h++) {
    outcomes.push(rootsOf(schedules[t + h], noise));
  }
  const now = roots[roots.length - 1];
  const low = lowShareOf(now);
  return {
    population: surface.population,
    year: surface.years[t],
    history,
    now,
    predictors: { during: transitionPredictorsOf(roots), after: predictorsOf(roots) },
    weights: { during: 1 - low, after: surface.source.split ? low * SPLIT_WEIGHT : low },
    outcomes,
  };
}

/** The usable jump-offs of every population in some years, oldest first. */
export function ageExamplesFrom(pasts: readonly Past[], years: number[]): AgeExample[] {
  const isPlentiful = pasts.length > 4 * SPLIT_STRIDE;
  return years.flatMap((year) =>
    pasts.flatMap((past, position) => {
      const { firstYear, source } = past.surface;
      const isSkipped = isPlentiful && source.split && (year + position) % SPLIT_STRIDE > 0;
      const t = year - firstYear;
      return t >= 0 && !isSkipped && past.isFollowed(t, YEARS_OF_TREND) ? [exampleAt(past, t)] : [];
    }),
  );
}
