import { InputError } from '../../core/errors.js';
import type { Surface } from '../../demography/surface.js';
import { singularVectors } from '../../numerics/singular-vectors.js';
import { mean, variance } from '../../numerics/vectors.js';
import { CurveFamily, type CurveShape } from './curves.js';
import type { LexisMapSettings } from './settings.js';

/** The numbers that weigh the data against the priors. */
export interface LexisWeights {
  /** σ, the sd of an observed cell. */
  noise: number;
  /** w₁, on curvature over time. */
  trendWeight: number;
  /** w₂, on unusual schedules. */
  shapeWeight: number;
  /** w₃, on each age's distance from one straight line. */
  lineWeight?: number;
  /** The sd of a period shock at the peak age. */
  shock: number;
}

/** The data on the model's scale, and all that the priors take from them. */
export interface Problem {
  settings: Required<LexisMapSettings>;
  ages: number;
  observedYears: number;
  /** f, stacked as in equation 2. NaN marks a missing cell. */
  values: Float64Array;
  /** The singular vectors that a usual schedule is made of. Empty without that prior. */
  basis: Float64Array[];
  /** Under a parametric shape prior, each year's curve and tangent. The last serve for later years. */
  parametric?: { family: CurveFamily; curves: readonly CurveShape[]; bases: Float64Array[][] };
  /** The variance of each age's observed series, which the line prior divides by. */
  variances: number[];
  /** The recent schedule, with its peak at 1. A period shock has this shape. */
  profile: Float64Array;
}

/** The years that the recent schedule is the mean of. */
const RECENT_YEARS = 5;
/** Keeps the line prior finite at an age whose rate never changes. */
const SMALLEST_VARIANCE = 0.001 ** 2;
/** Two points fix a line, and a third says how far to trust it. */
const FEWEST_YEARS_AT_AN_AGE = 3;

/** The part of a surface that is modelled. Ages at either end with too few rates are left out. */
export function modelledPart(surface: Surface, settings: Required<LexisMapSettings>): Surface {
  const recent = surface
    .since(settings.window === 'all' ? surface.firstYear : surface.lastYear - settings.window + 1)
    .withAges(surface.firstAge, settings.lastAge);
  const isSeen = (age: number): boolean =>
    recent.years.filter((year) => recent.has(year, age)).length >= FEWEST_YEARS_AT_AN_AGE;
  const seen = recent.ages.filter(isSeen);
  const part = seen.length > 0 ? recent.withAges(seen[0], seen[seen.length - 1]) : recent;
  const unseen = part.ages.find((age) => !isSeen(age));
  if (unseen !== undefined) {
    throw new InputError(
      `lexis-map needs ${FEWEST_YEARS_AT_AN_AGE} rates at each age in ${part.firstYear}–${part.lastYear}, but ${part.population} has fewer at age ${unseen}: fill that age in, or widen the setting window.`,
    );
  }
  if (part.rates.some((rate) => rate > 0)) return part;
  throw new InputError(
    `${part.population} has no births in ${part.firstYear}–${part.lastYear}, so lexis-map has no schedule to follow: check the file's column of rates.`,
  );
}

/**
 * Sets up the model for a surface that {@link modelledPart} has cut. Without `curves`, a parametric
 * shape prior takes those nearest to the observed schedules.
 */
export function poseProblem(
  part: Surface,
  settings: Required<LexisMapSettings>,
  curves?: readonly CurveShape[],
): Problem {
  const ages = part.ages.length;
  const values = settings.scale === 'root' ? part.rates.map(Math.sqrt) : part.rates;
  const series = part.ages.map((_, a) => part.years.map((_, t) => values[t * ages + a]));
  const seen = series.map((rates) => rates.filter((rate) => rate >= 0));
  const recent = seen.map((rates) => mean(rates.slice(-RECENT_YEARS)));
  const peak = Math.max(...recent);
  const profile = Float64Array.from(recent, (level) => (peak > 0 ? level / peak : 1));
  const variances = seen.map((rates) => Math.max(SMALLEST_VARIANCE, variance(rates)));
  const observedYears = part.years.length;
  const problem = { settings, ages, observedYears, values, basis: [], variances, profile };
  if (settings.shapeWeight === 0) return problem;
  const schedules = filledSchedules(series);
  if (settings.shapes === 'singular') {
    return { ...problem, basis: singularVectors(schedules, settings.components) };
  }
  const family = new CurveFamily(settings.shapes, part.firstAge, ages);
  return withCurves(problem, family, curves ?? schedules.map((rates) => family.nearest(rates)));
}

/** The problem with a parametric shape prior that is taken to first order about these curves. */
export function withCurves(
  problem: Problem,
  family: CurveFamily,
  curves: readonly CurveShape[],
): Problem {
  const bases = curves.map((curve) => family.tangent(curve));
  return { ...problem, parametric: { family, curves, bases } };
}

/** Each year's schedule, where the nearest year stands in for a gap. */
function filledSchedules(series: readonly number[][]): number[][] {
  const nearest = (rates: number[], t: number): number => {
    for (let step = 0; ; step++) {
      if (rates[t - step] >= 0) return rates[t - step];
      if (rates[t + step] >= 0) return rates[t + step];
    }
  };
  return series[0].map((_, t) => series.map((rates) => nearest(rates, t)));
}

/** Whether the bends at each age are independent of all else, as in the paper. */
export function hasIndependentAges({
  shock,
  cohortCarry,
  ageSmoothing,
}: Required<LexisMapSettings>): boolean {
  return shock === 0 && cohortCarry === 0 && ageSmoothing === 0;
}

/** Whether neither the line prior nor a parametric shape prior is used. */
export function hasPaperPenalties({ lineWeight, shapes }: Required<LexisMapSettings>): boolean {
  return lineWeight === 0 && shapes === 'singular';
}
