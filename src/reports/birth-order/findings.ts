import type { OrderForecast } from '../../demography/birth-order/index.js';
import type { Estimate } from '../../demography/estimate.js';
import { mean } from '../../numerics/vectors.js';
import { keyCohort, keyYears } from '../forecast/findings.js';

/** What stands in place of the measures by cohort where there are none. */
export const NO_COHORT =
  'The birth orders of no cohort are observed or forecast from age 15 to 44, so childlessness is not known. Choose a longer horizon.';

/** The tempo-adjusted TFR is unsteady, so its finding is a mean of this many years. */
const TEMPO_YEARS = 3;

const twoDigits = (value: number): string => value.toFixed(2);
const percent = (share: number): string => `${Math.round(100 * share)}%`;

function forecastOf(estimate: Estimate, key: number, text: (value: number) => string): string {
  const { mean: point, q10, q90 } = estimate.at(key);
  return `${text(point)} (80% interval ${text(q10)} to ${text(q90)})`;
}

function firstBirthsFinding(orders: OrderForecast): string {
  const tfr = orders.tfr(1);
  const last = orders.observed.history.lastYear;
  const [year] = keyYears(tfr);
  const past = tfr.observed!.index.includes(last)
    ? `made up ${twoDigits(tfr.observed!.at(last))} of the total fertility rate in ${last}. They `
    : '';
  return `First births ${past}are forecast at ${forecastOf(tfr, year, twoDigits)} children per woman in ${year}.`;
}

function tempoFinding({ observed }: OrderForecast): string | undefined {
  const [adjusted, tfr] = [observed.adjustedTfr(), observed.surface.tfr()];
  const years = adjusted.index.filter((year) => year > adjusted.index.at(-1)! - TEMPO_YEARS);
  if (years.length === 0) return undefined;
  const [plain, steady] = [tfr, adjusted].map((each) =>
    twoDigits(mean(years.map((year) => each.at(year)))),
  );
  const span = [...new Set([years[0], years.at(-1)])].join('–');
  return `In ${span} the total fertility rate averaged ${plain}. Had the timing of births not been changing, it would have been ${steady}.`;
}

function childlessFinding(orders: OrderForecast): string {
  const childless = orders.childless();
  const last = childless.observed!.index.at(-1);
  const cohort = keyCohort(childless, orders.total.observed.lastYear);
  const sentences = [
    last && `Of women born in ${last}, ${percent(childless.observed!.at(last))} had no child.`,
    cohort &&
      `Of women born in ${cohort}, ${forecastOf(childless, cohort, percent)} are forecast to have no child.`,
  ];
  return sentences.filter(Boolean).join(' ') || NO_COHORT;
}

/** What a forecast by order says of first births, of their timing and of childlessness. */
export function orderFindings(orders: OrderForecast): string[] {
  return [firstBirthsFinding(orders), tempoFinding(orders), childlessFinding(orders)].filter(
    (finding) => finding !== undefined,
  );
}
