import type { BandedCholesky } from '../../numerics/banded.js';
import { symmetric } from '../../numerics/dense.js';
import type { Random } from '../../numerics/random.js';
import { dot } from '../../numerics/vectors.js';
import type { Arima, ArimaForecast } from '../../statistics/time-series/arima.js';
import { bent, type Bounds } from '../framework/credible.js';
import { DAMPING, levelDamping } from '../shared/level-damping.js';
import { tfrCeiling } from '../shared/window.js';
import type { Scale, Trend } from './trend.js';

/** The Cholesky factor of the correlations among the one-step errors of some ARIMAs. */
function shockCorrelation(arimas: readonly Arima[]): BandedCholesky {
  const all = arimas.map((arima) => arima.residuals());
  const shared = Math.min(...all.map(({ length }) => length));
  const errors = all.map((series) => series.slice(-shared));
  return symmetric(errors.length, (i, j) => {
    const [x, y] = [errors[i], errors[j]];
    // Just short of the sample's, so that series in lockstep still have a factor.
    return i === j ? 1 : (0.9999 * dot(x, y)) / (Math.sqrt(dot(x, x) * dot(y, y)) || 1);
  }).cholesky();
}

/** The trend's curves in the years ahead, on the modelled scale, from its parameters' ARIMAs. */
export class TrendFuture {
  private readonly forecasts: ArimaForecast[];
  private readonly correlation: BandedCholesky;
  /** The point forecasts of A. */
  private readonly areas: number[];
  private readonly ceiling: number;

  constructor(
    private readonly trend: Trend,
    private readonly scale: Scale,
    arimas: readonly Arima[],
    horizon: number,
  ) {
    this.forecasts = arimas.map((arima) => arima.forecast(horizon));
    this.correlation = shockCorrelation(arimas);
    this.areas = this.forecasts[0].mean.map(scale.toArea);
    this.ceiling = tfrCeiling([...arimas[0].estimates.series.map(scale.toArea), ...this.areas]);
  }

  /** The curves at the parameters' point forecasts. */
  central(): number[][] {
    return this.curves([this.areas, ...this.forecasts.slice(1).map(({ mean }) => mean)]);
  }

  /** The curves along one joint draw of the parameters. */
  draw(random: Random): number[][] {
    return this.curves(this.paths(random, 1));
  }

  /**
   * The same, with shocks `volatility` times the fitted ones. Decades ahead those could carry A to
   * any height, so its rise above the point forecast bends off towards a ceiling. With `bounds`, by
   * parameter's name, the errors of A are damped too, and each parameter bends off towards its own.
   */
  drawCalibrated(random: Random, volatility: number, bounds?: Record<string, Bounds>): number[][] {
    const [drawn, ...others] = this.paths(random, volatility);
    const capped = this.areas.map((centre, h) => {
      const [rise, room] = [drawn[h] - centre, this.ceiling - centre];
      return rise > 0 ? centre + room * Math.tanh(rise / room) : drawn[h];
    });
    if (!bounds) return this.curves([capped, ...others]);
    const { fromArea, toArea } = this.scale;
    const damped = this.forecasts[0].mean.map((centre, h) =>
      toArea(centre + levelDamping(h + 1, DAMPING.mild) * (fromArea(capped[h]) - centre)),
    );
    const paths = [damped, ...others].map((path, k) => {
      const centres = k === 0 ? this.areas : this.forecasts[k].mean;
      const own = bounds[this.trend.names[k]];
      return own ? path.map((value, h) => bent(value, centres[h], own)) : path;
    });
    return this.curves(paths);
  }

  private paths(random: Random, volatility: number): number[][] {
    const { forecasts, correlation, areas, scale } = this;
    const shocks = areas.map(() => correlation.multiplyLower(random.normals(forecasts.length)));
    const [first, ...others] = forecasts.map(({ path }, k) =>
      path(shocks.map((z) => volatility * z[k])),
    );
    return [first.map(scale.toArea), ...others];
  }

  private curves(paths: readonly number[][]): number[][] {
    const { lower, upper, curve } = this.trend;
    return this.areas.map((_, h) => {
      const parameters = paths.map((path, k) => Math.min(upper[k], Math.max(lower[k], path[h])));
      return curve(parameters).map(this.scale.fromRate);
    });
  }
}
