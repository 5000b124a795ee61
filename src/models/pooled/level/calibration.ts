// Learns the size and the correlations of the TFR's errors from the regressions' held-out errors.
import { factorRow, symmetric } from '../../../numerics/dense.js';
import { range, sum } from '../../../numerics/vectors.js';
import { HORIZONS, type LevelParameters } from '../parameters.js';
import { pastDecline } from '../phase.js';
import { recencyWeights } from '../weights.js';
import type { LevelExample } from './examples.js';
import { applied, SIZE_TERM_COUNT } from './predictors.js';
import { SparseEquations, type LevelRegression } from './regression.js';

/** The years back at which an error counts half. */
const HALF_LIFE = 15;
/** The penalties on the volatility's coefficient, and on a knot's, as shares of the total weight. */
const RIDGE = { volatility: 0.2, knot: 0.005 };
/** The 80% interval of a Student-t with 5 degrees of freedom ends here. */
const INTERVAL = { level: 0.8, end: 1.476 };
const STEPS = 12;
/** An error of more than so many sizes counts as that many in a correlation. */
const LARGEST = 3;
/** Keeps sizes and variances positive where forecasts were exact. */
const TINY = 1e-6;

/** The variance of an error that comes from the noise of the jump-off's year and of the target's. */
const NOISE_SHARE = 1.5;

/** A ridge regression of the log of the errors' 80% point, by iteratively reweighted least squares. */
function sizeCoefficients({ examples, errors }: LevelRegression): Float64Array {
  const recency = recencyWeights(examples, HALF_LIFE);
  const logSizes = errors.map((error, n) => {
    const noise = NOISE_SHARE * (INTERVAL.end * examples[n].noise) ** 2;
    return Math.log(Math.sqrt(Math.max(error ** 2 - noise, error ** 2 / 4)) / INTERVAL.end + TINY);
  });
  const total = sum(recency);
  const penalties = range(0, SIZE_TERM_COUNT - 1).map((i) =>
    i === 0 ? 0 : total * (i === 1 ? RIDGE.volatility : RIDGE.knot),
  );
  let coefficients: Float64Array | undefined;
  for (let step = 0; step < STEPS; step++) {
    const equations = new SparseEquations(SIZE_TERM_COUNT);
    examples.forEach(({ sizeTerms }, n) => {
      const miss = coefficients ? logSizes[n] - applied(sizeTerms, coefficients) : 1;
      const tilt = miss > 0 ? INTERVAL.level : 1 - INTERVAL.level;
      equations.add(sizeTerms, logSizes[n], (recency[n] * tilt) / Math.max(0.05, Math.abs(miss)));
    });
    coefficients = SparseEquations.solve([equations], () => penalties);
  }
  return coefficients!;
}

/** The rows of the Cholesky factor of the correlations over horizons. */
function factorOver(paths: readonly number[][]): Float64Array {
  const all = range(0, HORIZONS - 1);
  const scatter = symmetric(HORIZONS, (i, j) => (i === j ? TINY : 0));
  for (const path of paths) scatter.addOuter(all, path, 1 / paths.length);
  const factor = symmetric(
    HORIZONS,
    (i, j) => scatter.get(i, j) / Math.sqrt(scatter.get(i, i) * scatter.get(j, j)),
  ).cholesky();
  return Float64Array.from(all.flatMap((row) => [...factorRow(factor, row)]));
}

/** The weighted correlation between the mean errors of two populations from one jump-off. */
function sharedPart(
  paths: ReadonlyMap<LevelExample, number[]>,
  weightOf: (logTfr: number) => number,
): number {
  const years = new Map<number, { errors: number; weights: number }>();
  let [products, pairs, squares, weights] = [0, TINY, TINY, TINY];
  for (const [{ year, logTfr }, path] of paths) {
    const [weight, error] = [weightOf(logTfr), sum(path)];
    const others = years.get(year) ?? { errors: 0, weights: 0 };
    products += weight * error * others.errors;
    pairs += weight * others.weights;
    squares += weight * error * error;
    weights += weight;
    years.set(year, { errors: others.errors + weight * error, weights: others.weights + weight });
  }
  return Math.min(1, Math.max(0, products / pairs / (squares / weights)));
}

/** The error model of the regressions of horizons 1, 2, …. */
export function calibrateLevel(
  regressions: readonly LevelRegression[],
): Pick<LevelParameters, 'sizes' | 'factor' | 'shared'> {
  const sizes = regressions.map(sizeCoefficients);
  const paths = new Map(regressions[HORIZONS - 1].examples.map((each) => [each, [] as number[]]));
  regressions.forEach(({ examples, errors }, h) => {
    examples.forEach((example, n) => {
      const standard = errors[n] / Math.exp(applied(example.sizeTerms, sizes[h]));
      paths.get(example)?.push(Math.max(-LARGEST, Math.min(LARGEST, standard)));
    });
  });
  return {
    sizes,
    factor: factorOver([...paths.values()]),
    shared: {
      during: sharedPart(paths, (logTfr) => 1 - pastDecline(logTfr)),
      after: sharedPart(paths, pastDecline),
    },
  };
}
