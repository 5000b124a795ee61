// From draws of the observed cohorts to future rates: the walks go on, then births are drawn.

import { midAge } from '../../demography/shape.js';
import type { Surface } from '../../demography/surface.js';
import { symmetric } from '../../numerics/dense.js';
import type { Random } from '../../numerics/random.js';
import { mean, range } from '../../numerics/vectors.js';
import type { Projection } from '../framework/fit.js';
import { groupOf, ownerOf, type MixtureAxis } from './density/cells.js';
import { COEFFICIENTS, dispersionOf } from './density/dispersion.js';
import type { Problem } from './density/log-posterior.js';
import { drawNegativeBinomial } from './density/negative-binomial.js';
import { BOUNDS, scheduleOf, startsAfterOrigin, WALKS } from './density/schedule.js';
import { recordedWalks } from './density/walk-parameters.js';

/** A cohort whose steps leave the bounds this often takes the parameters of the one before. */
const MOST_TRIES = 100;
/** Draws behind the fitted rates of missing cells. */
const FITTED_DRAWS = 100;

/** A draw's parameters, six a cohort, with the walks continued up to `lastCohort`. */
export function continuedWalks(
  problem: Problem,
  draw: Float64Array,
  lastCohort: number,
  random: Random,
): Float64Array {
  const { firstCohort, cohortCount } = problem.cells;
  const known = cohortCount * WALKS;
  const path = new Float64Array(Math.max(known, (lastCohort - firstCohort + 1) * WALKS));
  path.set(draw.subarray(0, known));
  const { trends, covariance } = recordedWalks(problem, draw, known + COEFFICIENTS);
  const factor = symmetric(WALKS, covariance).cholesky();

  const tryStep = (start: number): boolean => {
    const innovations = factor.multiplyLower(random.normals(WALKS));
    for (let k = 0, i = start; k < WALKS; k++, i++) {
      const lastStep = i < 2 * WALKS ? 0 : path[i - WALKS] - path[i - 2 * WALKS];
      path[i] = path[i - WALKS] + trends[k] * lastStep + innovations[k];
    }
    return BOUNDS.every((bound, k) => path[start + k] > bound) && startsAfterOrigin(path, start);
  };
  for (let start = known; start < path.length; start += WALKS) {
    let tries = 0;
    while (tries < MOST_TRIES && !tryStep(start)) tries++;
    if (tries === MOST_TRIES) path.copyWithin(start, start - WALKS, start);
  }
  return path;
}

/** The last exposure known at each age, or else the mean of the others. */
function latestExposure(surface: Surface): number[] {
  const latest = surface.ages.map((age) =>
    surface.years
      .map((year) => surface.exposure?.[surface.index(year, age)] ?? NaN)
      .findLast((women) => women > 0),
  );
  const typical = mean(latest.filter((women) => women !== undefined));
  return latest.map((women) => women ?? typical);
}

/** Turns a fit's draws into surfaces. */
export class Projector {
  constructor(
    private readonly problem: Problem,
    private readonly surface: Surface,
    private readonly axis: MixtureAxis,
  ) {}

  /** One future surface for each draw. With `predictive`, births are drawn around its rates. */
  project(
    posteriorDraws: readonly Float64Array[],
    { horizon, predictive }: { horizon: number; predictive: boolean },
    random: Random,
  ): Projection {
    const { surface } = this;
    const years = range(surface.lastYear + 1, surface.lastYear + horizon);
    const point = new Float64Array(horizon * surface.ages.length);
    const draws = new Float64Array(posteriorDraws.length * point.length);
    const futures = posteriorDraws.map((draw, i) => {
      const future = draws.subarray(i * point.length, (i + 1) * point.length);
      this.fillRates(draw, years, future, random);
      for (let cell = 0; cell < point.length; cell++)
        point[cell] += future[cell] / posteriorDraws.length;
      return future;
    });
    const fitted = surface.missing().length > 0 ? this.fitted(posteriorDraws, random) : undefined;
    if (!predictive) return { point, draws, fitted };
    const exposure = latestExposure(surface);
    futures.forEach((future, i) => this.addBirths(posteriorDraws[i], future, exposure, random));
    const note = `Intervals are of the rates that will be observed: births are negative binomial, with each cohort's last exposure carried on.`;
    return { point, draws, fitted, notes: [note] };
  }

  /** Writes the rates of some years. They are NaN for cohorts before the first. */
  private fillRates(
    draw: Float64Array,
    years: readonly number[],
    out: Float64Array,
    random: Random,
  ): void {
    const { problem, axis } = this;
    const { ages, shape, firstAge } = this.surface;
    const { firstCohort } = problem.cells;
    const path = continuedWalks(
      problem,
      draw,
      ownerOf(axis, years[years.length - 1], firstAge),
      random,
    );
    const rates: ((age: number) => number)[] = [];
    let cell = 0;
    for (const year of years) {
      for (const age of ages) {
        const cohort = ownerOf(axis, year, age) - firstCohort;
        if (cohort >= 0) rates[cohort] ??= scheduleOf(problem, path, cohort * WALKS).total;
        out[cell++] = cohort >= 0 ? rates[cohort](midAge(shape, age)) : NaN;
      }
    }
  }

  private fitted(posteriorDraws: readonly Float64Array[], random: Random): Float64Array {
    const step = Math.ceil(posteriorDraws.length / FITTED_DRAWS);
    const draws = posteriorDraws.filter((_, i) => i % step === 0);
    const fitted = new Float64Array(this.surface.rates.length);
    const rates = fitted.slice();
    for (const draw of draws) {
      this.fillRates(draw, this.surface.years, rates, random);
      rates.forEach((rate, cell) => (fitted[cell] += rate / draws.length));
    }
    return fitted;
  }

  /** Replaces each rate by drawn births over exposure. A cohort yet to come has the youngest's. */
  private addBirths(
    draw: Float64Array,
    future: Float64Array,
    exposure: number[],
    random: Random,
  ): void {
    const { ages } = this.surface;
    ages.forEach((age, column) => {
      const phi = dispersionOf(groupOf(age), draw, this.problem.cells.cohortCount * WALKS);
      for (let ahead = 1, cell = column; cell < future.length; ahead++, cell += ages.length) {
        const women = exposure[Math.max(0, column - ahead)];
        future[cell] = drawNegativeBinomial(future[cell] * women, phi, random) / women;
      }
    });
  }
}
