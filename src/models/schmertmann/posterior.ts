import { InputError } from '../../core/errors.js';
import type { Cell } from '../../demography/measures.js';
import type { Surface } from '../../demography/surface.js';
import { BandedCholesky } from '../../numerics/banded.js';
import type { Random } from '../../numerics/random.js';
import { dot, sum } from '../../numerics/vectors.js';
import { LEAD_COHORTS, priorPrecision, type CohortPrior } from './prior.js';

/** A rate of zero would have no variance, so it is given that of half a birth. */
const FEWEST_BIRTHS = 0.5;
/** The years over which an age outside the prior is compared with the nearest age inside. */
const RATIO_YEARS = 5;

/** A cell's rate, as a multiple of one unknown of the cohort × age grid. */
export interface Term {
  index: number;
  multiple: number;
}

/** The Gaussian posterior of a cohort × age surface. */
export class CohortPosterior {
  readonly mean: Float64Array;
  private readonly factor: BandedCholesky;
  private readonly firstCohort: number;
  private readonly multiples: number[];
  private variances?: Float64Array;

  /**
   * `part` is `surface` at the prior's ages. `women` stands in where it has no exposure. The grid
   * runs to the cohort that starts childbearing `years` after the jump-off.
   */
  constructor(
    private readonly surface: Surface,
    private readonly part: Surface,
    prior: CohortPrior,
    women: number,
    years: number,
  ) {
    this.firstCohort = part.lastYear - part.lastAge - LEAD_COHORTS + 1;
    const precision = priorPrecision(prior, part.ages.length - 1 + years);
    const pull = new Float64Array(precision.size);
    for (const year of part.years) {
      for (const age of part.ages) {
        const index = this.indexOf(year, age);
        if (index < 0 || !part.has(year, age)) continue;
        const rate = part.rate(year, age);
        const exposure = part.exposure?.[part.index(year, age)] || women;
        const weight = exposure / Math.max(rate, FEWEST_BIRTHS / exposure);
        precision.add(index, index, weight);
        pull[index] = weight * rate;
      }
    }
    this.factor = new BandedCholesky(precision.size, precision.halfWidth);
    if (!this.factor.factorise(precision)) {
      throw new InputError(
        `${part.population} has too few rates in the cohorts born from ${this.firstCohort} for schmertmann: choose a jump-off with more recent data.`,
      );
    }
    this.mean = this.factor.solve(pull);
    this.multiples = surface.ages.map((age) => this.ratioToNearest(age));
  }

  /** Where a cell is read from. Its index is negative if its cohort is older than the grid. */
  termOf({ year, age }: Cell): Term {
    return {
      index: this.indexOf(year, this.nearestAge(age)),
      multiple: this.multiples[age - this.surface.firstAge],
    };
  }

  /** The variance of the sum of some terms. */
  varianceOf(terms: readonly Term[]): number {
    if (terms.length === 1) {
      if (!this.variances) {
        const covariance = this.factor.inverseInBand();
        this.variances = this.mean.map((_, i) => covariance.get(i, i));
      }
      return terms[0].multiple ** 2 * this.variances[terms[0].index];
    }
    const combination = new Float64Array(this.mean.length);
    for (const { index, multiple } of terms) combination[index] += multiple;
    this.factor.solveLower(combination);
    return dot(combination, combination);
  }

  /** A draw of the whole grid, less its mean. */
  deviation(random: Random): Float64Array {
    return this.factor.solveUpper(random.normals(this.mean.length));
  }

  private indexOf(year: number, age: number): number {
    return (year - age - this.firstCohort) * this.part.ages.length + age - this.part.firstAge;
  }

  private nearestAge(age: number): number {
    return Math.min(this.part.lastAge, Math.max(this.part.firstAge, age));
  }

  private ratioToNearest(age: number): number {
    const { surface } = this;
    const nearest = this.nearestAge(age);
    if (age === nearest) return 1;
    const years = surface.years
      .filter((year) => surface.has(year, age) && surface.has(year, nearest))
      .slice(-RATIO_YEARS);
    const [own, other] = [age, nearest].map((at) =>
      sum(years.map((year) => surface.rate(year, at))),
    );
    return other > 0 ? own / other : 0;
  }
}
