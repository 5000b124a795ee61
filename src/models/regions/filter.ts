// The Kalman filter of one region's log ratio. The state holds each curve's coefficient, then each
// coefficient's trend, and last the year's passing shock to the level.
import { CURVES } from './ages.js';
import type { Evidence, Observation } from './evidence.js';

/** The length of the state. */
export const STATE = 2 * CURVES + 1;
const SHOCK = STATE - 1;

/** How a region's log ratio moves. The lists run over the state. */
export interface Dynamics {
  /** The sds of the first year's state. */
  first: Float64Array;
  /** The share of each entry that lasts into the next year. */
  kept: Float64Array;
  /** The sds of what a year adds. */
  added: Float64Array;
  /** The sd of a shock to one band of ages that lasts one year. */
  rough: number;
}

/** The normal posterior of the last year's state, and the log likelihood up to a constant. */
export interface Filtered {
  mean: Float64Array;
  /** Row by row. */
  covariance: Float64Array;
  logLikelihood: number;
}

/** Moves on by a year the state that lies at `start`, `start + stride` and so on. */
export function advance(values: Float64Array, kept: Float64Array, start = 0, stride = 1): void {
  for (let k = 0; k < CURVES; k++) {
    const gap = start + k * stride;
    const trend = gap + CURVES * stride;
    values[gap] = kept[k] * values[gap] + values[trend];
    values[trend] *= kept[CURVES + k];
  }
  values[start + SHOCK * stride] = 0;
}

const gain = new Float64Array(STATE);

function observe(
  state: Filtered,
  { curves, logRatio, variance }: Observation,
  typical: ArrayLike<number>,
  rough: number,
): void {
  const { mean, covariance } = state;
  const size = mean.length;
  const shock = size - 1;
  for (let i = 0; i < size; i++) {
    let total = covariance[i * size + shock];
    for (let k = 0; k < curves.length; k++) total += covariance[i * size + k] * curves[k];
    gain[i] = total;
  }
  let error = logRatio - mean[shock];
  let errorVariance = variance + rough ** 2 + gain[shock];
  for (let k = 0; k < curves.length; k++) {
    error -= curves[k] * (typical[k] + mean[k]);
    errorVariance += curves[k] * gain[k];
  }
  for (let i = 0; i < size; i++) {
    const weight = gain[i] / errorVariance;
    mean[i] += weight * error;
    for (let j = 0; j <= i; j++)
      covariance[j * size + i] = covariance[i * size + j] -= weight * gain[j];
  }
  state.logLikelihood -= (Math.log(errorVariance) + error ** 2 / errorVariance) / 2;
}

/** Filters a region's evidence. `typical` holds the coefficients of the typical region. */
export function filter(
  evidence: Evidence,
  { first, kept, added, rough }: Dynamics,
  typical: ArrayLike<number>,
): Filtered {
  const [mean, covariance] = [new Float64Array(STATE), new Float64Array(STATE * STATE)];
  const state = { mean, covariance, logLikelihood: 0 };
  evidence.forEach((observations, year) => {
    advance(mean, kept);
    for (let i = 0; i < STATE; i++) advance(covariance, kept, i * STATE);
    for (let i = 0; i < STATE; i++) advance(covariance, kept, i, STATE);
    for (let i = 0; i < STATE; i++) covariance[i * (STATE + 1)] += (year ? added : first)[i] ** 2;
    for (const observation of observations) observe(state, observation, typical, rough);
  });
  return state;
}
