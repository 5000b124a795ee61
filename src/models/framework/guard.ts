// The last resort of a bounded model: it catches what the model's own bounds let through.
import { Forecast, type ForecastParts } from '../../demography/forecast.js';
import type { Cell } from '../../demography/measures.js';
import { midAge } from '../../demography/shape.js';
import type { Surface } from '../../demography/surface.js';
import { range } from '../../numerics/vectors.js';
import {
  credibleLimits,
  FREE_SHARE,
  shareKept,
  spansChildbearing,
  type CredibleLimits,
} from './credible.js';

/** A closed form still describes a year while less than this share of its draws are bent. */
const NEGLIGIBLE_SHARE = 0.005;
/** A forecast says so once this share of a year's draws are bent. */
const NOTABLE_SHARE = 0.05;

/**
 * Bends one schedule into the limits, in place. Each rate bends under its ceiling. Then the whole
 * schedule moves towards `centre`, which must be within the limits. The result is the share of the
 * way to the nearest limit that the schedule had gone.
 */
function bendSchedule(
  rates: Float64Array,
  centre: Float64Array,
  { ceilings, tfr, meanAge }: CredibleLimits,
  surface: Surface,
): number {
  let furthest = 0;
  let [total, moment, centreTotal, centreMoment] = [0, 0, 0, 0];
  const youngest = midAge(surface.shape, surface.firstAge);
  for (let i = 0; i < rates.length; i++) {
    const height = rates[i] / ceilings[i];
    if (height > furthest) furthest = height;
    rates[i] *= shareKept(height);
    total += rates[i];
    moment += rates[i] * (youngest + i);
    centreTotal += centre[i];
    centreMoment += centre[i] * (youngest + i);
  }
  if (!spansChildbearing(surface) || centreTotal <= 0) return furthest;
  // A mean age is at a limit where Σ rate · (age − limit) is 0, so every limit is linear in the rates.
  const reach = Math.max(
    ...tfr.map((limit) => (total - centreTotal) / (limit - centreTotal)),
    ...meanAge.map((limit) => 1 - (moment - limit * total) / (centreMoment - limit * centreTotal)),
  );
  const kept = shareKept(reach);
  if (kept < 1) rates.forEach((rate, i) => (rates[i] = centre[i] + kept * (rate - centre[i])));
  return Math.max(furthest, reach);
}

/**
 * Bends a forecast's draws into the limits of its population, in place. The point forecast stays
 * the method's own, with a warning if it leaves the limits.
 */
export function withinLimits(parts: ForecastParts): ForecastParts {
  const { model, observed, draws, point = new Forecast(parts).point, closedForm } = parts;
  const limits = credibleLimits(observed);
  const width = observed.ages.length;
  const years = range(1, parts.horizon).map((h) => {
    const centre = point.slice((h - 1) * width, h * width);
    const reach = bendSchedule(centre, limits.latest, limits, observed);
    let moved = 0;
    for (let at = (h - 1) * width; at < draws.length; at += point.length) {
      if (bendSchedule(draws.subarray(at, at + width), centre, limits, observed) > FREE_SHARE)
        moved++;
    }
    // One draw is allowed for, so that a small sample keeps its closed form.
    const share = ((moved - 1) * point.length) / draws.length;
    return { year: observed.lastYear + h, reach, share };
  });

  const isBent = ({ year }: Cell): boolean =>
    years[year - observed.lastYear - 1]?.share > NEGLIGIBLE_SHARE;
  const notable = years.find(({ share }) => share > NOTABLE_SHARE);
  const impossible = years.find(({ reach }) => reach > 1);
  const note =
    notable &&
    `From ${notable.year}, some draws come close to what no population could do, and are bent back.`;
  const warning =
    impossible &&
    `${model}, ${observed.label}: in ${impossible.year} the point forecast reaches what no population could do. Use the median of the draws, or choose another model.`;
  return {
    ...parts,
    point,
    closedForm: closedForm && ((cells) => (cells.some(isBent) ? undefined : closedForm(cells))),
    notes: (parts.notes ?? []).concat(note ?? []),
    warnings: (parts.warnings ?? []).concat(warning ?? []),
  };
}
