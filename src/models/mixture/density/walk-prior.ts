// The Gaussian prior of the cohorts' parameters (equations 7 and 8) and of β (equation 9).

import { BandedMatrix } from '../../../numerics/banded.js';
import { range } from '../../../numerics/vectors.js';
import { COEFFICIENTS } from './dispersion.js';
import { priorsOf } from './priors.js';
import { WALKS } from './schedule.js';
import type { WalkForm, WalkScales } from './walk-parameters.js';

const ALL_PAIRS = range(0, WALKS * WALKS - 1).map((i) => [Math.floor(i / WALKS), i % WALKS]);
const OWN_PAIRS = ALL_PAIRS.filter(([k, l]) => k === l);

/** Adds `weight` at (i, j), and a cohort further on each time, `count` times. */
type AddRun = (i: number, j: number, count: number, weight: number) => void;

/** Adds runs to `matrix`, with entry (i, j) times `slopes[i]·slopes[j]`. */
function runsOf({ values, halfWidth }: BandedMatrix, slopes: Float64Array): AddRun {
  return (i, j, count, weight) => {
    if (j > i) return;
    for (; count > 0; count--, i += WALKS, j += WALKS) {
      values[(i + 1) * halfWidth + j] += weight * slopes[i] * slopes[j];
    }
  };
}

/** The prior of a vector that holds six parameters a cohort, and then β. */
export class Walks {
  readonly dimension: number;
  protected readonly betaStart: number;
  /** The normal priors of the first cohort's parameters, and last of β₁. */
  private readonly firstMeans: number[];
  protected readonly firstSds: number[];
  /** The step into each cohort. These two arrays have two cohorts of zeros to spare. */
  private readonly steps: Float64Array;
  /** Σ⁻¹ times each cohort's innovations. */
  protected readonly pulls: Float64Array;
  private readonly innovations = new Float64Array(WALKS);

  constructor(
    protected readonly cohortCount: number,
    protected readonly form: WalkForm,
  ) {
    this.betaStart = cohortCount * WALKS;
    this.dimension = this.betaStart + COEFFICIENTS;
    this.firstMeans = priorsOf(form, 'Mean');
    this.firstSds = priorsOf(form, 'Sd');
    this.steps = new Float64Array(this.betaStart + 2 * WALKS);
    this.pulls = new Float64Array(this.betaStart + 2 * WALKS);
  }

  /** A matrix of zeros whose band holds the prior's precision and each cohort's own block. */
  newMatrix(): BandedMatrix {
    const { trend, correlated } = this.form;
    return new BandedMatrix(this.dimension, (trend ? 2 : 1) * WALKS + (correlated ? WALKS - 1 : 0));
  }

  /** The joint log prior of values and scales, up to a constant. Adds its gradient to `gradient`. */
  logDensity(values: Float64Array, scales: WalkScales, gradient: Float64Array): number {
    const { betaStart, pulls, firstMeans, firstSds } = this;
    let squares = this.pull(values, scales);
    for (let k = 0; k < WALKS; k++) {
      const trend = scales.trends[k];
      let byStep = 0;
      for (let i = k; i < betaStart; i += WALKS) {
        const byNextStep = trend * pulls[i + 2 * WALKS] - pulls[i + WALKS];
        gradient[i] += byStep - byNextStep;
        byStep = byNextStep;
      }
    }
    for (let k = 0; k <= WALKS; k++) {
      const i = k < WALKS ? k : betaStart;
      const z = (values[i] - firstMeans[k]) / firstSds[k];
      squares += z * z;
      gradient[i] -= z / firstSds[k];
    }
    for (let i = betaStart + 1; i < this.dimension; i++) {
      const pull = (values[i] - values[i - 1]) / (scales.sds[WALKS] * scales.sds[WALKS]);
      squares += pull * (values[i] - values[i - 1]);
      gradient[i] -= pull;
      gradient[i - 1] += pull;
    }
    return this.logNormaliser(scales) - 0.5 * squares;
  }

  /** The log density of the scales given `values`, up to a constant. Its cost is free of the cohorts. */
  conditional(values: Float64Array): (scales: WalkScales) => number {
    const { betaStart, steps, form } = this;
    for (let i = WALKS; i < betaStart; i++) steps[i] = values[i] - values[i - WALKS];
    const products = (k: number, kLag: number, l: number, lLag: number): number => {
      let total = 0;
      for (let i = WALKS; i < betaStart; i += WALKS) {
        total += steps[i + k - kLag * WALKS] * steps[i + l - lLag * WALKS];
      }
      return total;
    };
    const moments = this.linkedWalks().map(([k, l]) => ({
      k,
      l,
      now: products(k, 0, l, 0),
      across: form.trend ? products(k, 1, l, 0) : 0,
      before: form.trend ? products(k, 1, l, 1) : 0,
    }));
    const betaSquares = this.betaSquares(values);
    return (scales) => {
      const { trends, precision, sds } = scales;
      let squares = betaSquares / (sds[WALKS] * sds[WALKS]);
      for (const { k, l, now, across, before } of moments) {
        squares += precision[k * WALKS + l] * (now - trends[k] * (2 * across - trends[l] * before));
      }
      return this.logNormaliser(scales) - 0.5 * squares;
    };
  }

