import { centralInterval, type Estimate, type Marginal } from '../../demography/estimate.js';
import type { ForecastSummary } from '../../demography/forecast-summary.js';
import { tfrsGiven, type TfrsByYear } from '../../demography/scenarios/given-tfr.js';
import type { UnProjection } from '../../demography/un-projection.js';
import type { Outcome } from '../../evaluation/score.js';
import { mean } from '../../numerics/vectors.js';
import { unFinding } from './un-comparison.js';

const LEVEL = 0.8;
/** The findings lead with this many years ahead. */
const MAIN_HORIZON = 10;
/** The age, at the jump-off, of the unfinished cohort that the findings lead with. */
const MAIN_AGE = 30;
/** Draws that differ by no more than this are one value, which a model holds fixed. */
const ROUNDING = 1e-9;

function marginalAt(estimate: Estimate, key: number): Marginal {
  return estimate.marginals[estimate.index.indexOf(key)];
}

/** "1.42 (80% interval 1.25 to 1.60)". */
function withInterval(estimate: Estimate, key: number, digits: number): string {
  const marginal = marginalAt(estimate, key);
  const [lower, upper] = centralInterval(marginal, LEVEL).map((end) => end.toFixed(digits));
  return `${marginal.mean.toFixed(digits)} (${100 * LEVEL}% interval ${lower} to ${upper})`;
}

/** The chance of a value below `threshold`, in words, to the nearest 5 points. */
function chanceBelow(marginal: Marginal, threshold: number): string {
  let percent = 0;
  while (percent < 100 && marginal.quantile((percent + 2.5) / 100) < threshold) percent += 5;
  if (percent === 0) return 'under 5%';
  return percent === 100 ? 'over 95%' : `about ${percent}%`;
}

function latest({ observed }: Estimate): { at: number; value: number } | undefined {
  const at = observed?.index.at(-1);
  return at === undefined ? undefined : { at, value: observed!.at(at) };
}

/** The main year of a forecast and its last, or just one if they are the same. */
export function keyYears({ index }: Estimate): number[] {
  return [...new Set([index[Math.min(index.length, MAIN_HORIZON) - 1], index[index.length - 1]])];
}

/** The observed value of the last year or two before the forecast. An older one would mislead. */
function recent(estimate: Estimate): ReturnType<typeof latest> {
  const last = latest(estimate);
  return last && last.at >= estimate.index[0] - 2 ? last : undefined;
}

function tfrFinding(tfr: Estimate, given: TfrsByYear): string {
  const last = recent(tfr);
  const years = keyYears(tfr);
  const valueIn = (year: number): string =>
    year in given ? `the given ${given[year].toFixed(2)}` : withInterval(tfr, year, 2);
  const values = years.map((year) => `${valueIn(year)} in ${year}`).join(' and ');
  if (!last) return `The total fertility rate, in children per woman, is forecast at ${values}.`;
  const marginal = marginalAt(tfr, years[0]);
  const chance =
    marginal.sd > ROUNDING
      ? ` The chance that it is lower in ${years[0]} than in ${last.at} is ${chanceBelow(marginal, last.value)}.`
      : '';
  return `The total fertility rate was ${last.value.toFixed(2)} children per woman in ${last.at}. It is forecast at ${values}.${chance}`;
}

function meanAgeFinding(meanAge: Estimate): string | undefined {
  if (meanAge.index.length === 0) return undefined;
  const last = recent(meanAge);
  const [year] = keyYears(meanAge);
  const past = last ? `was ${last.value.toFixed(1)} years in ${last.at}. It ` : '';
  return `The mean age at childbearing ${past}is forecast at ${withInterval(meanAge, year, 1)} in ${year}.`;
}

/** Of the cohorts after the last observed one, that which the findings lead with, if there is any. */
export function keyCohort(estimate: Estimate, lastYear: number): number | undefined {
  const open = estimate.index.filter((cohort) => cohort > (latest(estimate)?.at ?? -Infinity));
  return open.findLast((each) => each <= lastYear - MAIN_AGE) ?? open[0];
}

function cohortFinding(completed: Estimate, lastYear: number): string {
  const last = latest(completed);
  const past = last
    ? `Women born in ${last.at}, the last cohort observed to the end of its main childbearing years, had ${last.value.toFixed(2)} children each. `
    : '';
  const cohort = keyCohort(completed, lastYear);
  if (cohort === undefined) {
    return `${past}The data and the forecast are too short to complete ${last ? 'a later' : 'any'} cohort.`;
  }
  return `${past}Women born in ${cohort} are forecast to have a mean family size of ${withInterval(completed, cohort, 2)}.`;
}

/** The mean absolute error of some outcomes, if there are any. */
export function meanError(outcomes: readonly Outcome[]): number | undefined {
  if (outcomes.length === 0) return undefined;
  return mean(outcomes.map(({ forecast, observed }) => Math.abs(forecast - observed)));
}

function heldOutFinding(tfr: readonly Outcome[]): string | undefined {
  const tfrMae = meanError(tfr);
  if (tfrMae === undefined) return undefined;
  const covered = tfr.filter((year) => year.covered(LEVEL)).length;
  const years = `${tfr.length} held-out ${tfr.length === 1 ? 'year' : 'years'}`;
  return `Over ${years}, the forecast of the total fertility rate was out by ${tfrMae.toFixed(3)} on average, and its ${100 * LEVEL}% interval held the outcome in ${covered}.`;
}

/** What a forecast says, in a few short paragraphs. `outcomes` are those of its held-out TFRs. */
export function findingsOf(
  summary: ForecastSummary,
  outcomes: readonly Outcome[] = [],
  un?: UnProjection,
): string[] {
  const { source, lastYear } = summary.observed;
  const given = tfrsGiven(summary);
  const wasGiven = ({ forecast }: Outcome): boolean =>
    Object.values(given).some((tfr) => Math.abs(tfr - forecast) < ROUNDING);
  return [
    tfrFinding(summary.tfr(), given),
    un && unFinding(un, summary),
    meanAgeFinding(summary.meanAge()),
    source.tfrOnly ? undefined : cohortFinding(summary.completedFertility(), lastYear),
    heldOutFinding(outcomes.filter((outcome) => !wasGiven(outcome))),
  ].filter((finding) => finding !== undefined);
}
