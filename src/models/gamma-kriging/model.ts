// De Iaco and Maggio (2016): each year's rates are a gamma curve, whose parameters follow ARIMAs,
// plus a residual field over age and year, which is kriged.
import { InputError } from '../../core/errors.js';
import { setting } from '../../core/option-names.js';
import type { Surface } from '../../demography/surface.js';
import {
  fitGneiting,
  sampleVariogram,
  variogramError,
  type GneitingFit,
} from '../../statistics/spatial/variogram.js';
import { autoArima } from '../../statistics/time-series/arima-fit.js';
import type { ArimaData } from '../../statistics/time-series/arima.js';
import { leftUnbounded } from '../framework/bounded.js';
import type { ModelDefinition } from '../framework/definition.js';
import type { Estimation } from '../framework/fit.js';
import { createModel, type Model } from '../framework/model.js';
import type { ModelOptions } from '../framework/settings.js';
import type { UsedYears } from '../shared/gaps.js';
import { FEWEST_YEARS, latestYears } from '../shared/window.js';
import { GammaKrigingFit, trendWith, type GammaKrigingState } from './fit.js';
import {
  PUBLISHED_UNTIL,
  PUBLISHED_VARIOGRAM,
  schema,
  type GammaKrigingSettings,
} from './settings.js';
import { bestNu, fitTrend, residualsFrom, SCALES } from './trend.js';

const FEWEST_AGES = 10;
/** ν is fitted to this many of the latest years, since those are what the forecast continues. */
const YEARS_FOR_NU = 10;

function usedPart(whole: Surface, settings: GammaKrigingSettings): UsedYears {
  if (settings.variogram === 'published' && settings.scale !== 'rate') {
    throw new InputError(
      `The published variogram of gamma-kriging is of rates, not roots: use ${setting('scale', 'rate')} or ${setting('variogram', 'fitted')}.`,
    );
  }
  const surface = whole.withAges(settings.firstAge, settings.lastAge);
  if (surface.ages.length >= FEWEST_AGES) return latestYears(schema.name, surface, settings.window);
  throw new InputError(
    `gamma-kriging fits a curve to at least ${FEWEST_AGES} ages, but has only ${surface.firstAge}–${surface.lastAge} of ${surface.population}: give more ages.`,
  );
}

function arimaOf(series: number[], settings: GammaKrigingSettings): ArimaData {
  const [p, d, q] = [settings.p, settings.d, settings.q].map((x) => (x === 'auto' ? undefined : x));
  const drift = settings.drift === 'auto' ? undefined : settings.drift;
  return autoArima(series, { p, d, q, drift, maxOrder: 1 }).estimates;
}

function variogramOf(residuals: number[][], settings: GammaKrigingSettings): GneitingFit {
  // Lags beyond half the series have too few pairs to trust.
  const time = Math.min(settings.yearLags, Math.floor(residuals.length / 2));
  const sample = sampleVariogram(residuals, { space: settings.ageLags, time });
  if (settings.variogram === 'published') {
    const relativeError = variogramError(sample, PUBLISHED_VARIOGRAM);
    return { parameters: PUBLISHED_VARIOGRAM, relativeError, converged: true };
  }
  const alpha = settings.alpha === 'auto' ? undefined : settings.alpha;
  return fitGneiting(sample, { alpha, tau: 1, gamma: 1 });
}

function estimate(whole: Surface, settings: GammaKrigingSettings): Estimation<GammaKrigingState> {
  const used = usedPart(whole, settings);
  const { years, ages } = used.surface;
  const schedules = years.map((year) => ages.map((age) => whole.rate(year, age)));
  const scale = SCALES[settings.scale];
  const nu = nuOf(ages, schedules, settings);
  const trend = trendWith(ages, nu);
  const curves = schedules.map((rates) => fitTrend(trend, scale, rates));
  const arimas = trend.names.map((_, k) => {
    const series = curves.map(({ x }) => (k === 0 ? scale.fromArea(x[k]) : x[k]));
    return arimaOf(series, settings);
  });
  const residuals = curves.map(({ x }, t) => residualsFrom(trend, scale, schedules[t])(x));
  const variogram = variogramOf(residuals, settings);

  const badYears = years.filter((_, t) => !curves[t].converged);
  const unsettled = [
    ...(badYears.length > 0 ? [`the trend of ${badYears.join(', ')}`] : []),
    ...trend.names.filter((_, k) => !arimas[k].converged).map((name) => `the ARIMA of ${name}`),
    ...(variogram.converged ? [] : ['the variogram']),
  ];
  const warnings = unsettled.length > 0 ? [`These did not converge: ${unsettled.join('; ')}.`] : [];
  const extent = `${years[0]}–${whole.lastYear}, ages ${ages[0]}–${ages.at(-1)}`;
  const notes = [
    `A ${nu === undefined ? 'skew-normal' : 'gamma'} trend, fitted to ${extent}.`,
    ...used.notes,
  ];
  if (settings.variogram === 'published') {
    const origin = `The published variogram was fitted to Italy, 1952–${PUBLISHED_UNTIL}`;
    if (whole.jumpOff >= PUBLISHED_UNTIL) notes.push(`${origin}.`);
    else
      warnings.push(
        `${origin}, so it has seen years after the jump-off: use ${setting('variogram', 'fitted')}.`,
      );
  }
  return { state: { nu, arimas, residuals, variogram }, warnings, notes };
}

/** ν, or undefined for a skew-normal trend. */
function nuOf(
  ages: readonly number[],
  schedules: number[][],
  { trend, nu, scale }: GammaKrigingSettings,
): number | undefined {
  if (trend === 'skew-normal' || (trend === 'auto' && nu === 'auto')) return undefined;
  return nu === 'auto' ? bestNu(ages, SCALES[scale], schedules.slice(-YEARS_FOR_NU)) : nu;
}

export const definition: ModelDefinition<GammaKrigingSettings, GammaKrigingState, GammaKrigingFit> =
  {
    ...schema,
    about: 'De Iaco and Maggio (2016): a curve with ARIMA parameters, and kriged residuals',
    needs: 'rates',
    minimumYears: FEWEST_YEARS,
    estimate,
    assemble: (record) => new GammaKrigingFit(record),
    migrate: leftUnbounded,
  };

/** De Iaco and Maggio's model: a curve whose parameters follow ARIMAs, plus kriged residuals. */
export function gammaKriging(
  options: ModelOptions<GammaKrigingSettings> = {},
): Model<GammaKrigingFit> {
  return createModel(definition, options);
}
