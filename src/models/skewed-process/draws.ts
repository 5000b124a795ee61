// How a draw is laid out, under either kind of prior: each quantity for all years, then the next.
import { requireRoomForDraws, type ChainPlan } from '../../mcmc/chain.js';
import type { Random } from '../../numerics/random.js';
import { skewNormalMoments, type SkewNormal } from '../../statistics/distributions/skew-normal.js';
import type { FitContext } from '../framework/definition.js';

const QUANTITIES = ['location', 'skewness', 'scale_squared', 'mean_age', 'age_variance'];

/** One year of one draw of the skewed process. */
export interface SkewedProcessYear extends SkewNormal {
  /** The calendar year. */
  year: number;
  /** The total fertility rate. Fixed priors hold it at the data's, and freeze the last. */
  tfr: number;
}

/** Turns one posterior draw into a path over the fitted years and the years ahead. */
export type Continuation = (draw: Float64Array, random: Random) => SkewedProcessYear[];

/** The names of the values that `recordCurves` writes. */
export function curveNames(years: readonly number[]): string[] {
  return QUANTITIES.flatMap((quantity) => years.map((year) => `${quantity}[${year}]`));
}

/** Writes each year's parameters and moments at the start of a draw, and returns the rest of it. */
export function recordCurves(curves: readonly SkewNormal[], draw: Float64Array): Float64Array {
  const count = curves.length;
  curves.forEach((curve, t) => {
    const { mean, variance } = skewNormalMoments(curve);
    draw[t] = curve.location;
    draw[count + t] = curve.skewness;
    draw[2 * count + t] = curve.scale ** 2;
    draw[3 * count + t] = mean;
    draw[4 * count + t] = variance;
  });
  return draw.subarray(QUANTITIES.length * count);
}

/** The inverse of `recordCurves`. */
export function readCurves(
  draw: Float64Array,
  count: number,
): { curves: SkewNormal[]; rest: Float64Array } {
  const curves = Array.from({ length: count }, (_, t) => ({
    location: draw[t],
    scale: Math.sqrt(draw[2 * count + t]),
    skewness: draw[count + t],
  }));
  return { curves, rest: draw.subarray(QUANTITIES.length * count) };
}

type RunSize = Record<'chains' | 'draws' | 'warmup', number>;

/** What each chain is told. */
export interface ChainOrder {
  seed: number;
  chain: number;
  plan: ChainPlan;
}

/** One order for each chain, of the size that the user asked for or else the sampler's own. */
export function chainOrders(
  asked: Pick<FitContext, 'seed' | keyof RunSize>,
  usual: RunSize,
  parameterCount: number,
): ChainOrder[] {
  const { seed, chains = usual.chains, draws = usual.draws, warmup = usual.warmup } = asked;
  requireRoomForDraws(chains, draws, parameterCount);
  const plan = { warmup, draws, parameterCount };
  return Array.from({ length: chains }, (_, chain) => ({ seed, chain, plan }));
}
