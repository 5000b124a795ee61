// What predicts the change in log TFR, and the size of its error.
import { mean } from '../../../numerics/vectors.js';
import { differences } from '../noise.js';
import { below, pastDecline } from '../phase.js';
import { SUBREGION_COUNT } from '../subregions.js';
import { between } from '../weights.js';
import { USUAL_STEP, type LevelHistory } from './history.js';

/** The pace of the transition is a broken line through these TFRs. */
const PACE_KNOTS = [2, 2.5, 3, 4, 5, 6, 7, 8].map(Math.log);
/** Momentum is the mean yearly change between each of these years back and the next. */
const LAGS = [0, 1, 3, 6, 10];
/** Above about this TFR, the transition is in its early part, which has a momentum of its own. */
const EARLY_TFR = 4.5;
/** Brings the terms that are not yearly changes to the size of one. */
const USUAL_CHANGE = 0.02;

/** The coefficients of the subregions' own paces come last, from this position. */
export const FIRST_SUBREGION = PACE_KNOTS.length + 3 * (LAGS.length - 1) + 2;
export const PREDICTOR_COUNT = FIRST_SUBREGION + SUBREGION_COUNT;

/** The terms of a regression that are not zero, with their columns in ascending order. */
export interface Terms {
  columns: number[];
  values: number[];
}

/** The sum of some terms, each times its coefficient. */
export function applied({ columns, values }: Terms, coefficients: Float64Array): number {
  let total = 0;
  for (let i = 0; i < columns.length; i++) total += values[i] * coefficients[columns[i]];
  return total;
}

/**
 * The predictors at the end of a series. A series too short for a lag is level before its start.
 *
 * @param neighbours - How far the mean log TFR of its subregion lies above its own.
 * @param after - How far its decline is over.
 */
export function predictorsOf(
  logTfrs: Float64Array,
  subregion: number,
  neighbours: number,
  after: number = pastDecline(logTfrs[logTfrs.length - 1]),
): Terms {
  const back = (years: number): number => logTfrs[Math.max(0, logTfrs.length - 1 - years)];
  const pace = (from: number, to: number): number => (back(from) - back(to)) / (to - from);
  const during = 1 - after;
  const early = Math.min(during, 1 - below(EARLY_TFR, back(0)));
  const { knot, share } = between(PACE_KNOTS, back(0));
  const constant = USUAL_CHANGE * during;
  const columns = [knot, knot + 1];
  const values = [constant * (1 - share), constant * share];
  for (let i = 1; i < LAGS.length; i++) {
    const momentum = pace(LAGS[i - 1], LAGS[i]);
    values.push(momentum * after, momentum * (during - early), momentum * early);
  }
  values.push(Math.min(0, pace(0, 5)) * during, neighbours * constant);
  for (let column = PACE_KNOTS.length; column < FIRST_SUBREGION; column++) columns.push(column);
  if (subregion >= 0) {
    columns.push(FIRST_SUBREGION + subregion);
    values.push(constant);
  }
  return { columns, values };
}

/** The size of the errors is a broken line through these TFRs. */
const SIZE_KNOTS = [1.3, 1.8, 2.5, 4, 6, 8].map(Math.log);
/** Even the smoothest series counts as this volatile. */
const LEAST_VOLATILITY = 0.004;

/** A constant, the volatility, and then one for each knot. */
export const SIZE_TERM_COUNT = 2 + SIZE_KNOTS.length;

/** The log of a series' volatility over a usual one. What denoising hid of it is put back. */
export function volatilityOf({ logTfrs, noise }: LevelHistory): number {
  const turns = mean(differences(differences(logTfrs)).map(Math.abs));
  const hidden = (USUAL_STEP * noise ** 2) / (noise ** 2 + USUAL_STEP ** 2);
  return Math.log((LEAST_VOLATILITY + turns + hidden) / USUAL_STEP);
}

/** The terms of the log size of the errors. */
export function sizeTermsOf(logTfr: number, volatility: number): Terms {
  const { knot, share } = between(SIZE_KNOTS, logTfr);
  return { columns: [0, 1, 2 + knot, 3 + knot], values: [1, volatility, 1 - share, share] };
}
