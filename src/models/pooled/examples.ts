import type { Surface } from '../../demography/surface.js';
import { range } from '../../numerics/vectors.js';
import { HORIZONS } from './parameters.js';
import {
  historyOf,
  predictorsOf,
  YEARS_OF_TREND,
  type History,
  type Predictor,
} from './predictors.js';
import {
  commonSchedules,
  NEEDED_AGES,
  rootsOf,
  withObservedAges,
  type Schedule,
} from './schedules.js';

/** Jump-offs before this year are left out, unless the data end within `FEWEST_YEARS` of it. */
const FIRST_JUMP_OFF = 1950;
const FEWEST_YEARS = 30;

/** One population at one past jump-off, and what came next. */
export interface Example {
  population: string;
  year: number;
  history: History;
  /** The last schedule of `history`. */
  now: Schedule;
  predictors: Predictor[];
  /** √rate at each horizon, for as long as it was observed. */
  outcomes: Schedule[];
}

function examplesOf(surface: Surface, firstJumpOff: number): Example[] {
  const { population, years, ages } = surface;
  const needed = range(NEEDED_AGES.first, NEEDED_AGES.last);
  const observed = years.map((year) => needed.every((age) => surface.has(year, age)));
  const hasEmptyAge = ages.some((age) => !years.some((year) => surface.has(year, age)));
  if (hasEmptyAge || !observed.includes(true)) return [];
  const rates = commonSchedules(surface);
  const examples: Example[] = [];
  for (let t = YEARS_OF_TREND - 1; t < years.length - 1; t++) {
    const isUsable = observed.slice(t + 1 - YEARS_OF_TREND, t + 2).every(Boolean);
    if (years[t] < firstJumpOff || !isUsable) continue;
    const history = historyOf(rates.slice(0, t + 1));
    const outcomes: Schedule[] = [];
    for (let h = 1; h <= HORIZONS && observed[t + h]; h++) {
      outcomes.push(rootsOf(rates[t + h], history.noise));
    }
    const now = history.roots[history.roots.length - 1];
    const predictors = predictorsOf(history.roots);
    examples.push({ population, year: years[t], history, now, predictors, outcomes });
  }
  return examples;
}

/** Every usable jump-off of every population, oldest first. */
export function examplesFrom(reference: readonly Surface[]): Example[] {
  const lastYear = Math.max(...reference.map((surface) => surface.lastYear));
  const firstJumpOff = Math.min(FIRST_JUMP_OFF, lastYear - FEWEST_YEARS);
  return reference
    .flatMap((surface) => examplesOf(withObservedAges(surface), firstJumpOff))
    .sort((a, b) => a.year - b.year);
}

/** Weights that halve every `halfLife` years back from the last example. */
export function recencyWeights(examples: readonly Example[], halfLife: number): number[] {
  const latest = examples[examples.length - 1].year;
  return examples.map(({ year }) => 0.5 ** ((latest - year) / halfLife));
}
