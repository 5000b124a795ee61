// A ratio that drifts cannot foresee that a region will make up births that it has put off, as East
// Germany did. Its own forecast can, but is noisy. The central ratio is a weighted mean of the two.
import { InputError } from '../../core/errors.js';
import { letEventsThrough, serialExecutor } from '../../core/executor.js';
import { hostReference } from '../../demography/host-data.js';
import type { Surface } from '../../demography/surface.js';
import { solveNormalEquations, symmetric } from '../../numerics/dense.js';
import { dot, range, sum } from '../../numerics/vectors.js';
import type { AnyDefinition } from '../framework/definition.js';
import { definitionOf, type FitOptions } from '../framework/model.js';
import { knownBy } from '../framework/reference.js';
import { pooled } from '../pooled/index.js';
import { CURVES, curvesAt } from './ages.js';

/** The two forecasts are compared over this many years, whatever the horizon. */
export const COMPARED_YEARS = 10;
/** Chance gives the gap between them about this variance, over the region's yearly births. */
const CHANCE = 10;
/** Without chance, a gap of this size in the log ratio gives the two equal weight. */
const USUAL_GAP = 0.03;
/** With this many births a year the weight is halved, since a tiny area's log ratio can be anything. */
const FEW_BIRTHS = 200;
/** This is added to both rates of a ratio, so that ages with almost no births have one near 1. */
const SMALLEST_RATE = 1e-4;

/** How a region's own forecast changes its ratio. */
export interface OwnCourse {
  /** The weight of its own forecast, from 0 to 1. */
  weight: number;
  /** What the drifting ratio is multiplied by, at each cell of the forecast. */
  factors: Float64Array;
}

/** The reference, cut at the jump-off once for all regions, so that `pooled` is trained only once. */
async function referenceAt(past: Surface, { reference }: FitOptions): Promise<Surface[]> {
  const model = pooled();
  if (!(definitionOf(model) as AnyDefinition).usesReference!(model.settings, past)) return [];
  return knownBy(reference ?? (await hostReference([past])), past.jumpOff);
}

/** The point forecast of `pooled`, or nothing if it cannot take these data. */
async function pointOf(
  surface: Surface,
  horizon: number,
  { reference, signal }: FitOptions,
): Promise<Float64Array | undefined> {
  const quiet = { onWarning: () => undefined, onProgress: () => undefined };
  try {
    const options = { ...quiet, reference, signal, executor: serialExecutor };
    const fit = await pooled({ bounded: false }).fit(surface, options);
    const { point } = fit.forecast({ horizon, draws: 1, ...quiet });
    return point.length === horizon * surface.ages.length ? point : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The log ratio of two forecasts, smoothed in each year by a regression on the model's curves. */
function smoothLogRatios(
  own: Float64Array,
  whole: Float64Array,
  ages: readonly number[],
): Float64Array {
  const curves = ages.map(curvesAt);
  const columns = range(0, CURVES - 1).map((k) => curves.map((atAge) => atAge[k]));
  const smooth = new Float64Array(own.length);
  for (let first = 0; first < own.length; first += ages.length) {
    const rates = ages.map((_, i) => whole[first + i] + SMALLEST_RATE);
    const logs = rates.map((rate, i) => Math.log((own[first + i] + SMALLEST_RATE) / rate));
    const weighted = columns.map((column) => column.map((value, i) => value * rates[i]));
    const coefficients = solveNormalEquations(
      symmetric(CURVES, (j, k) => dot(weighted[j], columns[k])),
      weighted.map((column) => dot(column, logs)),
      () => 1e-6,
    );
    curves.forEach((atAge, i) => (smooth[first + i] = dot(atAge, coefficients)));
  }
  return smooth;
}

/**
 * Moves a drifting ratio towards that of two forecasts. The weight is the share of their mean
 * squared gap that is more than chance would give. `women` are the region's at each age.
 */
export function towardsOwn(
  drifting: Float64Array,
  forecasts: { own: Float64Array; whole: Float64Array },
  ages: readonly number[],
  women: Float64Array,
): OwnCourse {
  const gaps = smoothLogRatios(forecasts.own, forecasts.whole, ages).map(
    (log, cell) => log - Math.log(drifting[cell]),
  );
  const rates = forecasts.whole.subarray(0, COMPARED_YEARS * ages.length);
  const squaredGap = sum(rates.map((rate, cell) => rate * gaps[cell] ** 2)) / sum(rates);
  const births = dot(women, rates);
  const beyondChance = squaredGap / (squaredGap + CHANCE / births + USUAL_GAP ** 2) || 0;
  const weight = (beyondChance * births) / (births + FEW_BIRTHS);
  return { weight, factors: gaps.map((gap) => Math.exp(weight * gap)) };
}

/** Each region's own course. Where `pooled` cannot forecast it or the whole, nothing changes. */
export async function ownCourses(
  past: Surface,
  regions: readonly { surface: Surface; drifting: Float64Array; women: Float64Array }[],
  given: FitOptions,
): Promise<OwnCourse[]> {
  const options = { ...given, reference: await referenceAt(past, given) };
  const horizon = regions[0].drifting.length / past.ages.length;
  const whole = await pointOf(past, horizon, options);
  const courses: OwnCourse[] = [];
  for (const { surface, drifting, women } of regions) {
    const own = whole && (await pointOf(surface, horizon, options));
    courses.push(
      own
        ? towardsOwn(drifting, { own, whole }, past.ages, women)
        : { weight: 0, factors: drifting.map(() => 1) },
    );
    await letEventsThrough();
  }
  return courses;
}
