import type { BandedCholesky } from '../numerics/banded.js';
import type { Random } from '../numerics/random.js';

/** The mass matrix M of Hamiltonian Monte Carlo. The best M is the posterior's precision. */
export interface Metric {
  /** Fills `momentum` with a draw from N(0, M). */
  drawMomentum(random: Random, momentum: Float64Array): void;
  /** x ← M⁻¹x. */
  solve(x: Float64Array): void;
}

/**
 * A metric whose M is the precision of a Gaussian that is close to the target. The integrator then
 * follows that Gaussian exactly and takes steps only for the rest, so that they can be much longer.
 */
export interface GaussianMetric extends Metric {
  /** The Gaussian's mean. */
  readonly centre: Float64Array;
  /** x ← Mx. */
  multiply(x: Float64Array): void;
}

/** The metric for independent parameters with these posterior variances. */
export function diagonalMetric(variances: Float64Array): Metric {
  return {
    drawMomentum(random, momentum) {
      for (let i = 0; i < momentum.length; i++) {
        momentum[i] = random.normal() / Math.sqrt(variances[i]);
      }
    },
    solve(x) {
      for (let i = 0; i < x.length; i++) x[i] *= variances[i];
    },
  };
}

/** The metric M = LL′. It follows `factor`, which may be factorised anew between transitions. */
export function bandedMetric(factor: BandedCholesky): Metric {
  return {
    drawMomentum(random, momentum) {
      for (let i = 0; i < momentum.length; i++) momentum[i] = random.normal();
      factor.multiplyLower(momentum);
    },
    solve: (x) => void factor.solve(x),
  };
}
