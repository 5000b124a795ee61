// The parameters of the walks themselves: the A and Σ of equation 7, and the σ of equation 9.

import { range } from '../../../numerics/vectors.js';
import { WALKS } from './schedule.js';

/** How the walks go beyond the paper's independent ones (its section 7). */
export interface WalkForm {
  /** Each walk's step repeats a share of the one before: an AR(1) on the steps. */
  trend: boolean;
  /** The six innovations of one cohort are correlated. */
  correlated: boolean;
}

/** The sds of the half-normal priors: of each walk's sd, and last of the sd of β's steps. */
export const SD_PRIORS: readonly number[] = [0.4, 0.4, 0.4, 0.4, 0.4, 0.4, 0.5];
/** The η of the LKJ prior on the innovations' correlations. */
const CORRELATION_CONCENTRATION = 2;

const PAIRS = range(1, WALKS - 1).flatMap((row) =>
  range(0, row - 1).map((column) => [row, column]),
);

/** The names of what {@link WalkScales.record} writes. */
export function scaleNames({ trend, correlated }: WalkForm): string[] {
  const walks = range(1, WALKS);
  return [
    ...walks.map((walk) => `walk_sd[${walk}]`),
    'beta_sd',
    ...(trend ? walks.map((walk) => `walk_trend[${walk}]`) : []),
    ...(correlated ? PAIRS.map(([row, column]) => `walk_cor[${row + 1},${column + 1}]`) : []),
  ];
}

/**
 * The walks' parameters, set from free coordinates: the log of each sd, then the atanh of each
 * trend coefficient, then the atanh of each partial correlation of a C-vine.
 */
export class WalkScales {
  readonly free: Float64Array;
  /** The six walks' sds, then β's. */
  readonly sds = new Float64Array(WALKS + 1);
  /** The share of each step that the next repeats. */
  readonly trends = new Float64Array(WALKS);
  /** Σ⁻¹, row by row. */
  readonly precision = new Float64Array(WALKS * WALKS);
  /** ½ ln det Σ. */
  logVolume = 0;
  /** The log prior of the free coordinates, up to a constant. */
  logPrior = 0;
  /** The Cholesky factor of the correlations, and its inverse. */
  private readonly root = new Float64Array(WALKS * WALKS);
  private readonly inverseRoot = new Float64Array(WALKS * WALKS);

  constructor(readonly form: WalkForm) {
    this.free = new Float64Array(scaleNames(form).length);
  }

  set(free: ArrayLike<number>): this {
    const { sds, trends, precision } = this;
    for (let i = 0; i < free.length; i++) this.free[i] = free[i];
    this.logPrior = this.logVolume = 0;
    for (let k = 0; k <= WALKS; k++) {
      sds[k] = Math.exp(free[k]);
      this.logPrior += free[k] - 0.5 * (sds[k] / SD_PRIORS[k]) ** 2;
      if (k < WALKS) this.logVolume += free[k];
    }
    for (let k = 0; k < WALKS && this.form.trend; k++) {
      // Uniform on (−1, 1).
      trends[k] = Math.tanh(free[WALKS + 1 + k]);
      this.logPrior += Math.log(1 - trends[k] ** 2);
    }
    if (this.form.correlated) this.correlate();
    else for (let k = 0; k < WALKS; k++) precision[k * (WALKS + 1)] = 1 / (sds[k] * sds[k]);
    return this;
  }

  /** Writes the sds, trend coefficients and correlations, from `start` on. */
  record(draw: Float64Array, start: number): void {
    const { root, form } = this;
    draw.set(this.sds, start);
    let place = start + this.sds.length;
    if (form.trend) for (const trend of this.trends) draw[place++] = trend;
    if (!form.correlated) return;
    for (const [row, column] of PAIRS) {
      let correlation = 0;
      for (let k = 0; k <= column; k++)
        correlation += root[row * WALKS + k] * root[column * WALKS + k];
      draw[place++] = correlation;
    }
  }

  private correlate(): void {
    const { free, root, inverseRoot, precision, sds } = this;
    let place = free.length - PAIRS.length;
    for (let row = 0; row < WALKS; row++) {
      let rest = 1;
      for (let column = 0; column < row; column++) {
        const partial = Math.tanh(free[place++]);
        const power = CORRELATION_CONCENTRATION + (WALKS - 2 - column) / 2;
        this.logPrior += power * Math.log(1 - partial * partial);
        root[row * WALKS + column] = partial * Math.sqrt(rest);
        rest *= 1 - partial * partial;
      }
      root[row * (WALKS + 1)] = Math.sqrt(rest);
      this.logVolume += 0.5 * Math.log(rest);
      for (let column = 0; column <= row; column++) {
        let entry = +(column === row);
        for (let k = column; k < row; k++)
          entry -= root[row * WALKS + k] * inverseRoot[k * WALKS + column];
        inverseRoot[row * WALKS + column] = entry / root[row * (WALKS + 1)];
      }
    }
    for (let row = 0; row < WALKS; row++) {
      for (let column = 0; column <= row; column++) {
        let entry = 0;
        for (let k = row; k < WALKS; k++)
          entry += inverseRoot[k * WALKS + row] * inverseRoot[k * WALKS + column];
        precision[row * WALKS + column] = precision[column * WALKS + row] =
          entry / (sds[row] * sds[column]);
      }
    }
  }
}

/** The trend coefficients and Σ of a draw whose scales were recorded from `start` on. */
export function recordedWalks(
  form: WalkForm,
  draw: Float64Array,
  start: number,
): { trends: number[]; covariance: (row: number, column: number) => number } {
  const trends = range(0, WALKS - 1).map((k) => (form.trend ? draw[start + WALKS + 1 + k] : 0));
  const pairs = start + WALKS + 1 + (form.trend ? WALKS : 0);
  const correlation = (row: number, column: number): number =>
    form.correlated ? draw[pairs + (row * (row - 1)) / 2 + column] : 0;
  return {
    trends,
    covariance: (row, column) =>
      draw[start + row] * draw[start + column] * (row === column ? 1 : correlation(row, column)),
  };
}
