// The three densities of ../density/schedule.ts, with their derivatives, for two cohorts at once.
// The loops test at their end: V8 then keeps constants and set-up out of them, which halves the time.

import {
  both,
  exp,
  get,
  HALF_LOG_TWO_PI,
  inverse,
  log,
  minus,
  over,
  plus,
  scaled,
  set,
  shifted,
  square,
  stirlingRest,
  stirlingSlope,
  times,
} from './lanes';

/** Ages 13 to 55. */
export const AGES: usize = 43;

// Years since age 13 at each cell's middle, with their logarithms and inverses.
const X = memory.data(<i32>AGES * 16, 16);
const LOG_X = memory.data(<i32>AGES * 16, 16);
const INVERSE_X = memory.data(<i32>AGES * 16, 16);

// A component's results are three arrays by age, one after another.
/** The density times the component's share of the level. */
export const RATE: usize = 0;
/** The derivative of the log density by the location. */
export const BY_LOCATION: usize = AGES;
/** The same by the spread. */
export const BY_SPREAD: usize = 2 * AGES;

export function setYearsSinceOrigin(age: usize, x: f64): void {
  set(X, age, both(x));
  set(LOG_X, age, both(Math.log(x)));
  set(INVERSE_X, age, both(1 / x));
}

function gamma(out: usize, ages: usize, size: v128, mode: v128, sd: v128): void {
  const root = f64x2.sqrt(plus(square(mode), scaled(4, square(sd))));
  const rate = over(plus(mode, root), scaled(2, square(sd)));
  const power = times(mode, rate);
  const shape = shifted(1, power);
  const rateByMode = over(rate, root);
  const rateBySd = over(scaled(2, minus(inverse(root), rate)), sd);
  const shapeByMode = plus(rate, times(mode, rateByMode));
  const shapeBySd = times(mode, rateBySd);
  const mean = over(shape, rate);
  const logMean = log(mean);
  const constant = minus(minus(shape, times(shape, logMean)), stirlingRest(shape));
  let age: usize = 0;
  do {
    const varying = minus(times(power, get(LOG_X, age)), times(rate, get(X, age)));
    set(out, RATE + age, times(size, exp(plus(constant, varying))));
  } while (++age < ages);
  const meanLog = plus(logMean, stirlingSlope(shape));
  age = 0;
  do {
    const byShape = minus(get(LOG_X, age), meanLog);
    const byRate = minus(mean, get(X, age));
    set(out, BY_LOCATION + age, plus(times(byShape, shapeByMode), times(byRate, rateByMode)));
    set(out, BY_SPREAD + age, plus(times(byShape, shapeBySd), times(byRate, rateBySd)));
  } while (++age < ages);
}

function hadwiger(out: usize, ages: usize, size: v128, mean: v128, sd: v128): void {
  const steepness = over(mean, square(sd));
  const constant = shifted(-HALF_LOG_TWO_PI, scaled(0.5, log(times(steepness, square(mean)))));
  const inverseMean = inverse(mean);
  const inverseSd = inverse(sd);
  let age: usize = 0;
  do {
    const distance = minus(get(X, age), mean);
    const pull = times(times(steepness, distance), get(INVERSE_X, age));
    const deviance = times(pull, distance);
    const decay = plus(scaled(1.5, get(LOG_X, age)), scaled(0.5, deviance));
    set(out, RATE + age, times(size, exp(minus(constant, decay))));
    set(
      out,
      BY_LOCATION + age,
      plus(pull, times(shifted(1.5, scaled(-0.5, deviance)), inverseMean)),
    );
    set(out, BY_SPREAD + age, times(shifted(-1, deviance), inverseSd));
  } while (++age < ages);
}

function weibull(out: usize, ages: usize, size: v128, median: v128, reach: v128): void {
  const quartile = plus(median, reach);
  const logRatio = log(over(quartile, median));
  const shape = over(both(Math.LN2), logRatio);
  const logMedian = log(median);
  // The cumulative hazard waits in the place of the rate: two short loops run faster than one long.
  let age: usize = 0;
  do {
    const logHazard = f64x2.pmin(times(shape, minus(get(LOG_X, age), logMedian)), both(20));
    set(out, RATE + age, scaled(Math.LN2, exp(logHazard)));
  } while (++age < ages);
  const shapeByReach = over(f64x2.neg(shape), times(logRatio, quartile));
  const shapeByMedian = over(times(f64x2.neg(shapeByReach), reach), median);
  const inverseShape = inverse(shape);
  const steepness = over(shape, median);
  age = 0;
  do {
    const rest = minus(both(1), get(out, RATE + age));
    const byShape = plus(inverseShape, times(rest, minus(get(LOG_X, age), logMedian)));
    set(out, BY_LOCATION + age, minus(times(byShape, shapeByMedian), times(rest, steepness)));
    set(out, BY_SPREAD + age, times(byShape, shapeByReach));
  } while (++age < ages);
  const factor = times(size, shape);
  age = 0;
  do {
    const hazard = get(out, RATE + age);
    const density = times(times(hazard, get(INVERSE_X, age)), exp(f64x2.neg(hazard)));
    set(out, RATE + age, times(factor, density));
  } while (++age < ages);
}

/** Fills `out` for the first `ages` ages. The families count from 0: gamma, Hadwiger, Weibull. */
export function component(
  family: i32,
  out: usize,
  ages: usize,
  size: v128,
  location: v128,
  spread: v128,
): void {
  if (family === 0) gamma(out, ages, size, location, spread);
  else if (family === 1) hadwiger(out, ages, size, location, spread);
  else weibull(out, ages, size, location, spread);
}
