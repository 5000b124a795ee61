import { InputError } from '../core/errors.js';
import type { Forecast } from '../demography/forecast.js';
import type { Surface } from '../demography/surface.js';
import { mean, range, sum } from '../numerics/vectors.js';
import { outcomeOf, score, type CellOutcome, type Outcome } from './score.js';

/** A back-test's scores. Coverages are shares. A score that the data cannot give is absent. */
export interface Scores {
  /** The root mean square error of the rates. */
  rateRmse?: number;
  /** The mean absolute error of the TFR. */
  tfrMae?: number;
  /** The absolute error, in per cent, of a cohort's fertility cumulated over ages 15–40. */
  cohortMape?: number;
  /** The mean continuous ranked probability score of the rates. */
  crps?: number;
  /** How often the rates' 50% intervals held what happened. */
  coverage50?: number;
  /** How often the rates' 80% intervals held what happened. */
  coverage80?: number;
  /** How often the rates' 95% intervals held what happened. */
  coverage95?: number;
  /** How often the TFR's 50% intervals held what happened. */
  tfrCoverage50?: number;
  /** How often the TFR's 80% intervals held what happened. */
  tfrCoverage80?: number;
  /** How often the TFR's 95% intervals held what happened. */
  tfrCoverage95?: number;
  /** How often cohort fertility's 50% intervals held what happened. */
  cohortCoverage50?: number;
  /** How often cohort fertility's 80% intervals held what happened. */
  cohortCoverage80?: number;
  /** How often cohort fertility's 95% intervals held what happened. */
  cohortCoverage95?: number;
}

/** Each score's column in a CSV file. */
export const SCORE_COLUMNS: Readonly<Record<keyof Scores, string>> = {
  rateRmse: 'rate_rmse',
  tfrMae: 'tfr_mae',
  cohortMape: 'cohort_mape',
  crps: 'crps',
  coverage50: 'coverage50',
  coverage80: 'coverage80',
  coverage95: 'coverage95',
  tfrCoverage50: 'tfr_coverage50',
  tfrCoverage80: 'tfr_coverage80',
  tfrCoverage95: 'tfr_coverage95',
  cohortCoverage50: 'cohort_coverage50',
  cohortCoverage80: 'cohort_coverage80',
  cohortCoverage95: 'cohort_coverage95',
};

/** How one model did for one population from one origin. */
export interface CaseResult {
  /** The model's label. */
  model: string;
  /** The population's code. */
  population: string;
  /** The last year that the model saw. */
  origin: number;
  /** Why there is no forecast. A failed case has no scores. */
  error?: string;
  /** What the fit or the forecast warned of. */
  warnings: readonly string[];
  /** The time that the case took. */
  seconds: number;
  /** The scores over all years and ages. */
  scores: Scores;
  /** From one year ahead. The cohort is the one that reaches age 40 in that year. */
  byHorizon: readonly Scores[];
  /** From the youngest scored age. */
  byAge: readonly Scores[];
}

const COHORT_AGES = { first: 15, last: 40 };

function meanOf<Item>(items: readonly Item[], of: (item: Item) => number): number | undefined {
  return items.length > 0 ? mean(items.map(of)) : undefined;
}

function scoresOf(
  cells: readonly CellOutcome[],
  tfr: readonly Outcome[] = [],
  cohorts: readonly Outcome[] = [],
): Scores {
  const error = (outcome: Outcome): number => Math.abs(outcome.forecast - outcome.observed);
  const squares = meanOf(cells, (cell) => error(cell) ** 2);
  const scores: Scores = {
    rateRmse: squares && Math.sqrt(squares),
    tfrMae: meanOf(tfr, error),
    cohortMape: meanOf(cohorts, (cohort) => (100 * error(cohort)) / cohort.observed),
    crps: meanOf(cells, (cell) => cell.crps),
  };
  for (const percent of [50, 80, 95] as const) {
    const covered = (outcome: Outcome): number => +outcome.covered(percent / 100);
    scores[`coverage${percent}`] = meanOf(cells, covered);
    scores[`tfrCoverage${percent}`] = meanOf(tfr, covered);
    scores[`cohortCoverage${percent}`] = meanOf(cohorts, covered);
  }
  return scores;
}

/** For each forecast year, the cohort that then reaches age 40, if it was seen throughout. */
function cohortOutcomes(forecast: Forecast, truth: Surface): Outcome[][] {
  const fromAge = Math.max(COHORT_AGES.first, truth.firstAge);
  const toAge = Math.min(COHORT_AGES.last, truth.lastAge);
  if (truth.source.tfrOnly || fromAge > toAge) return forecast.years.map(() => []);
  const cumulated = forecast.completedFertility({ fromAge, toAge });
  return forecast.years.map((year) => {
    const position = cumulated.index.indexOf(year - toAge);
    const observed = sum(truth.withAges(fromAge, toAge).cohortSchedule(year - toAge));
    return position >= 0 && observed > 0
      ? [outcomeOf(cumulated.marginals[position], observed)]
      : [];
  });
}

/** Scores one forecast at every age of `truth`: overall, by horizon and by age. */
export function scoreCase(
  forecast: Forecast,
  truth: Surface,
  ages: readonly [number, number],
): Pick<CaseResult, 'scores' | 'byHorizon' | 'byAge'> {
  const scored = truth.source.tfrOnly ? truth : truth.withAges(...ages);
  if (!scored.ages.every((age) => forecast.ages.includes(age))) {
    throw new InputError(
      `The forecast has ages ${forecast.ages[0]}–${forecast.ages.at(-1)}, not all of ${scored.firstAge}–${scored.lastAge}: score fewer ages.`,
    );
  }
  const { cells, tfr } = score(forecast, scored);
  const cohorts = cohortOutcomes(forecast, scored);
  return {
    scores: scoresOf(cells, tfr, cohorts.at(-1)),
    byHorizon: forecast.years.map((year, i) => {
      const inYear = (outcome: { year: number }): boolean => outcome.year === year;
      return scoresOf(cells.filter(inYear), tfr.filter(inYear), cohorts[i]);
    }),
    byAge: range(...ages).map((age) => scoresOf(cells.filter((cell) => cell.age === age))),
  };
}

/** Each score's mean over the sets that have it. */
export function averageScores(sets: readonly Scores[]): Scores {
  const average: Scores = {};
  for (const key of Object.keys(SCORE_COLUMNS) as (keyof Scores)[]) {
    const known = sets.map((scores) => scores[key]).filter((value) => value !== undefined);
    if (known.length > 0) average[key] = mean(known);
  }
  return average;
}
