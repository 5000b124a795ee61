// The last resort of a bounded model: it catches what the model's own bounds let through.
import { Forecast, type ForecastParts } from '../../demography/forecast.js';
import type { Cell } from '../../demography/measures.js';
import { midAge } from '../../demography/shape.js';
import type { Surface } from '../../demography/surface.js';
import { dot, range, sum } from '../../numerics/vectors.js';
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
 * A function that bends the schedule at `start` of a grid into the limits, in place. Each rate bends
 * under its ceiling. Then the whole schedule moves towards `centre`, which must be within the limits.
 * Its result is the share of the way to the nearest limit that the schedule had gone.
 */
function benderTowards(
  centre: Float64Array,
  { ceilings, tfr, meanAge }: CredibleLimits,
  surface: Surface,
): (grid: Float64Array, start: number) => number {
  const ages = Float64Array.from(surface.ages, (age) => midAge(surface.shape, age));
  const perCeiling = Float64Array.from(ceilings, (ceiling) => 1 / ceiling);
  const [centreTotal, centreMoment] = [sum(centre), dot(centre, ages)];
  const isWhole = spansChildbearing(surface) && centreTotal > 0;
  return (grid, start) => {
    let furthest = 0;
    let total = 0;
    let moment = 0;
    for (let i = 0; i < ages.length; i++) {
      const height = grid[start + i] * perCeiling[i];
      if (height > furthest) furthest = height;
      if (height > FREE_SHARE) grid[start + i] *= shareKept(height);
      total += grid[start + i];
      moment += grid[start + i] * ages[i];
    }
    if (!isWhole) return furthest;
    // A mean age is at a limit where Σ rate · (age − limit) is 0, so every limit is linear in the rates.
    let reach = -Infinity;
    for (let side = 0; side < 2; side++) {
      reach = Math.max(
        reach,
        (total - centreTotal) / (tfr[side] - centreTotal),
        1 - (moment - meanAge[side] * total) / (centreMoment - meanAge[side] * centreTotal),
      );
    }
    const kept = shareKept(reach);
    for (let i = 0; kept < 1 && i < ages.length; i++) {
      grid[start + i] = centre[i] + kept * (grid[start + i] - centre[i]);
    }
    return Math.max(furthest, reach);
  };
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
    const reach = benderTowards(limits.latest, limits, observed)(centre, 0);
    const bend = benderTowards(centre, limits, observed);
    let moved = 0;
    for (let at = (h - 1) * width; at < draws.length; at += point.length) {
      if (bend(draws, at) > FREE_SHARE) moved++;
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
