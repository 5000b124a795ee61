// From draws of the observed cohorts to future rates: the walks go on, then births are drawn.

import { midAge } from '../../demography/shape.js';
import type { Surface } from '../../demography/surface.js';
import type { Random } from '../../numerics/random.js';
import { mean, range } from '../../numerics/vectors.js';
import { bent, credibleLimits, type Bounds } from '../framework/credible.js';
import type { Projection } from '../framework/fit.js';
import { DAMPING, levelDamping } from '../shared/level-damping.js';
import { groupOf, ownerOf } from './density/cells.js';
import { dispersionOf } from './density/dispersion.js';
import type { Problem } from './density/log-posterior.js';
import { drawNegativeBinomial } from './density/negative-binomial.js';
import { scheduleOf, WALKS } from './density/schedule.js';
import type { MixtureSettings } from './settings.js';
import { Stepper } from './stepper.js';

/** A cohort whose steps leave the bounds this often takes the parameters of the one before. */
const MOST_TRIES = 100;
/** Draws behind the fitted rates of missing cells. */
const FITTED_DRAWS = 100;
/** The ages, and the spreads, that a component of a bounded forecast stays within. */
const LOCATION: Bounds = [15, 42];
const SPREAD: Bounds = [1.5, 10];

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
  const stepper = new Stepper(problem, draw, cohortCount, random);
  const { volatilitySd, persistence } = stepper.walks;
  let logVolatility = stepper.walks.lastLogVolatility;
  for (let cohort = cohortCount; cohort * WALKS < path.length; cohort++) {
    if (problem.stochasticVolatility) {
      const shock = volatilitySd * Math.sqrt(1 - persistence ** 2) * random.normal();
      logVolatility = persistence * logVolatility + shock;
    }
    stepper.step(path, cohort, MOST_TRIES, logVolatility);
  }
  return path;
}

/**
 * The same path, with the future's level damped, and its level, locations and spreads bent away
 * from their bounds. `known` values belong to the cohorts that were estimated.
 */
function boundedWalks(path: Float64Array, known: number, tfr: Bounds): Float64Array {
  const [level, , sum, gap, ...spreads] = path.subarray(known - WALKS, known);
  const bounded = path.slice();
  for (let start = known, h = 1; start < path.length; start += WALKS, h++) {
    const own = bounded.subarray(start, start + WALKS);
    const young = bent((own[2] - own[3]) / 2, (sum - gap) / 2, LOCATION);
    const old = bent((own[2] + own[3]) / 2, (sum + gap) / 2, LOCATION);
    own[0] = bent(level + levelDamping(h, DAMPING.firm) * (own[0] - level), level, tfr);
    own.set(
      [young + old, old - young, ...spreads.map((last, k) => bent(own[4 + k], last, SPREAD))],
      2,
    );
  }
  return bounded;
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
    private readonly settings: MixtureSettings,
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
    const known = this.problem.cells.cohortCount * WALKS;
    const { tfr } = credibleLimits(surface);
    const futures = posteriorDraws.map((draw, i) => {
      const future = draws.subarray(i * point.length, (i + 1) * point.length);
      const path = this.pathTo(years, draw, random);
      this.fillRates(path, years, future);
      for (let cell = 0; cell < point.length; cell++)
        point[cell] += future[cell] / posteriorDraws.length;
      if (this.settings.bounded) this.fillRates(boundedWalks(path, known, tfr), years, future);
      return future;
    });
    const fitted = surface.missing().length > 0 ? this.fitted(posteriorDraws, random) : undefined;
    if (!predictive) return { point, draws, fitted };
    const exposure = latestExposure(surface);
    futures.forEach((future, i) => this.addBirths(posteriorDraws[i], future, exposure, random));
    const note = `Intervals are of the rates that will be observed: births are negative binomial, with each cohort's last exposure carried on.`;
    return { point, draws, fitted, notes: [note] };
  }

  /** A draw's walks, continued to the youngest cohort of the last of these years. */
  private pathTo(years: readonly number[], draw: Float64Array, random: Random): Float64Array {
    const last = ownerOf(this.settings.axis, years[years.length - 1], this.surface.firstAge);
    return continuedWalks(this.problem, draw, last, random);
  }

  /** Writes the rates of some years. They are NaN for cohorts before the first. */
  private fillRates(path: Float64Array, years: readonly number[], out: Float64Array): void {
    const { problem } = this;
    const { axis } = this.settings;
    const { ages, shape } = this.surface;
    const { firstCohort } = problem.cells;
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
      const { years } = this.surface;
      this.fillRates(this.pathTo(years, draw, random), years, rates);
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
