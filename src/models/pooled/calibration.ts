// Learns the error model from the regressions' held-out errors.
import { BandedMatrix, type BandedCholesky } from '../../numerics/banded.js';
import { dot, quantile, range, sum } from '../../numerics/vectors.js';
import {
  BETWEEN_KNOTS,
  DEGREES_OF_FREEDOM,
  DIMENSION,
  KNOT_COUNT,
  sizeTerms,
  spreadOf,
  traitsOf,
} from './error-model.js';
import { recencyWeights, type Example } from './examples.js';
import type { PooledErrorModel } from './parameters.js';
import type { Regression } from './regression.js';
import { mainAges, meanSquare, scheduleOf, type Schedule } from './schedules.js';

/** The years back at which an error counts half. */
const HALF_LIFE = 15;
/** The penalty on a trait's coefficient, as a share of its sum of squares. */
const TRAIT_RIDGE = 0.25;
/** Keeps sizes and variances positive where forecasts were exact. */
const TINY = 1e-10;

/** One held-out forecast at one horizon. */
interface Miss {
  example: Example;
  weight: number;
  forecast: Schedule;
  error: Schedule;
  spread: Schedule;
  /** The terms of the log size. */
  terms: number[];
}

function missesOf(
  { examples, heldOut }: Regression,
  h: number,
  termsOf: (example: Example) => number[],
): Miss[] {
  const weights = recencyWeights(examples, HALF_LIFE);
  return examples.map((example, n) => ({
    example,
    weight: weights[n],
    forecast: heldOut[n],
    error: scheduleOf((i) => example.outcomes[h - 1][i] - heldOut[n][i]),
    spread: spreadOf(example.now, heldOut[n]),
    terms: termsOf(example),
  }));
}

/** The log size of an error without the sampling noise, which is taken as at most 3/4 of it. */
function logSizeOf({ error, spread, example }: Miss): number {
  const total = meanSquare(mainAges(error));
  const signal = Math.max(total - example.history.noise ** 2, total / 4, TINY);
  return Math.log(signal / meanSquare(mainAges(spread))) / 2;
}

/** The weighted ridge regression of log sizes on the traits. */
function sizeCoefficients(misses: readonly Miss[]): Float64Array {
  const count = misses[0].terms.length;
  const columns = range(0, count - 1);
  const matrix = new BandedMatrix(count, count - 1);
  const right = new Float64Array(count);
  for (const miss of misses) {
    matrix.addOuter(columns, miss.terms, miss.weight);
    const logSize = logSizeOf(miss);
    for (const i of columns) right[i] += miss.weight * miss.terms[i] * logSize;
  }
  for (const i of columns.slice(1)) {
    const centredSquares = matrix.get(i, i) - matrix.get(i, 0) ** 2 / matrix.get(0, 0);
    matrix.add(i, i, TRAIT_RIDGE * centredSquares + 1e-3);
  }
  return matrix.cholesky().solve(right);
}

/** For each knot, the sum of a schedule's values weighted by that knot's share in their age. */
function gathered(schedule: Schedule): Float64Array {
  const sums = new Float64Array(KNOT_COUNT);
  BETWEEN_KNOTS.forEach(({ knot, share }, i) => {
    sums[knot] += (1 - share) * schedule[i];
    sums[knot + 1] += share * schedule[i];
  });
  return sums;
}

/** Turns {@link gathered} sums into the knots' values of the least-squares broken line. */
function brokenLineSolver(): BandedCholesky {
  const matrix = new BandedMatrix(KNOT_COUNT, 1);
  for (const { knot, share } of BETWEEN_KNOTS) {
    matrix.addOuter([knot, knot + 1], [1 - share, share], 1);
  }
  return matrix.cholesky();
}

/** The scatter of whole surfaces z. Each is scaled to one size, so that no upheaval rules it. */
function scatterOf(misses: readonly Miss[][], sizes: readonly Float64Array[]): BandedMatrix {
  const solver = brokenLineSolver();
  const complete = misses[misses.length - 1];
  const surfaces = new Map(complete.map(({ example }) => [example, new Float64Array(DIMENSION)]));
  misses.forEach((atHorizon, h) => {
    for (const { example, error, spread, terms } of atHorizon) {
      const size = Math.exp(dot(sizes[h], terms));
      const z = scheduleOf((i) => error[i] / (size * spread[i]));
      surfaces.get(example)?.set(solver.solve(gathered(z)), h * KNOT_COUNT);
    }
  });
  const scatter = new BandedMatrix(DIMENSION, DIMENSION - 1);
  const all = range(0, DIMENSION - 1);
  const totalWeight = sum(complete.map(({ weight }) => weight));
  [...surfaces.values()].forEach((z, n) => {
    scatter.addOuter(all, z, complete[n].weight / totalWeight / (meanSquare(z) + TINY));
  });
  for (const i of all) scatter.add(i, i, 1e-4 * scatter.get(i, i) + TINY);
  return scatter;
}

