import { requireWhole } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { formatValue } from '../../core/table.js';
import type { Surface } from '../../demography/surface.js';
import { studentScale } from '../../statistics/distributions/student-t.js';
import { krigeAhead } from '../../statistics/spatial/kriging.js';
import type { GneitingFit } from '../../statistics/spatial/variogram.js';
import { Arima, type ArimaData } from '../../statistics/time-series/arima.js';
import { credibleLimits, type Bounds } from '../framework/credible.js';
import { Fit, type Projection, type ProjectionRequest } from '../framework/fit.js';
import type { SettingValue } from '../framework/settings.js';
import type { GammaKrigingSettings } from './settings.js';
import { TrendFuture } from './trend-future.js';
import { gammaTrend, SCALES, skewNormalTrend, type Trend } from './trend.js';

/** What {@link gammaKriging} keeps. */
export interface GammaKrigingState {
  /** @internal ν. A skew-normal trend has none. */
  nu?: number;
  /** @internal The series and the model of each of the trend's parameters, A first. */
  arimas: ArimaData[];
  /** @internal Y of equation 1 on the modelled scale, one row for each year of the window. */
  residuals: number[][];
  /** @internal */
  variogram: GneitingFit;
}

/** The two parts of one cell's point forecast. */
export interface GammaKrigingCell {
  /** The calendar year. */
  year: number;
  /** The mother's age. */
  age: number;
  /** The trend alone, in births per woman. */
  trend: number;
  /** With the kriged residual added, and before the floor at 0. */
  rate: number;
  /** The kriging standard deviation, on the modelled scale. It leaves out the trend's error. */
  krigingSd: number;
}

/** The family of curves of a fit that has this ν, or none. */
export function trendWith(ages: readonly number[], nu: number | undefined): Trend {
  return nu === undefined ? skewNormalTrend(ages) : gammaTrend(ages, nu);
}

// Both were chosen for coverage and CRPS on the standard back-test's origins up to 1996.
/** Volatility changes over time: errors follow Student's t with this many degrees of freedom. */
const DEGREES_OF_FREEDOM = 4;
/** On top of the trend's errors, whole kriging errors cover too often: a draw takes this share. */
const KRIGING_SHARE = 0.7;
/** The sd of the age at birth that a drawn curve stays within. */
const CURVE_SD: Bounds = [3, 10];
/** An age whose rate cannot reach this has smaller kriging errors. */
const FULL_ROOM = 0.1;

/** A curve for each year, ARIMAs of the curves' parameters, and the variogram of what is left. */
export class GammaKrigingFit extends Fit<GammaKrigingSettings, GammaKrigingState> {
  /** The residuals' variogram, on the modelled scale of births per woman, and how well it fits. */
  get variogram(): GneitingFit {
    return this.state.variogram;
  }

  /** Y of equation 1 on the modelled scale: a row for each year used, a column for each age. */
  get residuals(): readonly (readonly number[])[] {
    return this.state.residuals;
  }

  /** The model of each of the trend's parameters, by name. On the root scale, A's is of ln A. */
  arimas(): Record<string, Arima> {
    const { names } = this.trend();
    return Object.fromEntries(this.state.arimas.map((data, k) => [names[k], new Arima(data)]));
  }

  /** The trend's parameters in each year used: A and N, or A, mean, sd and skewness. */
  trendParameters(): Record<string, number>[] {
    const { arimas, residuals } = this.state;
    const { names } = this.trend();
    return this.surface.years.slice(-residuals.length).map((year, t) => ({
      year,
      ...Object.fromEntries(arimas.map(({ series }, k) => [names[k], series[t]])),
      A: SCALES[this.settings.scale].toArea(arimas[0].series[t]),
    }));
  }

  /** The point forecast taken apart, cell by cell. */
  decompose(options: { horizon: number }): GammaKrigingCell[] {
    const horizon = requireWhole('horizon', options.horizon, 1, LIMITS.horizon);
    const { toRate } = SCALES[this.settings.scale];
    const { ages, lastYear } = this.modelled();
    const kriged = krigeAhead(this.residuals, this.variogram.parameters, horizon);
    const sd = kriged.sd();
    const curves = this.trendFuture(horizon).central();
    return curves.flatMap((curve, h) =>
      ages.map((age, i) => ({
        year: lastYear + h + 1,
        age,
        trend: toRate(curve[i]),
        rate: toRate(curve[i] + kriged.mean[h][i]),
        krigingSd: sd[h][i],
      })),
    );
  }

  protected override facts(): Record<string, SettingValue> {
    const { nu, variogram } = this.state;
    const arimas = Object.entries(this.arimas()).map(([name, arima]) => [name, arima.label]);
    const parameters = Object.entries(variogram.parameters).map(
      ([name, value]) => `${name} ${formatValue(value)}`,
    );
    return {
      ...(nu === undefined ? {} : { ν: nu }),
      ...Object.fromEntries(arimas),
      variogram: parameters.join(', '),
      'its relative mean square error': variogram.relativeError,
    };
  }

  protected project({ horizon, draws: count, random }: ProjectionRequest): Projection {
    const observed = this.modelled();
    const width = observed.ages.length;
    const { toRate } = SCALES[this.settings.scale];
    const trend = this.trendFuture(horizon);
    const kriged = krigeAhead(this.residuals, this.variogram.parameters, horizon);
    const { bounded } = this.settings;
    const { tfr, meanAge, ceilings } = credibleLimits(observed);
    const bounds = bounded ? { A: tfr, mean: meanAge, sd: CURVE_SD } : undefined;
    // One variogram serves all ages, but the youngest and oldest have little room to vary.
    const taper = ceilings.map((most) => (bounded ? Math.min(1, Math.sqrt(most / FULL_ROOM)) : 1));
    const fill = (
      cells: Float64Array,
      curves: number[][],
      rows: Float64Array[],
      spread: number,
    ): void => {
      kriged.mean.forEach((mean, h) => {
        for (let i = 0; i < width; i++) {
          const residual = mean[i] + spread * taper[i] * (rows[h][i] - mean[i]);
          cells[h * width + i] = Math.max(0, toRate(curves[h][i] + residual));
        }
      });
    };

    const point = new Float64Array(horizon * width);
    fill(point, trend.central(), kriged.mean, 0);
    const draws = new Float64Array(count * point.length);
    for (let start = 0; start < draws.length; start += point.length) {
      const cells = draws.subarray(start);
      if (this.settings.intervals === 'model') {
        fill(cells, trend.draw(random), kriged.draw(random), 1);
        continue;
      }
      const volatility = studentScale(DEGREES_OF_FREEDOM, random);
      const curves = trend.drawCalibrated(random, volatility, bounds);
      fill(cells, curves, kriged.draw(random), KRIGING_SHARE * volatility);
    }
    return { observed, point, draws };
  }

  private modelled(): Surface {
    return this.surface.withAges(this.settings.firstAge, this.settings.lastAge);
  }

  private trend(): Trend {
    return trendWith(this.modelled().ages, this.state.nu);
  }

  private trendFuture(horizon: number): TrendFuture {
    const arimas = Object.values(this.arimas());
    return new TrendFuture(this.trend(), SCALES[this.settings.scale], arimas, horizon);
  }
}
