// The mixture's negative binomial log likelihood, its gradient and its Fisher information, with one
// cohort in each lane. ../density/likelihood.ts drives it, and adds the terms that are left
// out here because they hold no mean: see `saturated` in negative-binomial.ts.

import { AGES, BY_LOCATION, BY_SPREAD, component, RATE } from './components';
import {
  both,
  exp,
  get,
  inverse,
  LANE_BYTES,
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
  total,
} from './lanes';

export { setYearsSinceOrigin } from './components';

const GROUPS: usize = 36;
const PARAMETERS: usize = 6;
/** The ages from this index on, 49 and over, are the last group. Before it, group = age − 1. */
const OPEN_AGE: usize = 36;

// The data of a pair of cohorts, in lanes.
const EXPOSURE: usize = 0;
/** Added to the expected births. It is all but 0 at an unobserved age, which then adds nothing. */
const FLOOR: usize = EXPOSURE + AGES;
const BIRTHS: usize = FLOOR + AGES;
const INVERSE_BIRTHS: usize = BIRTHS + GROUPS;
const AGE_COUNT: usize = INVERSE_BIRTHS + GROUPS;
const PAIR_BYTES: usize = (AGE_COUNT + 1) * LANE_BYTES;

// Work space for one pair.
const YOUNG = memory.data(3 * <i32>AGES * 16, 16);
const OLD = memory.data(3 * <i32>AGES * 16, 16);
const EXPECTED = memory.data(<i32>AGES * 16, 16);
const BY_EXPECTED = memory.data(<i32>AGES * 16, 16);
const CELL_DISPERSION = memory.data(<i32>GROUPS * 16, 16);
const SLOPES = memory.data(<i32>PARAMETERS * 16, 16);
const BLOCK = memory.data(<i32>(PARAMETERS * PARAMETERS) * 16, 16);

/** φ of each age group, in both lanes. */
export const dispersion = memory.data(<i32>GROUPS * 16, 16);
/** The derivative by each φ: add the lanes. */
export const byDispersion = memory.data(<i32>GROUPS * 16, 16);
/** Six numbers a cohort. A last cohort with no partner needs a copy of itself after it. */
export let parameters: usize = 0;
export let gradient: usize = 0;
/** A 6 × 6 block a cohort, of which the lower triangle is filled. */
export let information: usize = 0;

let data: usize = 0;
let pairCount: usize = 0;

/** Takes the memory for `cohorts` cohorts, with nothing observed yet. */
export function reserve(cohorts: usize): void {
  pairCount = (cohorts + 1) / 2;
  data = heap.alloc(pairCount * PAIR_BYTES);
  parameters = heap.alloc(pairCount * PARAMETERS * LANE_BYTES);
  gradient = heap.alloc(pairCount * PARAMETERS * LANE_BYTES);
  information = heap.alloc(pairCount * PARAMETERS * PARAMETERS * LANE_BYTES);
  for (let pair = data; pair < data + pairCount * PAIR_BYTES; pair += PAIR_BYTES) {
    for (let age: usize = 0; age < AGES; age++) set(pair, FLOOR + age, both(1e-100));
    for (let group: usize = 0; group < GROUPS; group++) set(pair, INVERSE_BIRTHS + group, both(1));
    store<usize>(pair + AGE_COUNT * LANE_BYTES, 2);
  }
}

function addressOf(cohort: usize, index: usize): usize {
  return data + (cohort / 2) * PAIR_BYTES + index * LANE_BYTES + (cohort % 2) * 8;
}

export function setExposure(cohort: usize, age: usize, exposure: f64, floor: f64): void {
  store<f64>(addressOf(cohort, EXPOSURE + age), exposure);
  store<f64>(addressOf(cohort, FLOOR + age), floor);
  const ageCount = addressOf(cohort & ~1, AGE_COUNT);
  store<usize>(ageCount, max(load<usize>(ageCount), age + 1));
}

export function setBirths(cohort: usize, group: usize, births: f64): void {
  store<f64>(addressOf(cohort, BIRTHS + group), births);
  store<f64>(addressOf(cohort, INVERSE_BIRTHS + group), 1 / max(births, 1));
}