/** A squared error, with the variances that the surface z and the noise give it. */
type Check = { weight: number; square: number; signal: number; noise: number };

/** The errors of the rates and of the TFR at one horizon, which weigh the same in all. */
function checksOf(miss: Miss, size: number, block: BandedMatrix, byAge: Schedule): Check[] {
  const { weight, forecast, error, spread } = miss;
  const noise = miss.example.history.noise ** 2;
  const signals = mainAges(scheduleOf((i) => (size * spread[i]) ** 2 * byAge[i]));
  const rates = Array.from(mainAges(error), (value, i) => ({
    weight: weight / signals.length,
    square: value * value,
    signal: signals[i],
    noise,
  }));
  const loadings = gathered(scheduleOf((i) => size * spread[i] * forecast[i]));
  const tfr = {
    weight,
    square: dot(forecast, error) ** 2,
    signal: dot(loadings, block.multiply(loadings)),
    noise: noise * dot(forecast, forecast),
  };
  return [...rates, tfr];
}

/** The log of the factor on the sizes at which the errors have a Student-t's scale. */
function logCorrection(checks: readonly Check[]): number {
  const nu = DEGREES_OF_FREEDOM;
  let [low, high] = [-3, 3];
  while (high - low > 0.002) {
    const middle = (low + high) / 2;
    const factor = Math.exp(2 * middle);
    let score = 0;
    for (const { weight, square, signal, noise } of checks) {
      score +=
        weight * (((nu + 1) * square) / (nu * (factor * signal + noise + TINY) + square) - 1);
    }
    if (score > 0) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** The size coefficients of horizon `h` + 1, with the constant set so that its errors fit. */
function corrected(
  coefficients: Float64Array,
  misses: readonly Miss[],
  scatter: BandedMatrix,
  h: number,
): Float64Array {
  const block = new BandedMatrix(KNOT_COUNT, KNOT_COUNT - 1);
  for (let i = 0; i < KNOT_COUNT; i++) {
    for (let j = 0; j <= i; j++)
      block.add(i, j, scatter.get(h * KNOT_COUNT + i, h * KNOT_COUNT + j));
  }
  const byAge = scheduleOf((i) => {
    const { knot, share } = BETWEEN_KNOTS[i];
    const loadings = new Float64Array(KNOT_COUNT);
    loadings.set([1 - share, share], knot);
    return dot(loadings, block.multiply(loadings));
  });
  const checks = misses.flatMap((miss) =>
    checksOf(miss, Math.exp(dot(coefficients, miss.terms)), block, byAge),
  );
  const correction = logCorrection(checks);
  return coefficients.map((value, i) => (i === 0 ? value + correction : value));
}

/** The error model of the regressions of horizons 1, 2, …. */
export function calibrate(regressions: readonly Regression[]): PooledErrorModel {
  const traits = new Map(regressions[0].examples.map((each) => [each, traitsOf(each.history)]));
  const table = [...traits.values()];
  const traitRanges = table[0].map((_, i): [number, number] => {
    const values = table.map((row) => row[i]);
    return [quantile(values, 0.02), Math.max(...values)];
  });
  const misses = regressions.map((regression, h) =>
    missesOf(regression, h + 1, (example) => sizeTerms(traits.get(example) ?? [], traitRanges)),
  );
  const sizes = misses.map(sizeCoefficients);
  const scatter = scatterOf(misses, sizes);
  const { values } = scatter.cholesky();
  const rows = range(1, DIMENSION).flatMap((row) => [
    ...values.subarray(row * (DIMENSION - 1), row * DIMENSION),
  ]);
  return {
    sizes: sizes.map((coefficients, h) => corrected(coefficients, misses[h], scatter, h)),
    traitRanges,
    factor: Float64Array.from(rows),
  };
}
