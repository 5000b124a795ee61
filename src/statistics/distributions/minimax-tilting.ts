// Exact draws from a normal vector that is truncated from below, by Botev's minimax tilting.
//
// With covariance LL′, the vector is Lz, and each z is bounded given those before it. The proposal
// draws them in turn, each shifted by a tilt μ. Its log weight against the target is
//   ψ(z, μ) = Σ μ²/2 − zμ + ln Φ(μ − bound(z)),
// which is concave in z and convex in μ. At the saddle point, μ makes the largest weight smallest.
import type { BandedCholesky, BandedMatrix } from '../../numerics/banded.js';
import { symmetric } from '../../numerics/dense.js';
import type { Random } from '../../numerics/random.js';
import { logNormalCdf } from '../../numerics/special.js';
import { dot } from '../../numerics/vectors.js';
import { normalAbove } from './truncated-normal.js';

const MAX_NEWTON_STEPS = 100;
const MAX_PROPOSALS = 1_000_000;
const SQUARED_TOLERANCE = 1e-16;

/** The mean of a standard normal above `bound`. */
function meanAbove(bound: number): number {
  return Math.exp(-0.5 * bound * bound - logNormalCdf(-bound)) / Math.sqrt(2 * Math.PI);
}

/**
 * Solves the saddle-point equations, which reduce to a + (S − I)·m(a) = l in the tilted bounds a.
 * S and l are the covariance and the bounds in units of L's diagonal, and m is `meanAbove`.
 * Returns m(a).
 */
function saddleMeans(covariance: BandedMatrix, lower: Float64Array): Float64Array {
  const evaluate = (bounds: Float64Array): Record<'bounds' | 'means' | 'gap', Float64Array> => {
    const means = bounds.map(meanAbove);
    const gap = covariance.multiply(means).map((sum, i) => bounds[i] + sum - means[i] - lower[i]);
    return { bounds, means, gap };
  };
  let current = evaluate(new Float64Array(lower.length));
  for (let iteration = 0; iteration < MAX_NEWTON_STEPS; iteration++) {
    const { bounds, means, gap } = current;
    const error = dot(gap, gap);
    if (error < SQUARED_TOLERANCE * (1 + dot(lower, lower))) return means;
    const slopes = means.map((mean, i) => Math.min(1, Math.max(0, mean * (mean - bounds[i]))));
    const step = newtonStep(covariance, slopes, gap);
    for (let length = 1; length > 1e-10; length /= 2) {
      current = evaluate(bounds.map((bound, i) => bound - length * step[i]));
      if (dot(current.gap, current.gap) < error) break;
    }
  }
  throw new Error('Minimax tilting found no saddle point: the covariance is nearly singular.');
}

/** Solves (I + (S − I)H)·step = gap for a diagonal H, through a symmetric system in √H. */
function newtonStep(
  covariance: BandedMatrix,
  slopes: Float64Array,
  gap: Float64Array,
): Float64Array {
  const roots = slopes.map(Math.sqrt);
  const system = scaled(covariance, roots);
  slopes.forEach((slope, i) => system.add(i, i, 1 - slope));
  const solved = system.cholesky().solve(gap.map((value, i) => roots[i] * value));
  const meanStep = solved.map((value, i) => roots[i] * value);
  return covariance.multiply(meanStep).map((sum, i) => gap[i] - sum + meanStep[i]);
}

/** DAD, for a diagonal D. */
function scaled(matrix: BandedMatrix, diagonal: Float64Array): BandedMatrix {
  return symmetric(matrix.size, (i, j) => diagonal[i] * matrix.get(i, j) * diagonal[j]);
}

/** Entry (i, j) of a dense Cholesky factor. */
function entry(factor: BandedCholesky, i: number, j: number): number {
  return factor.values[(i + 1) * factor.halfWidth + j];
}

/** A normal vector with mean 0, given that each entry is above its bound. */
export class TiltedNormal {
  /** Proposals made so far, accepted or not. */
  proposals = 0;
  /** The diagonal of L. `factor` and `lower` are in these units. */
  private readonly units: Float64Array;
  private readonly factor: BandedCholesky;
  private readonly lower: Float64Array;
  private readonly tilt: Float64Array;
  private readonly largestLogWeight: number;

  constructor(covariance: BandedMatrix, lower: Float64Array) {
    const ones = lower.map(() => 1);
    const plain = scaled(covariance, ones).cholesky();
    this.units = lower.map((_, i) => entry(plain, i, i));
    const standard = scaled(
      covariance,
      this.units.map((unit) => 1 / unit),
    );
    this.factor = standard.cholesky();
    this.lower = lower.map((bound, i) => bound / this.units[i]);
    const means = saddleMeans(standard, this.lower);
    const saddle = this.factor.multiplyUpper(means.slice());
    this.tilt = saddle.map((z, i) => z - means[i]);
    this.largestLogWeight = this.walk(saddle, (i) => saddle[i]);
  }

  /** One exact, independent draw. */
  draw(random: Random): Float64Array {
    const { tilt, units } = this;
    const z = new Float64Array(tilt.length);
    const propose = (i: number, bound: number): number =>
      tilt[i] + normalAbove(bound - tilt[i], random);
    for (let attempt = 0; attempt < MAX_PROPOSALS; attempt++) {
      this.proposals++;
      if (random.uniform() < Math.exp(this.walk(z, propose) - this.largestLogWeight)) {
        return this.factor.multiplyLower(z).map((value, i) => value * units[i]);
      }
    }
    throw new Error(`Minimax tilting accepts no draw of ${z.length} entries: use smaller blocks.`);
  }

  /** Fills `z` in order with what `choose` gives for each bound, and returns ψ. */
  private walk(z: Float64Array, choose: (i: number, bound: number) => number): number {
    const { factor, lower, tilt } = this;
    let logWeight = 0;
    for (let i = 0; i < z.length; i++) {
      let bound = lower[i];
      for (let j = 0; j < i; j++) bound -= entry(factor, i, j) * z[j];
      z[i] = choose(i, bound);
      logWeight += tilt[i] * (tilt[i] / 2 - z[i]) + logNormalCdf(tilt[i] - bound);
    }
    return logWeight;
  }
}
