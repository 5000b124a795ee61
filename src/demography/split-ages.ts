// The penalised composite link model: group totals y are Poisson with mean Cγ, where C adds single
// ages into groups and ln γ is smooth.
import { BandedMatrix } from '../numerics/banded.js';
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

/** One step of Fisher scoring for β = ln γ. */
function scoringStep(
  beta: Float64Array,
  groups: readonly GroupTotal[],
  differences: readonly Difference[],
): Float64Array {
  const halfWidth = Math.max(3, ...groups.map(({ from, to }) => to - from));
  const information = new BandedMatrix(beta.length, halfWidth);
  const score = new Float64Array(beta.length);
  for (const { from, to, total } of groups) {
    const ages = range(from, to);
    const gamma = ages.map((age) => Math.exp(beta[age]));
    const mean = sum(gamma);
    information.addOuter(ages, gamma, 1 / mean);
    for (let i = 0; i < ages.length; i++) score[ages[i]] += (gamma[i] * (total - mean)) / mean;
  }
  for (const { ages, weights } of differences) {
    let roughness = 0;
    for (let i = 0; i < ages.length; i++) roughness += weights[i] * beta[ages[i]];
    information.addOuter(ages, weights, SMOOTHING);
    for (let i = 0; i < ages.length; i++) score[ages[i]] -= SMOOTHING * weights[i] * roughness;
  }
  for (let age = 0; age < beta.length; age++) information.add(age, age, RIDGE);
  return information.cholesky().solve(score);
}

/**
 * Splits groups that do not overlap into single ages, by age. Each group keeps its total exactly,
 * and an age in no group gets no value. Counts of women have no onset, and are smooth in age itself.
 */
export function splitGroups(groups: readonly GroupTotal[], areWomen = false): Map<number, number> {
  const first = Math.min(...groups.map(({ from }) => from));
  const ages = range(first, Math.max(...groups.map(({ to }) => to)));
  const onset = Math.min(ONSET, first - 2);
  const differences = thirdDifferences(
    areWomen ? ages : ages.map((age) => Math.log(age + 0.5 - onset)),
  );
  const all = sum(groups.map(({ total }) => total)) || 1;
  // Half an event keeps the logarithm of an empty group finite.
  const scaled = groups.map(({ from, to, total }) => ({
    from: from - first,
    to: to - first,
    total: EVENTS * (total / all) + 0.5,
  }));
  const beta = new Float64Array(ages.length).fill(Math.log(EVENTS / ages.length));
  for (const { from, to, total } of scaled)
    beta.fill(Math.log(total / (to - from + 1)), from, to + 1);
  for (let i = 0, size = Infinity; i < MOST_STEPS && size > 1e-5; i++) {
    const step = scoringStep(beta, scaled, differences);
    size = step.reduce((most, change) => Math.max(most, Math.abs(change)), 0);
    step.forEach((change, age) => (beta[age] += change / Math.max(1, size / 2)));
  }
  const values = new Map<number, number>();
  for (const { from, to, total } of groups) {
    const gamma = range(from, to).map((age) => Math.exp(beta[age - first]));
    const mean = sum(gamma);
    gamma.forEach((value, i) => values.set(from + i, total * (value / mean)));
  }
  return values;
}
