import type { BirthsChange } from '../../demography/births/decomposition.js';
import type { Estimate } from '../../demography/estimate.js';
import type { Series } from '../../demography/series.js';
import { yearOutcomes } from '../../evaluation/score.js';
import { keyYears, meanError } from '../forecast/findings.js';

const LEVEL = 0.8;

/** A number of births in whole ones, by default to the three digits that a forecast can bear. */
function count(births: number, digits = 3): string {
  return Math.round(births).toLocaleString('en', { maximumSignificantDigits: digits });
}

/** How many births there were, and how many are forecast. Only counted ones are given in full. */
export function numberFinding(births: Estimate, areCounted: boolean): string {
  const { observed, index } = births;
  const values = keyYears(births).map((year) => {
    const [lower, upper] = births.interval(year, LEVEL).map((end) => count(end));
    return `${count(births.at(year).mean)} (${100 * LEVEL}% interval ${lower} to ${upper}) in ${year}`;
  });
  const last = index[0] - 1;
  const past = observed?.index.includes(last)
    ? `There were ${areCounted ? count(observed.at(last), 12) : `about ${count(observed.at(last))}`} births in ${last}. They are`
    : 'Births are';
  return `${past} forecast at ${values.join(' and ')}.`;
}

/** What a change in births is due to. */
export function changeFinding({ from, to, total, women, ages, fertility }: BirthsChange): string {
  const effect = (births: number): string =>
    `${births <= -0.5 ? 'takes away' : 'adds'} ${count(Math.abs(births))}`;
  return `From ${from} to ${to}, yearly births ${total < 0 ? 'fall' : 'rise'} by ${count(Math.abs(total))}. The change in the number of women ${effect(women)}, that in their ages ${effect(ages)}, and that in their fertility ${effect(fertility)}.`;
}

/** How the forecast did in the years that were held out, if any has births. */
export function heldOutFinding(births: Estimate, outcomes: Series): string | undefined {
  const years = yearOutcomes(births, outcomes);
  const error = meanError(years);
  if (error === undefined) return undefined;
  const covered = years.filter((year) => year.covered(LEVEL));
  return `Over ${years.length} held-out ${years.length === 1 ? 'year' : 'years'}, the forecast of births was out by ${count(error)} a year on average, and its ${100 * LEVEL}% interval held the outcome in ${covered.length}.`;
}