  /** Adds the prior's precision to `matrix`, with entry (i, j) times `slopes[i]·slopes[j]`. */
  addPrecision(scales: WalkScales, slopes: Float64Array, matrix: BandedMatrix): void {
    const { betaStart, firstSds } = this;
    const addRun = runsOf(matrix, slopes);
    this.addSteps(scales, slopes, matrix);
    for (let k = 0; k <= WALKS; k++) {
      const i = k < WALKS ? k : betaStart;
      addRun(i, i, 1, 1 / (firstSds[k] * firstSds[k]));
    }
    const weight = 1 / (scales.sds[WALKS] * scales.sds[WALKS]);
    for (let i = betaStart + 1; i < this.dimension; i++) {
      addRun(i, i, 1, weight);
      addRun(i - 1, i - 1, 1, weight);
      addRun(i, i - 1, 1, -weight);
    }
  }

  /** The part of {@link Walks.addPrecision} that comes from the six walks' steps. */
  protected addSteps(scales: WalkScales, slopes: Float64Array, matrix: BandedMatrix): void {
    const addRun = runsOf(matrix, slopes);
    // An innovation's coefficients on a walk's values, oldest first. The first has no trend.
    const addInnovations = (count: number, of: (k: number) => number[]): void => {
      for (const [k, l] of this.linkedWalks()) {
        const [rows, columns] = [of(k), of(l)];
        for (let a = 0; a < rows.length; a++) {
          for (let b = 0; b <= a; b++) {
            const weight = rows[a] * columns[b] * scales.precision[k * WALKS + l];
            addRun(a * WALKS + k, b * WALKS + l, count, weight);
          }
        }
      }
    };
    const stepCount = this.cohortCount - 1;
    addInnovations(this.form.trend ? Math.min(1, stepCount) : stepCount, () => [-1, 1]);
    if (this.form.trend) {
      addInnovations(stepCount - 1, (k) => [scales.trends[k], -1 - scales.trends[k], 1]);
    }
  }

  /** The sum of β's squared steps. */
  protected betaSquares(values: Float64Array): number {
    let total = 0;
    for (let i = this.betaStart + 1; i < this.dimension; i++)
      total += (values[i] - values[i - 1]) ** 2;
    return total;
  }

  /** The ordered pairs of walks at which Σ⁻¹ is not 0. */
  protected linkedWalks(): readonly (readonly number[])[] {
    return this.form.correlated ? ALL_PAIRS : OWN_PAIRS;
  }

  protected logNormaliser({ logPrior, logVolume, free }: WalkScales): number {
    return logPrior - (this.cohortCount - 1) * logVolume - (COEFFICIENTS - 1) * free[WALKS];
  }

  /** Fills `pulls`, and gives the sum of squared standard innovations. */
  protected pull(values: Float64Array, scales: WalkScales): number {
    return this.form.correlated
      ? this.pullTogether(values, scales)
      : this.pullApart(values, scales);
  }

  /** {@link Walks.pull} for independent walks. */
  private pullApart(values: Float64Array, { trends, precision }: WalkScales): number {
    const { betaStart, pulls } = this;
    let squares = 0;
    for (let k = 0; k < WALKS; k++) {
      const trend = trends[k];
      const weight = precision[k * (WALKS + 1)];
      let lastStep = 0;
      for (let i = WALKS + k; i < betaStart; i += WALKS) {
        const step = values[i] - values[i - WALKS];
        const innovation = step - trend * lastStep;
        pulls[i] = weight * innovation;
        squares += weight * innovation * innovation;
        lastStep = step;
      }
    }
    return squares;
  }

  /** The same for correlated walks. */
  private pullTogether(values: Float64Array, { trends, precision }: WalkScales): number {
    const { betaStart, steps, pulls, innovations } = this;
    let squares = 0;
    for (let start = WALKS; start < betaStart; start += WALKS) {
      for (let k = 0, i = start; k < WALKS; k++, i++) {
        steps[i] = values[i] - values[i - WALKS];
        innovations[k] = steps[i] - trends[k] * steps[i - WALKS];
      }
      for (let k = 0; k < WALKS; k++) {
        let pull = 0;
        for (let l = 0; l < WALKS; l++) pull += precision[k * WALKS + l] * innovations[l];
        pulls[start + k] = pull;
        squares += pull * innovations[k];
      }
    }
    return squares;
  }
}
