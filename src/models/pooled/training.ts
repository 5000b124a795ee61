import { range } from '../../numerics/vectors.js';
import { calibratePattern } from './ages/calibration.js';
import { ageExamplesFrom } from './ages/examples.js';
import { regressAges } from './ages/regression.js';
import { calibrateLevel } from './level/calibration.js';
import { levelExamplesFrom, subregionLevelsIn } from './level/examples.js';
import { longRunOf } from './level/long-run.js';
import { regressLevel } from './level/regression.js';
import {
  HORIZONS,
  type AgeParameters,
  type LevelParameters,
  type Provenance,
} from './parameters.js';
import type { Past } from './past.js';

/** Training needs so many jump-offs, over all populations, that were followed for ten years. */
export const FEWEST_EXAMPLES = 60;

/** Jump-offs before this year are left out, unless the data end within `FEWEST_YEARS` of it. */
const FIRST_JUMP_OFF = 1950;
const FEWEST_YEARS = 30;

function lastYearOf(pasts: readonly Past[]): number {
  return Math.max(...pasts.map(({ surface }) => surface.jumpOff));
}

/** The years of the jump-offs to learn from. */
function jumpOffsOf(pasts: readonly Past[]): number[] {
  if (pasts.length === 0) return [];
  const lastYear = lastYearOf(pasts);
  return range(Math.min(FIRST_JUMP_OFF, lastYear - FEWEST_YEARS), lastYear - 1);
}

function provenanceOf(
  pasts: readonly Past[],
  examples: readonly { population: string; year: number }[],
): Provenance {
  const populations = new Set(examples.map(({ population }) => population)).size;
  return { populations, firstYear: examples[0].year, lastYear: lastYearOf(pasts) };
}

/** Learns how the TFR moves, and its errors. Undefined if the populations hold too little. */
export function trainLevel(pasts: readonly Past[]): LevelParameters | undefined {
  const examples = levelExamplesFrom(pasts, jumpOffsOf(pasts));
  const complete = examples.filter(({ changes }) => changes.length === HORIZONS);
  if (complete.length < FEWEST_EXAMPLES) return undefined;
  const regressions = range(1, HORIZONS).map((h) => regressLevel(examples, h));
  const provenance = provenanceOf(pasts, examples);
  const tfrs = examples.map(({ logTfr }) => Math.exp(logTfr)).sort((a, b) => a - b);
  return {
    ...provenance,
    coefficients: regressions.map(({ coefficients }) => coefficients),
    ...calibrateLevel(regressions),
    longRun: longRunOf(pasts, provenance.lastYear),
    subregionLevels: subregionLevelsIn(pasts, provenance.lastYear),
    tfrRange: [tfrs[0], tfrs[tfrs.length - 1]],
  };
}

/** Learns how the age pattern moves, and its errors. Undefined if the populations hold too little. */
export function trainAges(
  all: readonly Past[],
  report: (fraction: number) => void = () => {},
): AgeParameters | undefined {
  const pasts = all.filter(({ schedules }) => schedules.length > 0);
  const examples = ageExamplesFrom(pasts, jumpOffsOf(pasts));
  const complete = examples.filter(({ outcomes }) => outcomes.length === HORIZONS);
  if (complete.length < FEWEST_EXAMPLES) return undefined;
  const regressions = range(1, HORIZONS).map((h) => {
    report(h / (HORIZONS + 2));
    return regressAges(examples, h);
  });
  return {
    ...provenanceOf(pasts, examples),
    coefficients: {
      during: regressions.map(({ coefficients }) => coefficients.during),
      after: regressions.map(({ coefficients }) => coefficients.after),
    },
    errors: calibratePattern(regressions),
  };
}
