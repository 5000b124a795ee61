// Takes the walks forward one cohort at a time, with the scales of one draw.

import type { BandedCholesky } from '../../numerics/banded.js';
import { symmetric } from '../../numerics/dense.js';
import type { Random } from '../../numerics/random.js';
import { innovationsOf } from './density/arma-walks.js';
import { COEFFICIENTS } from './density/dispersion.js';
import type { Problem } from './density/log-posterior.js';
import { isWithinBounds, WALKS } from './density/schedule.js';
import { recordedWalks, type RecordedWalks } from './density/walk-parameters.js';

export class Stepper {
  readonly walks: RecordedWalks;
  private readonly factor: BandedCholesky;
  /** Those of the latest cohort. */
  private innovations: Float64Array = new Float64Array(WALKS);

  /** The first `cohortCount` cohorts of `draw` are the past. */
  constructor(
    problem: Problem,
    draw: Float64Array,
    cohortCount: number,
    private readonly random: Random,
  ) {
    this.walks = recordedWalks(problem, draw, problem.cells.cohortCount * WALKS + COEFFICIENTS);
    this.factor = symmetric(WALKS, this.walks.covariance).cholesky();
    if (!problem.movingAverage) return;
    const past = innovationsOf(draw, this.walks, new Float64Array(cohortCount * WALKS));
    this.innovations = past.subarray(-WALKS);
  }

  /**
   * Writes the parameters of the next `cohort` to `path`, and says whether one of `tries` steps
   * stayed within the bounds. If none did, they are those of the cohort before.
   */
  step(path: Float64Array, cohort: number, tries: number, logVolatility: number): boolean {
    const { trends, movingAverages } = this.walks;
    const start = cohort * WALKS;
    const volatility = Math.exp(logVolatility);
    for (; tries > 0; tries--) {
      const innovations = this.factor.multiplyLower(this.random.normals(WALKS));
      for (let k = 0, i = start; k < WALKS; k++, i++) {
        const lastStep = cohort < 2 ? 0 : path[i - WALKS] - path[i - 2 * WALKS];
        innovations[k] *= volatility;
        path[i] = path[i - WALKS] + trends[k] * lastStep + innovations[k];
        path[i] += movingAverages[k] * this.innovations[k];
      }
      if (!isWithinBounds(path, start)) continue;
      this.innovations = innovations;
      return true;
    }
    path.copyWithin(start, start - WALKS, start);
    this.innovations.fill(0);
    return false;
  }
}
