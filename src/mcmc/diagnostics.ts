// Convergence diagnostics as defined by Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021).
import { sorted } from '../numerics/sort.js';
import { normalQuantile } from '../numerics/special.js';
import { mean, quantileOfSorted, sd, variance } from '../numerics/vectors.js';

/** The draws of one quantity: a list for each chain, all of one length. */
export type Chains = readonly ArrayLike<number>[];

/** How far to trust the draws of one quantity. A figure that has no meaning for them is absent. */
export interface Diagnostics {
  /** The mean of the draws. */
  mean: number;
  /** The standard deviation of the draws. */
  sd: number;
  /** The Monte Carlo standard error of the mean. */
  mcseMean?: number;
  /** The effective sample size for the centre of the distribution. */
  essBulk?: number;
  /** The effective sample size for the 5% and 95% quantiles. */
  essTail?: number;
  /** Rank-normalised split R-hat: below 1.01 when the chains agree. */
  rhat?: number;
}

const SHORTEST_HALF = 3;

/** All chains' draws, one chain after another. */
export function joined(chains: Chains): Float64Array {
  const length = chains[0].length;
  const all = new Float64Array(chains.length * length);
  chains.forEach((chain, i) => all.set(chain, i * length));
  return all;
}

/** Each chain's two halves, one after another. The middle draw of an odd number is left out. */
function halves(all: Float64Array, chainCount: number): Float64Array {
  const length = all.length / chainCount;
  if (length % 2 === 0) return all;
  return all.filter((_, i) => i % length !== (length - 1) / 2);
}

function pieces(all: Float64Array, count: number): Float64Array[] {
  const length = all.length / count;
  return Array.from({ length: count }, (_, i) => all.subarray(i * length, (i + 1) * length));
}

/** Ranks from 1, with ties given their mean rank. */
export function ranks(values: Float64Array): Float64Array {
  const ascending = sorted(values);
  const meanRank = new Float64Array(values.length);
  for (let start = 0, end = 0; start < values.length; start = end) {
    do end++;
    while (end < values.length && ascending[end] === ascending[start]);
    meanRank[start] = (start + 1 + end) / 2;
  }
  const result = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) {
    let low = 0;
    for (let span = values.length; span > 1;) {
      const half = span >> 1;
      // Arithmetic in place of a branch, which the processor could not predict.
      low += half * +(ascending[low + half - 1] < values[i]);
      span -= half;
    }
    result[i] = meanRank[low];
  }
  return result;
}

/** The normal score of each rank and half-rank, kept since all parameters have as many draws. */
let scoreTable = new Float64Array(0);

function normalScores(values: Float64Array): Float64Array {
  const count = values.length;
  if (scoreTable.length !== 2 * count + 1) {
    scoreTable = Float64Array.from({ length: 2 * count + 1 }, (_, twice) =>
      normalQuantile((twice / 2 - 3 / 8) / (count + 1 / 4)),
    );
  }
  const scores = ranks(values);
  for (let i = 0; i < count; i++) scores[i] = scoreTable[2 * scores[i]];
  return scores;
}

function plainRhat(all: Float64Array, chainCount: number): number {
  const chains = pieces(all, chainCount);
  const { length } = chains[0];
  return Math.sqrt(variance(chains.map(mean)) / mean(chains.map(variance)) + (length - 1) / length);
}

/** The effective sample size of the mean, from Geyer's initial monotone sequence. */
export function effectiveSize(all: Float64Array, chainCount: number): number | undefined {
  const length = all.length / chainCount;
  if (length < SHORTEST_HALF || all.every((value) => value === all[0])) return undefined;
  const chains = pieces(all.slice(), chainCount);
  const means = chains.map(mean);
  chains.forEach((chain, c) => {
    for (let i = 0; i < length; i++) chain[i] -= means[c];
  });
  const autocovariance = (lag: number): number => {
    let total = 0;
    for (const chain of chains) {
      for (let i = lag; i < length; i++) total += chain[i] * chain[i - lag];
    }
    return total / all.length;
  };
  const spread = autocovariance(0);
  const within = (spread * length) / (length - 1);
  const overall = spread + (chainCount > 1 ? variance(means) : 0);
  const correlation = (lag: number): number => 1 - (within - autocovariance(lag)) / overall;

  let time = -1;
  let even = 1;
  let pair = even + correlation(1);
  let smallestPair = Infinity;
  for (let lag = 0; lag < length - 5 && pair > 0; lag += 2) {
    smallestPair = Math.min(smallestPair, pair);
    time += 2 * smallestPair;
    even = correlation(lag + 2);
    pair = even + correlation(lag + 3);
  }
  // With no pair summed, the chains are too short to show that their draws are independent.
  if (smallestPair === Infinity) return all.length / 2;
  if (even > 0 || pair >= 0) time += even;
  return all.length / Math.max(time, 1 / Math.log10(all.length));
}

/** The mean, sd, Monte Carlo error, effective sample sizes and R-hat of one quantity's draws. */
export function diagnose(chains: Chains): Diagnostics {
  const all = joined(chains);
  const moments = { mean: mean(all), sd: all.length > 1 ? sd(all) : 0 };
  const split = halves(all, chains.length);
  const halfCount = 2 * chains.length;
  const ess = Number.isFinite(moments.mean) ? effectiveSize(split, halfCount) : undefined;
  if (ess === undefined) return moments;

  const ascending = sorted(all);
  const median = quantileOfSorted(ascending, 0.5);
  const scores = normalScores(split);
  const foldedRhat = plainRhat(normalScores(split.map((x) => Math.abs(x - median))), halfCount);
  const [lowerTail, upperTail] = [0.05, 0.95].map((p) => {
    const threshold = quantileOfSorted(ascending, p);
    return effectiveSize(
      split.map((x) => +(x <= threshold)),
      halfCount,
    );
  });
  return {
    ...moments,
    mcseMean: moments.sd / Math.sqrt(ess),
    essBulk: effectiveSize(scores, halfCount),
    essTail: lowerTail && upperTail && Math.min(lowerTail, upperTail),
    // Draws of two values fold to a constant, which has no R-hat.
    rhat: Math.max(plainRhat(scores, halfCount), foldedRhat || 0),
  };
}
