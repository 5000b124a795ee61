import type { ForecastSummary } from '../../demography/forecast-summary.js';
import { hasWholeTfr, type Surface } from '../../demography/surface.js';
import type { UnProjection } from '../../demography/un-projection.js';

/** Finds the UN's projection of a population. */
export type UnLookup = (surface: Surface) => UnProjection | undefined;

/** A projection that knew more years than this after our jump-off would have an unfair lead. */
const LONGEST_LEAD = 3;

/** The UN's projection, if it is of the same thing as a forecast and was made at about the same time. */
export function comparableProjection(
  { observed, years }: ForecastSummary,
  lookUp?: UnLookup,
): UnProjection | undefined {
  const { jumpOff } = observed;
  const projection = hasWholeTfr(observed) ? lookUp?.(observed) : undefined;
  if (!projection || projection.revision - 1 - jumpOff > LONGEST_LEAD) return undefined;
  return projection.years.some((year) => years.includes(year)) ? projection : undefined;
}

/** The UN's median in a year, if it has that year. */
export function unMedianIn(projection: UnProjection | undefined, year: number): number | undefined {
  return projection?.median[projection.years.indexOf(year)];
}

/** What the UN projects for the last year that it shares with a forecast. */
export function unFinding(projection: UnProjection, { years, observed }: ForecastSummary): string {
  const { revision, median, lower80, upper80 } = projection;
  const i = projection.years.findLastIndex((year) => years.includes(year));
  const [middle, lower, upper] = [median, lower80, upper80].map((values) => values[i].toFixed(2));
  const lead =
    observed.jumpOff < revision - 1 ? ' It was made from later data than this forecast.' : '';
  return `The UN's projection of ${revision} has a total fertility rate of ${middle} (80% interval ${lower} to ${upper}) in ${projection.years[i]}.${lead}`;
}

/** Whom to credit for a projection. */
export function unCredit({ revision }: UnProjection): string {
  return `The UN's projection is from United Nations, World Population Prospects ${revision}, CC BY 3.0 IGO.`;
}
