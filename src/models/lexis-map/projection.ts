import { InputError } from '../../core/errors.js';
import { setting } from '../../core/option-names.js';
import { normalMarginal, type Marginal } from '../../demography/estimate.js';
import type { Cell } from '../../demography/measures.js';
import type { Surface } from '../../demography/surface.js';
import type { Posterior } from '../../mcmc/posterior.js';
import { sum } from '../../numerics/vectors.js';
import { studentScale } from '../../statistics/distributions/student-t.js';
import type { ProjectionRequest } from '../framework/fit.js';
import { DAMPING, dampLevel, levelDamping } from '../shared/level-damping.js';
import type { GaussianSurface } from './gaussian-surface.js';
import type { Problem } from './problem.js';

/**
 * A population's future is often calmer than its past, and now and then far wilder. So calibrated
 * intervals scale the posterior by `spread` and give it the tails of Student's t. Both were chosen
 * on back-test origins to 1996, with forecasts of up to `years`.
 */
export const CALIBRATION = { spread: 0.8, degreesOfFreedom: 4, years: 10 } as const;

/** A value on the model's scale as a rate. A root below zero means no births. */
export function rateOf({ settings }: Problem): (value: number) => number {
  return settings.scale === 'rate' ? (value) => value : (root) => (root > 0 ? root * root : 0);
}

/** Draws of the future rates. `noise` is σ. */
export function drawRates(
  problem: Problem,
  posterior: GaussianSurface,
  noise: number,
  { horizon, draws: count, random }: ProjectionRequest,
): Float64Array {
  const { ages, settings } = problem;
  const cells = horizon * ages;
  const centre = posterior.mean.subarray(problem.values.length);
  const isCalibrated = settings.intervals === 'calibrated';
  const toRate = rateOf(problem);
  const draws = new Float64Array(count * cells);
  for (let start = 0; start < draws.length; start += cells) {
    const draw = draws.subarray(start, start + cells);
    posterior.drawFuture(random, draw);
    if (isCalibrated) {
      const spread = CALIBRATION.spread * studentScale(CALIBRATION.degreesOfFreedom, random);
      for (let i = 0; i < cells; i++) draw[i] = spread * draw[i] + noise * random.normal();
    }
    for (let i = 0; i < cells; i++) draw[i] += centre[i];
    for (let h = 1; isCalibrated && settings.bounded && h <= horizon; h++) {
      dampLevel(
        draw.subarray((h - 1) * ages, h * ages),
        centre.subarray((h - 1) * ages),
        levelDamping(h, DAMPING.firm),
      );
    }
    for (let i = 0; i < cells; i++) draw[i] = toRate(draw[i]);
  }
  return draws;
}

/** The future rates in evenly spaced draws of the restricted posterior, and their mean in all. */
export function sampledRates(
  problem: Problem,
  posterior: Posterior,
  { horizon, draws: count }: ProjectionRequest,
): { draws: Float64Array; point: Float64Array } {
  const { forecastYears } = problem.settings;
  if (horizon > forecastYears) {
    throw new InputError(
      `The horizon is ${horizon} years, but lexis-map sampled ${forecastYears}: fit again with ${setting('forecastYears', horizon)}.`,
    );
  }
  const cells = horizon * problem.ages;
  const toRate = rateOf(problem);
  const ratesIn = (index: number): Float64Array =>
    posterior.draw(index).subarray(0, cells).map(toRate);
  const draws = new Float64Array(count * cells);
  for (let draw = 0; draw < count; draw++) {
    draws.set(ratesIn(Math.floor((draw * posterior.drawCount) / count)), draw * cells);
  }
  const point = new Float64Array(cells);
  for (let index = 0; index < posterior.drawCount; index++) {
    ratesIn(index).forEach((rate, cell) => (point[cell] += rate / posterior.drawCount));
  }
  return { draws, point };
}

/**
 * The exact distribution of a sum of rates. As in the paper, past cells count at their MAP value.
 * Those before `part`, the years that were modelled, count as observed.
 */
export function exactSums(
  posterior: GaussianSurface,
  part: Surface,
  observed: Surface,
): (cells: readonly Cell[]) => Marginal {
  let variances: Float64Array | undefined;
  return (cells) => {
    const isModelled = (cell: Cell): boolean => cell.year >= part.firstYear;
    const earlier = cells.filter((cell) => !isModelled(cell));
    const indices = cells.filter(isModelled).map(({ year, age }) => part.index(year, age));
    const centre =
      sum(earlier.map(({ year, age }) => observed.rate(year, age))) +
      sum(indices.map((index) => posterior.mean[index]));
    const variance =
      indices.length === 1
        ? (variances ??= posterior.variances())[indices[0]]
        : posterior.varianceOfSum(indices);
    return normalMarginal(centre, Math.sqrt(variance));
  };
}

/** Rates above this round to zero at three decimals, and are not worth a warning. */
const NOTABLY_NEGATIVE = -0.0005;

/** Says so if the point forecast for the years after `part` has impossible rates. */
export function negativeRateWarnings(point: Float64Array, part: Surface): string[] {
  const lowest = point.reduce((least, rate) => Math.min(least, rate));
  if (lowest > NOTABLY_NEGATIVE) return [];
  const width = part.ages.length;
  const cell = point.indexOf(lowest);
  const year = part.lastYear + 1 + Math.floor(cell / width);
  return [
    `The forecast for ${part.label} has negative rates, down to ${lowest.toFixed(4)} at age ${part.ages[cell % width]} in ${year}. The default settings of lexis-map give none, and nor does the setting nonNegative.`,
  ];
}
