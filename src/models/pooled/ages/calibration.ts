// Learns the errors of the age pattern from the regressions' held-out errors.
import { MAIN_AGES } from '../../../demography/measures.js';
import type { BandedMatrix } from '../../../numerics/banded.js';
import { solveNormalEquations, symmetric } from '../../../numerics/dense.js';
import { singularVectors } from '../../../numerics/singular-vectors.js';
import { dot, quantile, range, sum } from '../../../numerics/vectors.js';
import type { PatternErrors } from '../parameters.js';
import { recencyWeights } from '../weights.js';
import { DIMENSION, sizeTerms, spreadOf } from './error-terms.js';
import type { AgeExample } from './examples.js';
import { atEachAge, atKnots, BETWEEN_KNOTS, gathered, KNOT_COUNT } from './knots.js';
import { atTfr, lowShareOf } from './path.js';
import { tfrOf } from './predictors.js';
import type { AgeRegression } from './regression.js';
import { patternTraitsOf } from './sampler.js';
import { ScaleCheck } from './scale-check.js';
import { FIRST_AGE, mainAges, meanSquare, scheduleOf, type Schedule } from './schedules.js';
import { delayOf, learnWithLevel, slopesAt, surprisesAt, type PatternMiss } from './with-level.js';

/** The years back at which an error counts half. */
const HALF_LIFE = 12;
/** The principal components of the surfaces z that are kept. */
const COMPONENTS = 14;
/** The penalty on a trait's coefficient, as a share of its sum of squares. */
const TRAIT_RIDGE = 0.25;
/** Keeps sizes and variances positive where forecasts were exact. */
const TINY = 1e-10;

/** One held-out forecast at one horizon. */
interface Miss extends PatternMiss {
  example: AgeExample;
  /** The error of √rate, once the outcome is brought to the forecast's TFR, less the part that comes with the TFR's. */
  error: Schedule;
  spread: Schedule;
  /** The terms of the log size. */
  terms: number[];
  noise: number;
  /** The size that the traits predict, once that is learnt. */
  size: number;
}

/** The misses at each horizon. */
function missesOf(
  regressions: readonly AgeRegression[],
  termsOf: (example: AgeExample) => number[],
): Miss[][] {
  const levelErrors = new Map(regressions[0].examples.map((each) => [each, [] as number[]]));
  return regressions.map(({ examples, heldOut }, h) => {
    const weights = recencyWeights(examples, HALF_LIFE);
    return examples.map((example, n) => {
      const [forecast, outcome] = [heldOut[n], example.outcomes[h]];
      const soFar = levelErrors.get(example)!;
      soFar.push(Math.log((tfrOf(outcome) + TINY) / (tfrOf(forecast) + TINY)));
      const error = atTfr(outcome, tfrOf(forecast)).map((root, i) => root - forecast[i]);
      const spread = spreadOf(example.now, forecast);
      return {
        example,
        weight: weights[n],
        low: lowShareOf(example.now),
        delay: delayOf(forecast),
        surprises: surprisesAt(soFar, h),
        relative: error.map((value, i) => value / spread[i]),
        error,
        spread,
        terms: termsOf(example),
        noise: example.history.noise,
        size: NaN,
      };
    });
  });
}

/** Takes the part that comes with the TFR's error out of a miss. */
function takeOutLevel(
  { error, spread, surprises, low, delay }: Miss,
  withLevel: PatternErrors['withLevel'],
): void {
  const [latest, mean] = slopesAt(withLevel, low, delay);
  const explained = atEachAge(
    Float64Array.from(latest, (slope, knot) => slope * surprises[0] + mean[knot] * surprises[1]),
  );
  for (let i = 0; i < error.length; i++) error[i] -= spread[i] * explained[i];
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

/** The scatter of whole surfaces z. Each is scaled to one size, so that no upheaval rules it. */
function scatterOf(misses: readonly Miss[][]): BandedMatrix {
  const complete = misses[misses.length - 1];
  const surfaces = new Map(complete.map(({ example }) => [example, new Float64Array(DIMENSION)]));
  misses.forEach((atHorizon, h) => {
    for (const { example, error, spread, size } of atHorizon) {
      const z = scheduleOf((i) => error[i] / (size * spread[i]));
      surfaces.get(example)?.set(atKnots(z), h * KNOT_COUNT);
    }
  });
  const scatter = symmetric(DIMENSION);
  const all = range(0, DIMENSION - 1);
  const totalWeight = sum(complete.map(({ weight }) => weight));
  [...surfaces.values()].forEach((z, n) => {
    scatter.addOuter(all, z, complete[n].weight / totalWeight / (meanSquare(z) + TINY));
  });
  return scatter;
}

/** The first principal components of a scatter, each as long as its sd. */
function componentsOf(scatter: BandedMatrix): Float64Array[] {
  const all = range(0, DIMENSION - 1);
  const rows = all.map((i) => all.map((j) => scatter.get(i, j)));
  return singularVectors(rows, COMPONENTS).map((vector) => {
    const sd = Math.sqrt(Math.max(0, dot(vector, scatter.multiply(vector))));
    return vector.map((value) => value * sd);
  });
}

/** The scatter of the knots at one horizon, which counts from 0. */
function blockOf(components: readonly Float64Array[], h: number): BandedMatrix {
  const at = h * KNOT_COUNT;
  return symmetric(KNOT_COUNT, (i, j) => sum(components.map((z) => z[at + i] * z[at + j])));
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

/** The error model of the regressions of horizons 1, 2, …. */
export function calibratePattern(regressions: readonly AgeRegression[]): PatternErrors {
  const traits = new Map(
    regressions[0].examples.map((each) => [each, patternTraitsOf(each.history)]),
  );
  const table = [...traits.values()];
  const traitRanges = table[0].map((_, i): [number, number] => {
    const values = table.map((row) => row[i]);
    return [quantile(values, 0.02), quantile(values, 1)];
  });
  const misses = missesOf(regressions, (example) => sizeTerms(traits.get(example)!, traitRanges));
  const withLevel = learnWithLevel(misses.flat());
  for (const miss of misses.flat()) takeOutLevel(miss, withLevel);
  const sizes = misses.map(sizeCoefficients);
  misses.forEach((atHorizon, h) => {
    for (const miss of atHorizon) miss.size = Math.exp(dot(sizes[h], miss.terms));
  });
  const components = componentsOf(scatterOf(misses));
  const corrections = misses.flatMap((atHorizon, h) =>
    ageCorrections(atHorizon, blockOf(components, h)),
  );
  return {
    sizes,
    traitRanges,
    withLevel,
    components: components.map((z) => z.map((value, i) => value * corrections[i])),
  };
}