/** Entry `index` of two cohorts' records, which are `width` numbers long and start at `first`. */
function gather(first: usize, width: usize, index: usize): v128 {
  const address = first + index * 8;
  return f64x2(load<f64>(address), load<f64>(address + width * 8));
}

function scatter(first: usize, width: usize, index: usize, value: v128): void {
  store<f64>(first + index * 8, f64x2.extract_lane(value, 0));
  store<f64>(first + (width + index) * 8, f64x2.extract_lane(value, 1));
}

/** Ages 15 to 48, each a cell of its own. */
function singleAges(pair: usize, end: usize): v128 {
  let sum = both(0);
  let age: usize = 2;
  do {
    const ratio = times(get(EXPECTED, age), get(pair, INVERSE_BIRTHS + age - 1));
    sum = plus(sum, times(get(pair, BIRTHS + age - 1), log(ratio)));
  } while (++age < end);
  age = 2;
  do {
    const births = get(pair, BIRTHS + age - 1);
    const mean = get(EXPECTED, age);
    const phi = get(dispersion, age - 1);
    const logRatio = log(over(plus(mean, phi), plus(births, phi)));
    const residual = over(minus(births, mean), times(mean, plus(mean, phi)));
    sum = minus(sum, times(plus(births, phi), logRatio));
    set(BY_EXPECTED, age, times(residual, phi));
    set(
      byDispersion,
      age - 1,
      minus(get(byDispersion, age - 1), plus(logRatio, times(residual, mean))),
    );
  } while (++age < end);
  return sum;
}

/** The ages from `first` up to `end` as one cell, whose dispersion is φ(Σμ)²/Σμ². */
function groupedAges(pair: usize, group: usize, first: usize, end: usize): v128 {
  let mean = both(0);
  let squares = both(0);
  for (let age = first; age < end; age++) {
    mean = plus(mean, get(EXPECTED, age));
    squares = plus(squares, square(get(EXPECTED, age)));
  }
  const widening = over(square(mean), squares);
  const phi = times(get(dispersion, group), widening);
  const births = get(pair, BIRTHS + group);
  const size = plus(births, phi);
  const logRatio = log(over(plus(mean, phi), size));
  const excess = over(minus(births, mean), plus(mean, phi));
  const byPhi = minus(minus(stirlingSlope(size), stirlingSlope(phi)), plus(logRatio, excess));
  set(byDispersion, group, plus(get(byDispersion, group), times(byPhi, widening)));
  set(CELL_DISPERSION, group, phi);

  const byLogPhi = scaled(2, times(byPhi, phi));
  const shared = over(plus(times(excess, phi), byLogPhi), mean);
  const own = over(byLogPhi, squares);
  let place = first;
  do {
    set(BY_EXPECTED, place, minus(shared, times(own, get(EXPECTED, place))));
  } while (++place < end);
  const fit = times(births, log(times(mean, get(pair, INVERSE_BIRTHS + group))));
  return plus(minus(fit, times(size, logRatio)), minus(stirlingRest(size), stirlingRest(phi)));
}

/** Fills SLOPES with the derivatives of Σ factor × expected births, over some ages. */
function slopesOver(
  pair: usize,
  factors: usize,
  first: usize,
  end: usize,
  level: v128,
  weight: v128,
): void {
  let young = both(0);
  let youngLocation = both(0);
  let youngSpread = both(0);
  let old = both(0);
  let oldLocation = both(0);
  let oldSpread = both(0);
  for (let age = first; age < end; age++) {
    const factor = times(get(factors, age), get(pair, EXPOSURE + age));
    const youngPart = times(factor, get(YOUNG, RATE + age));
    const oldPart = times(factor, get(OLD, RATE + age));
    young = plus(young, youngPart);
    youngLocation = plus(youngLocation, times(youngPart, get(YOUNG, BY_LOCATION + age)));
    youngSpread = plus(youngSpread, times(youngPart, get(YOUNG, BY_SPREAD + age)));
    old = plus(old, oldPart);
    oldLocation = plus(oldLocation, times(oldPart, get(OLD, BY_LOCATION + age)));
    oldSpread = plus(oldSpread, times(oldPart, get(OLD, BY_SPREAD + age)));
  }
  set(SLOPES, 0, over(plus(young, old), level));
  set(SLOPES, 1, minus(young, times(weight, plus(young, old))));
  set(SLOPES, 2, scaled(0.5, plus(oldLocation, youngLocation)));
  set(SLOPES, 3, scaled(0.5, minus(oldLocation, youngLocation)));
  set(SLOPES, 4, youngSpread);
  set(SLOPES, 5, oldSpread);
}

