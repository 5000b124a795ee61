// The parameters of the walks themselves: the A and Σ of equation 7, and the σ of equation 9.

import type { Random } from '../../../numerics/random.js';
import { range } from '../../../numerics/vectors.js';
import type { Cells } from './cells.js';
import { priorsOf, type MixturePriors } from './priors.js';
import { WALKS } from './schedule.js';

/** How the walks go beyond the paper's independent ones (its sections 4.1 and 7). */
export interface WalkForm extends Partial<MixturePriors> {
  /** Each walk's step repeats a share of the one before: an AR(1) on the steps. */
  trend: boolean;
  /** The six innovations of one cohort are correlated. */
  correlated: boolean;
  /** Each walk's step adds a share of the innovation before: an MA(1) on the steps. */
  movingAverage?: boolean;
  /** A cohort's six innovations are multiplied by exp(h), where h is a stationary AR(1). */
  stochasticVolatility?: boolean;
  cells: Pick<Cells, 'firstCohort' | 'cohortCount'>;
}

/** The η of the LKJ prior on the innovations' correlations. */
const CORRELATION_CONCENTRATION = 2;
/** The scale of the half-normal prior on the stationary sd of h. */
const VOLATILITY_SCALE = 0.4;
/** With κ the AR(1) coefficient of h, (1 + κ) / 2 has a beta prior of these shapes. */
const PERSISTENCE_SHAPES = [20, 2] as const;

const PAIRS = range(1, WALKS - 1).flatMap((row) =>
  range(0, row - 1).map((column) => [row, column]),
);

/** The names of what {@link WalkScales.record} writes. */
export function scaleNames(form: WalkForm): string[] {
  const { trend, correlated, movingAverage, stochasticVolatility, cells } = form;
  const walks = range(1, WALKS);
  const cohorts = range(cells.firstCohort + 1, cells.firstCohort + cells.cohortCount - 1);
  return [
    ...walks.map((walk) => `walk_sd[${walk}]`),
    'beta_sd',
    ...(trend ? walks.map((walk) => `walk_trend[${walk}]`) : []),
    ...(correlated ? PAIRS.map(([row, column]) => `walk_cor[${row + 1},${column + 1}]`) : []),
    ...(movingAverage ? walks.map((walk) => `walk_ma[${walk}]`) : []),
    ...(stochasticVolatility
      ? ['volatility_sd', 'volatility_persistence', ...cohorts.map((c) => `log_volatility[${c}]`)]
      : []),
  ];
}

/** Where each kind of scale begins, among the names and among the free coordinates. */
type Layout = Record<'trends' | 'pairs' | 'movingAverages' | 'volatility' | 'cohorts', number>;

function layoutOf(form: WalkForm): Layout {
  const trends = WALKS + 1;
  const pairs = trends + (form.trend ? WALKS : 0);
  const movingAverages = pairs + (form.correlated ? PAIRS.length : 0);
  const volatility = movingAverages + (form.movingAverage ? WALKS : 0);
  const cohorts = volatility + (form.stochasticVolatility ? 2 : 0);
  return { trends, pairs, movingAverages, volatility, cohorts };
}

/** Under the LKJ prior, (1 + r) / 2 of a partial correlation r is beta, with both shapes this. */
const partialShape = (column: number): number =>
  CORRELATION_CONCENTRATION + (WALKS - 2 - column) / 2;

/**
 * The walks' parameters, set from free coordinates: the log of each sd, then the atanh of each
 * trend coefficient, of each partial correlation of a C-vine and of each moving-average coefficient.
 * Stochastic volatility adds the log of h's sd, the atanh of κ, and each cohort's h over that sd.
 */
export class WalkScales {
  readonly free: Float64Array;
  /** The six walks' sds, then β's. */
  readonly sds = new Float64Array(WALKS + 1);
  /** The share of each step that the next repeats. */
  readonly trends = new Float64Array(WALKS);
  /** The share of each innovation that the next step adds. */
  readonly movingAverages = new Float64Array(WALKS);
  /** The stationary sd of h. */
  volatilitySd = 0;
  /** κ. */
  persistence = 0;
  /** h, for the step into each cohort. */
  readonly logVolatilities: Float64Array;
  /** exp(−2h). */
  readonly weights: Float64Array;
  readonly layout: Layout;
  /** Σ⁻¹, row by row. */
  readonly precision = new Float64Array(WALKS * WALKS);
  /** ½ ln det Σ. */
  logVolume = 0;
  /** The log prior of the free coordinates, up to a constant. */
  logPrior = 0;
  /** The scales of the half-normal priors on `sds`. */
  private readonly sdPriors: number[];
  /** The Cholesky factor of the correlations, and its inverse. */
  private readonly root = new Float64Array(WALKS * WALKS);
  private readonly inverseRoot = new Float64Array(WALKS * WALKS);

  constructor(readonly form: WalkForm) {
    this.free = new Float64Array(scaleNames(form).length);
    this.layout = layoutOf(form);
    this.sdPriors = priorsOf(form, 'Step');
    this.logVolatilities = new Float64Array(form.cells.cohortCount);
    this.weights = this.logVolatilities.map(() => 1);
  }

