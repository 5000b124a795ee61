// The penalised composite link model: group totals y are Poisson with mean Cγ, where C adds single
// ages into groups and ln γ is smooth.
import { BandedMatrix } from '../../numerics/banded.js';
import { range, sum } from '../../numerics/vectors.js';
import type { AgeGroup } from '../labels/ages.js';

/** An age group and the sum of its single ages' values. */
export interface GroupTotal extends AgeGroup {
  total: number;
}

/** The totals are scaled to this many events, so that the result does not depend on their unit. */
const EVENTS = 1e6;
/** λ, on the differences of ln γ. It is light, since the totals are to be kept. */
const SMOOTHING = 100;
const DIFFERENCE = [1, -3, 3, -1];
const RIDGE = 1e-6;
const MOST_STEPS = 100;

/** One step of Fisher scoring for β = ln γ. */
function scoringStep(
  beta: Float64Array,
  groups: readonly GroupTotal[],
  halfWidth: number,
): Float64Array {
  const information = new BandedMatrix(beta.length, halfWidth);
  const score = new Float64Array(beta.length);
  for (const { from, to, total } of groups) {
    const ages = range(from, to);
    const gamma = ages.map((age) => Math.exp(beta[age]));
    const mean = sum(gamma);
    information.addOuter(ages, gamma, 1 / mean);
    ages.forEach((age, i) => (score[age] += (gamma[i] * (total - mean)) / mean));
  }
  for (let first = 0; first + DIFFERENCE.length <= beta.length; first++) {
    const ages = range(first, first + DIFFERENCE.length - 1);
    const roughness = sum(ages.map((age, i) => DIFFERENCE[i] * beta[age]));
    information.addOuter(ages, DIFFERENCE, SMOOTHING);
    ages.forEach((age, i) => (score[age] -= SMOOTHING * DIFFERENCE[i] * roughness));
  }
  for (let age = 0; age < beta.length; age++) information.add(age, age, RIDGE);
  return information.cholesky().solve(score);
}

/**
 * Splits groups that do not overlap into single ages, by age. Each group keeps its total exactly,
 * and an age in no group gets no value.
 */
export function splitGroups(groups: readonly GroupTotal[]): Map<number, number> {
  const first = Math.min(...groups.map(({ from }) => from));
  const last = Math.max(...groups.map(({ to }) => to));
  const all = sum(groups.map(({ total }) => total)) || 1;
  // Half an event keeps the logarithm of an empty group finite.
  const scaled = groups.map(({ from, to, total }) => ({
    from: from - first,
    to: to - first,
    total: EVENTS * (total / all) + 0.5,
  }));
  const halfWidth = Math.max(DIFFERENCE.length - 1, ...groups.map(({ from, to }) => to - from));
  const beta = new Float64Array(last - first + 1).fill(Math.log(EVENTS / (last - first + 1)));
  for (let i = 0, size = Infinity; i < MOST_STEPS && size > 1e-7; i++) {
    const step = scoringStep(beta, scaled, halfWidth);
    size = Math.max(...step.map(Math.abs));
    step.forEach((change, age) => (beta[age] += change / Math.max(1, size)));
  }
  const values = new Map<number, number>();
  for (const { from, to, total } of groups) {
    const gamma = range(from, to).map((age) => Math.exp(beta[age - first]));
    const mean = sum(gamma);
    gamma.forEach((value, i) => values.set(from + i, total * (value / mean)));
  }
  return values;
}
