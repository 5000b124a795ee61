// The penalised composite link model: group totals y are Poisson with mean Cγ, where C adds single
// ages into groups and ln γ is smooth.
import { Memo } from '../core/memo.js';
import { BandedCholesky, BandedMatrix } from '../numerics/banded.js';
import { range, sum } from '../numerics/vectors.js';

/** Completed ages, both ends included. */
export interface AgeGroup {
  from: number;
  to: number;
}

/** An age group and the sum of its single ages' values. */
export interface GroupTotal extends AgeGroup {
  total: number;
}

/** A weighted sum of neighbouring ages' ln γ that is zero where they lie on a parabola. */
interface Difference {
  ages: number[];
  weights: number[];
}

/** The totals are scaled to this many events, so that the result does not depend on their unit. */
const EVENTS = 1e6;
/** λ, on the squared differences. It is light, since the totals are to be kept. */
const SMOOTHING = 100;
/** Fertility rises steeply from about this exact age, and is smooth in the log of the years since. */
const ONSET = 13;
const RIDGE = 1e-6;
const MOST_STEPS = 100;

/** Third divided differences at the points `x`, scaled to be 1, −3, 3, −1 where these are even. */
function thirdDifferences(x: readonly number[]): Difference[] {
  return x.slice(3).map((last, first) => {
    const ages = range(first, first + 3);
    const scale = 6 * ((last - x[first]) / 3) ** 3;
    const weights = ages.map((i) =>
      ages.reduce((weight, j) => (i === j ? weight : weight / (x[i] - x[j])), scale),
    );
    return { ages, weights };
  });
}

/** What the splits of one range of ages share: the penalty, and room for each step's work. */
interface Setup {
  penalty: BandedMatrix;
  information: BandedMatrix;
  factor: BandedCholesky;
  gamma: Float64Array;
  score: Float64Array;
}

/** A table's years have the same ages, and a source's populations mostly do. */
const setups = new Memo(4);

function setupOf(first: number, last: number, halfWidth: number, areWomen: boolean): Setup {
  const onset = Math.min(ONSET, first - 2);
  const x = range(first, last).map((age) => (areWomen ? age : Math.log(age + 0.5 - onset)));
  const penalty = new BandedMatrix(x.length, halfWidth);
  for (const { ages, weights } of thirdDifferences(x)) penalty.addOuter(ages, weights, SMOOTHING);
  return {
    penalty,
    information: new BandedMatrix(x.length, halfWidth),
    factor: new BandedCholesky(x.length, halfWidth),
    gamma: new Float64Array(x.length),
    score: new Float64Array(x.length),
  };
}

/** One step of Fisher scoring for β = ln γ. The next step overwrites it. */
function scoringStep(
  beta: Float64Array,
  groups: readonly GroupTotal[],
  { penalty, information, factor, gamma, score }: Setup,
): Float64Array {
  information.values.set(penalty.values);
  penalty.multiply(beta, score);
  for (let age = 0; age < beta.length; age++) {
    score[age] = -score[age];
    information.add(age, age, RIDGE);
  }
  for (const { from, to, total } of groups) {
    let mean = 0;
    for (let age = from; age <= to; age++) mean += gamma[age] = Math.exp(beta[age]);
    for (let age = from; age <= to; age++) {
      const share = gamma[age] / mean;
      score[age] += share * (total - mean);
      for (let other = from; other <= age; other++)
        information.add(age, other, share * gamma[other]);
    }
  }
  if (!factor.factorise(information)) throw new Error('The matrix is not positive definite.');
  return factor.solve(score);
}

/**
 * Splits groups that do not overlap into single ages, by age. Each group keeps its total exactly,
 * and an age in no group gets no value. Counts of women have no onset, and are smooth in age itself.
 */
export function splitGroups(groups: readonly GroupTotal[], areWomen = false): Map<number, number> {
  const first = Math.min(...groups.map(({ from }) => from));
  const last = Math.max(...groups.map(({ to }) => to));
  const halfWidth = Math.max(3, ...groups.map(({ from, to }) => to - from));
  const key = [first, last, halfWidth, areWomen] as const;
  const setup = setups.get(key, () => setupOf(...key));
  const count = last - first + 1;
  const all = sum(groups.map(({ total }) => total)) || 1;
  // Half an event keeps the logarithm of an empty group finite.
  const scaled = groups.map(({ from, to, total }) => ({
    from: from - first,
    to: to - first,
    total: EVENTS * (total / all) + 0.5,
  }));
  const beta = new Float64Array(count).fill(Math.log(EVENTS / count));
  for (const { from, to, total } of scaled)
    beta.fill(Math.log(total / (to - from + 1)), from, to + 1);
  for (let i = 0, size = Infinity; i < MOST_STEPS && size > 1e-5; i++) {
    const step = scoringStep(beta, scaled, setup);
    size = 0;
    for (let age = 0; age < count; age++) size = Math.max(size, Math.abs(step[age]));
    for (let age = 0; age < count; age++) beta[age] += step[age] / Math.max(1, size / 2);
  }
  const values = new Map<number, number>();
  for (const { from, to, total } of groups) {
    let mean = 0;
    for (let age = from; age <= to; age++) mean += Math.exp(beta[age - first]);
    for (let age = from; age <= to; age++)
      values.set(age, total * (Math.exp(beta[age - first]) / mean));
  }
  return values;
}
