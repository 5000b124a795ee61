// Learns the error model from the regressions' held-out errors.
import { MAIN_AGES } from '../../demography/measures.js';
import { BandedMatrix, type BandedCholesky } from '../../numerics/banded.js';
import { factorRow, solveNormalEquations, symmetric } from '../../numerics/dense.js';
import { dot, quantile, range, sum } from '../../numerics/vectors.js';
import {
  BETWEEN_KNOTS,
  DIMENSION,
  KNOT_COUNT,
  sizeTerms,
  spreadOf,
  traitsOf,
} from './error-model.js';
import { recencyWeights, type Example } from './examples.js';
import type { PooledErrorModel } from './parameters.js';
import type { Regression } from './regression.js';
import { ScaleCheck } from './scale-check.js';
import { FIRST_AGE, mainAges, meanSquare, scheduleOf, type Schedule } from './schedules.js';

/** The years back at which an error counts half. */
const HALF_LIFE = 6;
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
  noise: number;
  /** The size that the traits predict, once that is learnt. */
  size: number;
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
    noise: example.history.noise,
    size: NaN,
  }));
}

/** The log size of an error without the sampling noise, which is taken as at most 3/4 of it. */
function logSizeOf({ error, spread, noise }: Miss): number {
  const total = meanSquare(mainAges(error));
  const signal = Math.max(total - noise ** 2, total / 4, TINY);
  return Math.log(signal / meanSquare(mainAges(spread))) / 2;
}

/** The weighted ridge regression of log sizes on the traits. */
function sizeCoefficients(misses: readonly Miss[]): Float64Array {
  const count = misses[0].terms.length;
  const columns = range(0, count - 1);
  const matrix = symmetric(count);
  const right = new Float64Array(count);
  for (const miss of misses) {
    matrix.addOuter(columns, miss.terms, miss.weight);
    const logSize = logSizeOf(miss);
    for (const i of columns) right[i] += miss.weight * miss.terms[i] * logSize;
  }
  return solveNormalEquations(matrix, right, (i) => {
    const centredSquares = matrix.get(i, i) - matrix.get(i, 0) ** 2 / matrix.get(0, 0);
    return i === 0 ? 0 : TRAIT_RIDGE * centredSquares + 1e-3;
  });
}

/** For each knot, the sum of a schedule's values weighted by that knot's share in their age. */
function gathered(schedule: Schedule): Float64Array {
  const sums = new Float64Array(KNOT_COUNT);
  for (let i = 0; i < schedule.length; i++) {
    const { knot, share } = BETWEEN_KNOTS[i];
    sums[knot] += (1 - share) * schedule[i];
    sums[knot + 1] += share * schedule[i];
  }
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
function scatterOf(misses: readonly Miss[][]): BandedMatrix {
  const solver = brokenLineSolver();
  const complete = misses[misses.length - 1];
  const surfaces = new Map(complete.map(({ example }) => [example, new Float64Array(DIMENSION)]));
  misses.forEach((atHorizon, h) => {
    for (const { example, error, spread, size } of atHorizon) {
      const z = scheduleOf((i) => error[i] / (size * spread[i]));
      surfaces.get(example)?.set(solver.solve(gathered(z)), h * KNOT_COUNT);
    }
  });
  const scatter = symmetric(DIMENSION);
  const all = range(0, DIMENSION - 1);
  const totalWeight = sum(complete.map(({ weight }) => weight));
  [...surfaces.values()].forEach((z, n) => {
    scatter.addOuter(all, z, complete[n].weight / totalWeight / (meanSquare(z) + TINY));
  });
  for (const i of all) scatter.add(i, i, 1e-4 * scatter.get(i, i) + TINY);
  return scatter;
}

/** The scatter of the knots at one horizon, which counts from 0. */
function blockOf(scatter: BandedMatrix, h: number): BandedMatrix {
  return symmetric(KNOT_COUNT, (i, j) => scatter.get(h * KNOT_COUNT + i, h * KNOT_COUNT + j));
}

/** For each knot, the factor that fits the errors of the rates at the main ages around it. */
function ageCorrections(misses: readonly Miss[], block: BandedMatrix): number[] {
  const checks = range(1, KNOT_COUNT).map(() => new ScaleCheck());
  for (const i of range(MAIN_AGES.first - FIRST_AGE, MAIN_AGES.last - FIRST_AGE)) {
    const { knot, share } = BETWEEN_KNOTS[i];
    const check = checks[knot + Math.round(share)];
    const loadings = gathered(scheduleOf((position) => Number(position === i)));
    const variance = dot(loadings, block.multiply(loadings));
    for (const { weight, error, spread, size, noise } of misses) {
      const scale = size * spread[i];
      check.add(weight, error[i], scale * scale * variance, noise * noise);
    }
  }
  return checks.map((check) => check.correction());
}

/** The factor that fits the errors of the TFR, once the knots have theirs. */
function tfrCorrection(misses: readonly Miss[], block: BandedMatrix, byKnot: number[]): number {
  const check = new ScaleCheck();
  for (const { weight, forecast, error, spread, size, noise } of misses) {
    const sums = gathered(scheduleOf((i) => size * spread[i] * forecast[i]));
    const loadings = sums.map((value, knot) => value * byKnot[knot]);
    const signal = dot(loadings, block.multiply(loadings));
    check.add(weight, dot(forecast, error), signal, noise * noise * dot(forecast, forecast));
  }
  return check.correction();
}

/** The error model of the regressions of horizons 1, 2, …. */
export function calibrate(regressions: readonly Regression[]): PooledErrorModel {
  const traits = new Map(regressions[0].examples.map((each) => [each, traitsOf(each.history)]));
  const table = [...traits.values()];
  const traitRanges = table[0].map((_, i): [number, number] => {
    const values = table.map((row) => row[i]);
    return [quantile(values, 0.02), quantile(values, 1)];
  });
  const misses = regressions.map((regression, h) =>
    missesOf(regression, h + 1, (example) => sizeTerms(traits.get(example) ?? [], traitRanges)),
  );
  const sizes = misses.map(sizeCoefficients);
  misses.forEach((atHorizon, h) => {
    for (const miss of atHorizon) miss.size = Math.exp(dot(sizes[h], miss.terms));
  });
  const scatter = scatterOf(misses);
  const corrections = misses.flatMap((atHorizon, h) => {
    const block = blockOf(scatter, h);
    const byKnot = ageCorrections(atHorizon, block);
    // Where the rates and the TFR ask for different widths, they meet half way.
    const compromise = Math.sqrt(tfrCorrection(atHorizon, block, byKnot));
    return byKnot.map((factor) => factor * compromise);
  });
  const factor = scatter.cholesky();
  const rows = corrections.flatMap((correction, row) =>
    Array.from(factorRow(factor, row), (value) => value * correction),
  );
  return { sizes, traitRanges, factor: Float64Array.from(rows) };
}
