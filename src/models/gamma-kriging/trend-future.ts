import { BandedMatrix, type BandedCholesky } from '../../numerics/banded.js';
import type { Random } from '../../numerics/random.js';
import { dot, range } from '../../numerics/vectors.js';
import type { Arima, ArimaForecast } from '../../statistics/arima.js';
import type { Scale, Trend } from './trend.js';

/** Far ahead, a random walk of ln A can reach any height. No draw passes this. */
const HIGHEST_TFR = 15;

/** The Cholesky factor of the correlations among the one-step errors of some ARIMAs. */
function shockCorrelation(arimas: readonly Arima[]): BandedCholesky {
  const all = arimas.map((arima) => arima.residuals());
  const shared = Math.min(...all.map(({ length }) => length));
  const errors = all.map((series) => series.slice(-shared));
  const matrix = new BandedMatrix(errors.length, errors.length - 1);
  errors.forEach((x, i) => {
    matrix.add(i, i, 1);
    errors.slice(0, i).forEach((y, j) => {
      // Just short of the sample's, so that series in lockstep still have a factor.
      matrix.add(i, j, (0.9999 * dot(x, y)) / (Math.sqrt(dot(x, x) * dot(y, y)) || 1));
    });
  });
  return matrix.cholesky();
}

/** The trend's curves in the years ahead, on the modelled scale, from its parameters' ARIMAs. */
export class TrendFuture {
  private readonly forecasts: ArimaForecast[];
  private readonly correlation: BandedCholesky;

  constructor(
    private readonly trend: Trend,
    private readonly scale: Scale,
    arimas: readonly Arima[],
    private readonly horizon: number,
  ) {
    this.forecasts = arimas.map((arima) => arima.forecast(horizon));
    this.correlation = shockCorrelation(arimas);
  }

  /** The curves at the parameters' point forecasts. */
  central(): number[][] {
    return this.curves(this.forecasts.map(({ mean }) => mean));
  }

  /** The curves along one joint draw of the parameters, whose shocks are `spread` times the fitted. */
  draw(random: Random, spread: number): number[][] {
    const { forecasts, correlation, horizon } = this;
    const shocks = range(1, horizon).map(() =>
      correlation.multiplyLower(random.normals(forecasts.length)),
    );
    return this.curves(forecasts.map(({ path }, k) => path(shocks.map((z) => spread * z[k]))));
  }

  private curves(paths: readonly number[][]): number[][] {
    const { trend, scale } = this;
    return paths[0].map((area, h) => {
      const parameters = paths.map((path, k) => {
        const value = k === 0 ? Math.min(HIGHEST_TFR, scale.toArea(area)) : path[h];
        return Math.min(trend.upper[k], Math.max(trend.lower[k], value));
      });
      return trend.curve(parameters).map(scale.fromRate);
    });
  }
}
