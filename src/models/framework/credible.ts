// What a population's fertility could be within a forecast's reach. The records are those of the
// Human Fertility Database and of the UN's estimates for 200 countries in 1950–2023.
import { meanAgeOf } from '../../demography/measures.js';
import { latestRates, type Surface } from '../../demography/surface.js';
import { sum } from '../../numerics/vectors.js';

/** The lowest and the highest value. */
export type Bounds = readonly [number, number];

/** The limits that one population's forecasts stay within. */
export interface CredibleLimits {
  /** The last observed rate at each age. */
  latest: Float64Array;
  /** The highest rate at each age. */
  ceilings: number[];
  tfr: Bounds;
  meanAge: Bounds;
}

/** Ages and their ceilings. The records are 0.04 at 13, 0.49 at 26, 0.24 at 40 and 0.03 at 49. */
const RATE_CEILINGS = [
  [10, 0.02],
  [13, 0.06],
  [20, 0.6],
  [30, 0.6],
  [40, 0.35],
  [49, 0.05],
  [52, 0.01],
];
/** Where the TFR cannot reach this, the ceilings are lower in proportion. */
const HIGH_TFR = 6;
/** The records are 0.66 and 8.9. */
const TFR: Bounds = [0.25, 10];
/** A TFR may double, or reach this. None that was under 2 has passed 3.6 within thirty years. */
const BABY_BOOM_TFR = 4;
/** The records are 23.7 and 33.6, and the highest is still rising. */
const MEAN_AGE: Bounds = [19, 41];
/** The share of the way to a limit that is free. Only what goes further is bent. */
export const FREE_SHARE = 0.7;

function rateCeiling(age: number): number {
  const next = RATE_CEILINGS.findIndex(([at]) => at > age);
  if (next <= 0) return RATE_CEILINGS.at(next)![1];
  const [[from, low], [to, high]] = RATE_CEILINGS.slice(next - 1);
  return low + ((high - low) * (age - from)) / (to - from);
}

/** Whether the ages hold most births, so that a TFR is comparable with other populations'. */
export function spansChildbearing({ source, firstAge, lastAge }: Surface): boolean {
  return source.tfrOnly === true || (firstAge <= 20 && lastAge >= 39);
}

/** A population's limits. Where its own data come near the usual ones, they give way. */
export function credibleLimits(surface: Surface): CredibleLimits {
  const { ages, firstAge, shape } = surface;
  const latest = latestRates(surface);
  const tfr = sum(latest);
  const meanAge = meanAgeOf(latest, firstAge, shape) || MEAN_AGE[0];
  const isWhole = spansChildbearing(surface);
  const highest = isWhole
    ? Math.max(BABY_BOOM_TFR, Math.min(TFR[1], 2 * tfr), 1.1 * tfr)
    : Infinity;
  const scale = Math.min(1, highest / HIGH_TFR);
  return {
    latest,
    ceilings: ages.map((age, i) =>
      surface.source.tfrOnly ? Infinity : Math.max(scale * rateCeiling(age), 1.5 * latest[i]),
    ),
    tfr: [isWhole ? Math.min(TFR[0], tfr / 2) : -Infinity, highest],
    meanAge: [Math.min(MEAN_AGE[0], meanAge - 3), Math.max(MEAN_AGE[1], meanAge + 3)],
  };
}

/**
 * What is kept of a move that goes the share `reach` of the way to a limit. The move is whole at
 * first, and then bends off smoothly, so that it keeps its rank and never arrives.
 */
export function shareKept(reach: number): number {
  if (!(reach > FREE_SHARE)) return 1;
  const excess = (reach - FREE_SHARE) / (1 - FREE_SHARE);
  return (1 - (1 - FREE_SHARE) / (1 + excess)) / reach;
}

/** A value, bent back towards `centre` where it nears a bound. */
export function bent(value: number, centre: number, [lowest, highest]: Bounds): number {
  const room = Math.max(0, value > centre ? highest - centre : centre - lowest);
  const kept = shareKept(Math.abs(value - centre) / room);
  return kept === 1 ? value : centre + kept * (value - centre);
}