  /** Sets the scales to a draw from their prior, before it is cut off at the paths' bounds. */
  draw(random: Random): this {
    const { free, layout, form } = this;
    const logHalfNormal = (scale: number): number => Math.log(scale * Math.abs(random.normal()));
    // The atanh of 2x − 1, for a beta variate x.
    const atanhBeta = (a: number, b = a): number =>
      0.5 * Math.log(random.gamma(a, 1) / random.gamma(b, 1));
    free.set(this.sdPriors.map(logHalfNormal));
    for (let i = layout.trends; i < layout.volatility; i++) {
      const pair = form.correlated && PAIRS[i - layout.pairs];
      free[i] = atanhBeta(pair ? partialShape(pair[1]) : 1);
    }
    if (form.stochasticVolatility) {
      free[layout.volatility] = logHalfNormal(VOLATILITY_SCALE);
      free[layout.volatility + 1] = atanhBeta(...PERSISTENCE_SHAPES);
      for (let i = layout.cohorts; i < free.length; i++) {
        const kept = i > layout.cohorts ? Math.tanh(free[layout.volatility + 1]) : 0;
        free[i] = kept * free[i - 1] + Math.sqrt(1 - kept ** 2) * random.normal();
      }
    }
    return this.set(free);
  }

  set(free: ArrayLike<number>): this {
    const { sds, trends, precision } = this;
    for (let i = 0; i < free.length; i++) this.free[i] = free[i];
    this.logPrior = this.logVolume = 0;
    for (let k = 0; k <= WALKS; k++) {
      sds[k] = Math.exp(free[k]);
      this.logPrior += free[k] - 0.5 * (sds[k] / this.sdPriors[k]) ** 2;
      if (k < WALKS) this.logVolume += free[k];
    }
    for (let k = 0; k < WALKS && this.form.trend; k++) {
      // Uniform on (−1, 1).
      trends[k] = Math.tanh(free[WALKS + 1 + k]);
      this.logPrior += Math.log(1 - trends[k] ** 2);
    }
    for (let k = 0; k < WALKS && this.form.movingAverage; k++) {
      // Uniform on (−1, 1) too, where the moving average is invertible.
      this.movingAverages[k] = Math.tanh(free[this.layout.movingAverages + k]);
      this.logPrior += Math.log(1 - this.movingAverages[k] ** 2);
    }
    if (this.form.stochasticVolatility) this.setVolatility();
    if (this.form.correlated) this.correlate();
    else for (let k = 0; k < WALKS; k++) precision[k * (WALKS + 1)] = 1 / (sds[k] * sds[k]);
    return this;
  }

  /** Writes what {@link scaleNames} names, from `start` on. */
  record(draw: Float64Array, start: number): void {
    const { root, form } = this;
    draw.set(this.sds, start);
    let place = start + this.sds.length;
    if (form.trend) for (const trend of this.trends) draw[place++] = trend;
    for (const [row, column] of form.correlated ? PAIRS : []) {
      let correlation = 0;
      for (let k = 0; k <= column; k++)
        correlation += root[row * WALKS + k] * root[column * WALKS + k];
      draw[place++] = correlation;
    }
    if (form.movingAverage) draw.set(this.movingAverages, place);
    if (!form.stochasticVolatility) return;
    draw.set([this.volatilitySd, this.persistence], start + this.layout.volatility);
    draw.set(this.logVolatilities.subarray(1), start + this.layout.cohorts);
  }

  private setVolatility(): void {
    const { free, layout, logVolatilities, weights } = this;
    const sd = (this.volatilitySd = Math.exp(free[layout.volatility]));
    const kept = (this.persistence = Math.tanh(free[layout.volatility + 1]));
    const rest = 1 - kept ** 2;
    let squares = (sd / VOLATILITY_SCALE) ** 2 + (weights.length - 2) * Math.log(rest);
    for (let cohort = 1, i = layout.cohorts; i < free.length; cohort++, i++) {
      squares += cohort > 1 ? (free[i] - kept * free[i - 1]) ** 2 / rest : free[i] ** 2;
      logVolatilities[cohort] = sd * free[i];
      weights[cohort] = Math.exp(-2 * sd * free[i]);
    }
    const [a, b] = PERSISTENCE_SHAPES;
    this.logPrior +=
      free[layout.volatility] + a * Math.log1p(kept) + b * Math.log1p(-kept) - 0.5 * squares;
  }

  private correlate(): void {
    const { free, root, inverseRoot, precision, sds } = this;
    let place = this.layout.pairs;
    for (let row = 0; row < WALKS; row++) {
      let rest = 1;
      for (let column = 0; column < row; column++) {
        const partial = Math.tanh(free[place++]);
        this.logPrior += partialShape(column) * Math.log(1 - partial * partial);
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

/** What a draw holds of its walks' parameters. Those that its form lacks are 0. */
export interface RecordedWalks {
  trends: number[];
  movingAverages: number[];
  /** Σ. */
  covariance: (row: number, column: number) => number;
  volatilitySd: number;
  persistence: number;
  lastLogVolatility: number;
}

/** The walks' parameters in a draw whose scales were recorded from `start` on. */
export function recordedWalks(form: WalkForm, draw: Float64Array, start: number): RecordedWalks {
  const { trends, pairs, movingAverages, volatility, cohorts } = layoutOf(form);
  const at = (isOn: boolean | undefined, place: number): number => (isOn ? draw[start + place] : 0);
  const walks = range(0, WALKS - 1);
  const correlation = (row: number, column: number): number =>
    at(form.correlated, pairs + (row * (row - 1)) / 2 + column);
  return {
    trends: walks.map((k) => at(form.trend, trends + k)),
    movingAverages: walks.map((k) => at(form.movingAverage, movingAverages + k)),
    covariance: (row, column) =>
      draw[start + row] * draw[start + column] * (row === column ? 1 : correlation(row, column)),
    volatilitySd: at(form.stochasticVolatility, volatility),
    persistence: at(form.stochasticVolatility, volatility + 1),
    lastLogVolatility: at(form.stochasticVolatility, cohorts + form.cells.cohortCount - 2),
  };
}
