// The likelihood one cell at a time, as the paper writes it. The sampler's is tested against this.

import { range } from '../../../numerics/vectors.js';
import { BIRTHS_FLOOR, GROUPS, partsOf, type Cells } from './cells.js';
import { dispersionOf } from './dispersion.js';
import { logNegativeBinomial } from './negative-binomial.js';
import { scheduleOf, WALKS, type MixtureFamilies, type Schedule } from './schedule.js';

/** Each cell's distribution in some draws, which begin with six parameters a cohort and then β. */
export class Pointwise {
  /** By age group, then by draw. */
  private readonly dispersions: Float64Array[];
  /** The cohort last asked for, in each draw: take cells in order. */
  private recent: { cohort: number; schedules: Schedule[] } = { cohort: -1, schedules: [] };

  constructor(
    private readonly cells: Cells,
    private readonly families: MixtureFamilies,
    private readonly draws: readonly Float64Array[],
  ) {
    this.dispersions = range(0, GROUPS - 1).map((group) =>
      Float64Array.from(draws, (draw) => dispersionOf(group, draw, cells.cohortCount * WALKS)),
    );
  }

  /** μ and φ in each draw. A cell of several ages has the mean and variance of their sum. */
  distributions(cell: number): { means: Float64Array; phis: Float64Array } {
    const schedules = this.schedules(Math.floor(cell / GROUPS));
    const means = new Float64Array(schedules.length);
    const squares = new Float64Array(schedules.length);
    for (const { midAge, exposure } of partsOf(this.cells, cell)) {
      for (let draw = 0; draw < schedules.length; draw++) {
        const expected = schedules[draw].total(midAge) * exposure + BIRTHS_FLOOR;
        means[draw] += expected;
        squares[draw] += expected * expected;
      }
    }
    const phis = this.dispersions[cell % GROUPS].slice();
    for (let draw = 0; draw < phis.length; draw++)
      phis[draw] *= (means[draw] * means[draw]) / squares[draw];
    return { means, phis };
  }

  /** The log probability of a cell's births in each draw. */
  logLikelihoods(cell: number): Float64Array {
    const { means, phis } = this.distributions(cell);
    const logProbability = logNegativeBinomial(this.cells.births[cell]);
    return means.map((mean, draw) => logProbability(mean, phis[draw]));
  }

  private schedules(cohort: number): Schedule[] {
    if (this.recent.cohort !== cohort) {
      const schedules = this.draws.map((draw) => scheduleOf(this.families, draw, cohort * WALKS));
      this.recent = { cohort, schedules };
    }
    return this.recent.schedules;
  }
}
