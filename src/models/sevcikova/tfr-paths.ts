// A stand-in for the UN's trajectories: an autoregression of ln TFR around a long-run level.
import type { Series } from '../../demography/series.js';
import type { Random } from '../../numerics/random.js';
import { mean } from '../../numerics/vectors.js';

/** The share of the gap to the long-run level that is left after a year. */
const MEMORY = 0.975;
/** The yearly sd of ln TFR that a short series is shrunk to, with the weight of five years. */
const USUAL_SD = 0.04;
const CHANGE_YEARS = 5;
const RECENT_YEARS = 30;
/** The global pattern is reached within these years ahead. */
const ARRIVAL = { earliest: 20, latest: 100 };

/** The yearly sd that gives the recent five-year changes of ln TFR their size. */
export function tfrVolatility({ index, values }: Series): number {
  const variances = index.slice(-RECENT_YEARS).flatMap((year) => {
    const ratio = values[index.indexOf(year)] / values[index.indexOf(year - CHANGE_YEARS)];
    return ratio > 0 && ratio < Infinity ? [Math.log(ratio) ** 2 / CHANGE_YEARS] : [];
  });
  return Math.sqrt(mean([...variances, ...Array<number>(CHANGE_YEARS).fill(USUAL_SD ** 2)]));
}

/** One path of the TFR, and the years until it first reaches its long-run level, within limits. */
export function drawTfrPath(
  { last, longRun, volatility }: Record<'last' | 'longRun' | 'volatility', number>,
  horizon: number,
  random: Random,
): { tfr: number[]; arrival: number } {
  const start = Math.log(last / longRun);
  const gaps = [start];
  while (gaps.length <= Math.max(horizon, ARRIVAL.latest)) {
    gaps.push(MEMORY * gaps[gaps.length - 1] + volatility * random.normal());
  }
  const crossing = gaps.findIndex((gap, h) => gap * start <= 0 || h === ARRIVAL.latest);
  return {
    tfr: gaps.slice(1, horizon + 1).map((gap) => longRun * Math.exp(gap)),
    arrival: Math.max(ARRIVAL.earliest, crossing),
  };
}