/** Σ ∇μ ∇μ′ / Var(births) over a pair's cells, into BLOCK. It overwrites BY_EXPECTED. */
function fisherBlock(pair: usize, ages: usize, level: v128, weight: v128): void {
  memory.fill(BLOCK, 0, PARAMETERS * PARAMETERS * LANE_BYTES);
  for (let age: usize = 0; age < ages; age++) set(BY_EXPECTED, age, both(1));
  for (let group: usize = 0; group < min(GROUPS, ages - 1); group++) {
    const isSingle = group > 0 && group < GROUPS - 1;
    const first: usize = group === 0 ? 0 : group + 1;
    const end = group === GROUPS - 1 ? ages : group + 2;
    let mean = both(0);
    for (let age = first; age < end; age++) mean = plus(mean, get(EXPECTED, age));
    const phi = get(isSingle ? dispersion : CELL_DISPERSION, group);
    const precision = over(phi, times(mean, plus(mean, phi)));
    slopesOver(pair, BY_EXPECTED, first, end, level, weight);
    for (let i: usize = 0; i < PARAMETERS; i++) {
      const row = times(precision, get(SLOPES, i));
      for (let j: usize = 0; j <= i; j++) {
        const entry = i * PARAMETERS + j;
        set(BLOCK, entry, plus(get(BLOCK, entry), times(row, get(SLOPES, j))));
      }
    }
  }
}

function evaluatePair(index: usize, young: i32, old: i32, withInformation: bool): v128 {
  const pair = data + index * PAIR_BYTES;
  const offset = index * PARAMETERS * LANE_BYTES;
  const ages = load<usize>(pair + AGE_COUNT * LANE_BYTES);
  const own = parameters + offset;
  const level = gather(own, PARAMETERS, 0);
  const odds = exp(f64x2.pmin(gather(own, PARAMETERS, 1), both(300)));
  const oldWeight = inverse(shifted(1, odds));
  const weight = times(odds, oldWeight);
  const middle = shifted(-13, scaled(0.5, gather(own, PARAMETERS, 2)));
  const halfGap = scaled(0.5, gather(own, PARAMETERS, 3));
  component(
    young,
    YOUNG,
    ages,
    times(level, weight),
    minus(middle, halfGap),
    gather(own, PARAMETERS, 4),
  );
  component(
    old,
    OLD,
    ages,
    times(level, oldWeight),
    plus(middle, halfGap),
    gather(own, PARAMETERS, 5),
  );
  for (let age: usize = 0; age < ages; age++) {
    const rate = plus(get(YOUNG, RATE + age), get(OLD, RATE + age));
    set(EXPECTED, age, plus(times(rate, get(pair, EXPOSURE + age)), get(pair, FLOOR + age)));
  }

  let sum = groupedAges(pair, 0, 0, 2);
  if (ages > 2) sum = plus(sum, singleAges(pair, min(ages, OPEN_AGE)));
  if (ages > OPEN_AGE) sum = plus(sum, groupedAges(pair, GROUPS - 1, OPEN_AGE, ages));
  slopesOver(pair, BY_EXPECTED, 0, ages, level, weight);
  for (let i: usize = 0; i < PARAMETERS; i++)
    scatter(gradient + offset, PARAMETERS, i, get(SLOPES, i));
  if (withInformation) {
    fisherBlock(pair, ages, level, weight);
    const width = PARAMETERS * PARAMETERS;
    for (let i: usize = 0; i < width; i++)
      scatter(information + offset * PARAMETERS, width, i, get(BLOCK, i));
  }
  return sum;
}

/** The log likelihood at `parameters` and `dispersion`. It fills the derivatives too. */
export function evaluate(young: i32, old: i32, withInformation: bool): f64 {
  memory.fill(byDispersion, 0, GROUPS * LANE_BYTES);
  let sum = both(0);
  for (let pair: usize = 0; pair < pairCount; pair++) {
    sum = plus(sum, evaluatePair(pair, young, old, withInformation));
  }
  return total(sum);
}
