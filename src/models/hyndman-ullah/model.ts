// Hyndman and Ullah (2007): transformed schedules are smoothed over age and reduced to a few
// principal components, whose scores are forecast one by one.
import type { Surface } from '../../demography/surface.js';
import { range, sum } from '../../numerics/vectors.js';
import { principalComponents } from '../../statistics/principal-components.js';
import { autoArima } from '../../statistics/time-series/arima-fit.js';
import { Arima, type ArimaData } from '../../statistics/time-series/arima.js';
import { BOUNDED_RULE, leftUnbounded, type BoundedSetting } from '../framework/bounded.js';
import type { ModelDefinition } from '../framework/definition.js';
import { Fit, type Estimation, type Projection, type ProjectionRequest } from '../framework/fit.js';
import { createModel, type Model } from '../framework/model.js';
import type { ModelOptions, SettingValue } from '../framework/settings.js';
import { DAMPING, dampLevel, levelDamping } from '../shared/level-damping.js';
import { FEWEST_YEARS, latestYears, WINDOW_RULE } from '../shared/window.js';
import { crossValidatedPenalty, whittaker } from './smooth.js';

/** The settings of {@link hyndmanUllah}. */
export interface HyndmanUllahSettings extends BoundedSetting {
  /** How many of the latest years are used. */
  window: number | 'all';
  /** The number of principal components. */
  components: number;
  /** Rates are raised to this power: the Box–Cox transformation, but for a shift and a scale. */
  power: number;
  /** The penalty on roughness over age. `auto` is by cross-validation, and 0 does not smooth. */
  smoothing: number | 'auto';
  /** How often each score is differenced. `auto` is by KPSS tests. */
  d: number | 'auto';
  /** Whether a differenced score has a drift. `auto` is by AICc. */
  drift: boolean | 'auto';
}

/** What {@link hyndmanUllah} keeps, all on the transformed scale. */
export interface HyndmanUllahState {
  /** @internal */
  meanCurve: number[];
  /** @internal Each component's pattern over age, share of the variance, and model of its score. */
  components: { pattern: number[]; share: number; score: ArimaData }[];
  /** @internal What smoothing and the components left out, year by year. */
  residuals: number[][];
  /** @internal */
  smoothing: number;
}

/** A mean curve, its principal components, and an ARIMA for the score of each. */
export class HyndmanUllahFit extends Fit<HyndmanUllahSettings, HyndmanUllahState> {
  /** Each component's pattern over age, share of the variance, and model of its score. */
  components(): { pattern: readonly number[]; share: number; arima: Arima }[] {
    return this.state.components.map(({ score, ...rest }) => ({
      ...rest,
      arima: new Arima(score),
    }));
  }

  protected override facts(): Record<string, SettingValue> {
    const components = this.components();
    return {
      smoothing: this.state.smoothing,
      'share of variance': sum(components.map(({ share }) => share)),
      ...Object.fromEntries(components.map(({ arima }, k) => [`score ${k + 1}`, arima.label])),
    };
  }

  protected project({ horizon, draws: count, random }: ProjectionRequest): Projection {
    const { meanCurve, components, residuals } = this.state;
    const scores = this.components().map(({ arima }) => arima.forecast(horizon));
    const width = meanCurve.length;
    const { power, bounded } = this.settings;
    const curveAt = (paths: number[][], h: number, residual?: number[]): Float64Array => {
      const curve = new Float64Array(width);
      for (let i = 0; i < width; i++) {
        let value = meanCurve[i] + (residual?.[i] ?? 0);
        for (let k = 0; k < paths.length; k++) value += paths[k][h] * components[k].pattern[i];
        curve[i] = value;
      }
      return curve;
    };
    const write = (cells: Float64Array, start: number, curve: Float64Array): void => {
      for (let i = 0; i < width; i++) cells[start + i] = Math.max(0, curve[i]) ** (1 / power);
    };

    const central = scores.map(({ mean }) => mean);
    const centres = range(0, horizon - 1).map((h) => curveAt(central, h));
    const point = new Float64Array(horizon * width);
    centres.forEach((centre, h) => write(point, h * width, centre));
    const draws = new Float64Array(count * point.length);
    for (let start = 0; start < draws.length; start += point.length) {
      const paths = scores.map((score) => score.path(random.normals(horizon)));
      centres.forEach((centre, h) => {
        const curve = curveAt(paths, h, residuals[random.integer(residuals.length)]);
        if (bounded) dampLevel(curve, centre, levelDamping(h + 1, DAMPING.mild));
        write(draws, start + h * width, curve);
      });
    }
    return { point, draws };
  }
}

function estimate(whole: Surface, settings: HyndmanUllahSettings): Estimation<HyndmanUllahState> {
  const { surface, notes } = latestYears('hyndman-ullah', whole, settings.window);
  const curves = surface.years.map((year) =>
    surface.schedule(year).map((rate) => rate ** settings.power),
  );
  const smoothing =
    settings.smoothing === 'auto' ? crossValidatedPenalty(curves) : settings.smoothing;
  const { smoothed } = whittaker(curves, smoothing);
  const { centre, patterns, scores, shares } = principalComponents(smoothed, settings.components);
  const order = {
    d: settings.d === 'auto' ? undefined : settings.d,
    drift: settings.drift === 'auto' ? undefined : settings.drift,
  };
  const components = patterns.map((pattern, k) => ({
    pattern,
    share: shares[k],
    score: autoArima(scores[k], order).estimates,
  }));
  const residuals = curves.map((curve, t) =>
    curve.map(
      (y, i) => y - centre[i] - sum(patterns.map((pattern, k) => pattern[i] * scores[k][t])),
    ),
  );
  return {
    state: { meanCurve: centre, components, residuals, smoothing },
    warnings: components.flatMap(({ score }, k) =>
      score.converged ? [] : [`The ARIMA of score ${k + 1} did not converge.`],
    ),
    notes: [`Fitted to ${surface.firstYear}–${surface.lastYear}.`, ...notes],
  };
}

export const definition: ModelDefinition<HyndmanUllahSettings, HyndmanUllahState, HyndmanUllahFit> =
  {
    name: 'hyndman-ullah',
    about: 'Hyndman and Ullah (2007): principal components of smoothed schedules, each an ARIMA',
    needs: 'rates',
    minimumYears: FEWEST_YEARS,
    rules: {
      window: WINDOW_RULE,
      components: { about: 'Principal components', range: [1, 20], whole: true },
      power: { about: 'The power that rates are raised to (Box–Cox λ)', range: [0.1, 1] },
      smoothing: { about: 'The penalty on roughness over age', choices: ['auto'], range: [0, 1e6] },
      d: { about: 'Differences of each score', choices: ['auto'], range: [0, 2], whole: true },
      drift: { about: 'A drift in each differenced score', choices: ['auto', true, false] },
      bounded: BOUNDED_RULE,
    },
    defaults: {
      window: 'all',
      components: 6,
      power: 0.4,
      smoothing: 'auto',
      d: 1,
      drift: false,
      bounded: true,
    },
    presets: { paper: { window: 'all', d: 'auto', drift: 'auto', bounded: false } },
    estimate,
    assemble: (record) => new HyndmanUllahFit(record),
    migrate: leftUnbounded,
  };

/** Hyndman and Ullah's functional model: principal components of smoothed schedules, each an ARIMA. */
export function hyndmanUllah(
  options: ModelOptions<HyndmanUllahSettings> = {},
): Model<HyndmanUllahFit> {
  return createModel(definition, options);
}
