import { BandedMatrix } from '../../../numerics/banded.js';
import { range } from '../../../numerics/vectors.js';
import { between } from '../weights.js';
import { AGE_COUNT, FIRST_AGE, LAST_AGE, type Schedule } from './schedules.js';

/** Coefficients and errors are broken lines through these ages. */
export const KNOTS = [12, 16, 19, 22, 25, 28, 31, 34, 37, 40, 44, 55];
export const KNOT_COUNT = KNOTS.length;

/** For each age, the knot below it and its share of the way to the next. */
export const BETWEEN_KNOTS = range(FIRST_AGE, LAST_AGE).map((age) => between(KNOTS, age));

const overlaps = new BandedMatrix(KNOT_COUNT, 1);
for (const { knot, share } of BETWEEN_KNOTS)
  overlaps.addOuter([knot, knot + 1], [1 - share, share], 1);
const brokenLine = overlaps.cholesky();

/** For each knot, the sum of a schedule's values weighted by that knot's share in their age. */
export function gathered(schedule: Schedule): Float64Array {
  const sums = new Float64Array(KNOT_COUNT);
  for (let i = 0; i < schedule.length; i++) {
    const { knot, share } = BETWEEN_KNOTS[i];
    sums[knot] += (1 - share) * schedule[i];
    sums[knot + 1] += share * schedule[i];
  }
  return sums;
}

/** The knots' values of the broken line that is nearest to a schedule, by least squares. */
export function atKnots(schedule: Schedule): Float64Array {
  return brokenLine.solve(gathered(schedule));
}

/** Values at the knots, one or several to a knot, as those of each age. */
export function atEachAge(values: Float64Array): Float64Array {
  const count = values.length / KNOT_COUNT;
  const byAge = new Float64Array(AGE_COUNT * count);
  BETWEEN_KNOTS.forEach(({ knot, share }, age) => {
    for (let i = 0, at = knot * count; i < count; i++, at++) {
      byAge[age * count + i] = (1 - share) * values[at] + share * values[at + count];
    }
  });
  return byAge;
}
