import { InputError, messageOf } from '../core/errors.js';
import { serialExecutor, type Task } from '../core/executor.js';
import type { Forecast } from '../demography/forecast.js';
import { Surface, type SurfaceData } from '../demography/surface.js';
import { knownBy, referenceMemo } from '../models/framework/reference.js';
import { scoreCase, type CaseResult } from './case-scores.js';
import { modelFrom, type Forecaster, type Recipe } from './forecaster.js';

/** What many fits share. */
export interface FitSetting {
  sampling: { seed: number; chains?: number; draws?: number; warmup?: number };
  reference: readonly SurfaceData[];
  /** Tells a thread whether it has cut this reference already. */
  referenceDigest: string;
}

/** What all cases of a back-test share. */
export interface CaseSetting extends FitSetting {
  horizon: number;
  ages: readonly [number, number];
  forecastDraws: number;
}

/** One population and origin. */
export interface CaseData {
  setting: CaseSetting;
  origin: number;
  /** All years: the model is given only those up to the origin. */
  truth: SurfaceData;
  /** What to fit in place of `truth`, for a model that needs births and exposure. */
  counts?: SurfaceData;
}

/** A case's result, before it is given its model's label. */
export type CaseOutcome = Omit<CaseResult, 'model'>;

/** The same objects for all cases of an origin, so that a model can keep what it learnt from them. */
function referenceAt({ reference, referenceDigest }: FitSetting, origin: number): Surface[] {
  if (reference.length === 0) return [];
  return referenceMemo.get(['reference', referenceDigest, origin], () =>
    knownBy(
      reference.map((data) => new Surface(data)),
      origin,
    ),
  );
}

/** Shows nothing. Warnings are read from the forecast, and reported with it. */
export function quietly(): void {}

/** Fits one of many surfaces, on this thread. */
export function fitQuietly(
  model: Forecaster,
  seen: Surface,
  setting: FitSetting,
  signal?: AbortSignal,
): ReturnType<Forecaster['fit']> {
  return model.fit(seen, {
    ...setting.sampling,
    reference: referenceAt(setting, seen.jumpOff),
    executor: serialExecutor,
    signal,
    onProgress: quietly,
    onWarning: quietly,
  });
}

async function forecastCase(
  model: Forecaster,
  data: CaseData,
  signal?: AbortSignal,
): Promise<Forecast> {
  const { setting, origin, truth, counts } = data;
  const { horizon, sampling, forecastDraws: draws } = setting;
  const seen = new Surface(counts ?? truth).until(origin);
  const fit = await fitQuietly(model, seen, setting, signal);
  // The scores measure the intervals, so these need no warning.
  const forecast = fit.forecast({
    horizon,
    draws,
    seed: sampling.seed,
    checkIntervals: false,
    onWarning: quietly,
  });
  const first = seen.lastYear + 1;
  if (forecast?.years?.[0] === first && forecast.years.length === horizon) return forecast;
  throw new InputError(
    `${model.name} must return a Forecast of the ${horizon} years from ${first}.`,
  );
}

/** Fits, forecasts and scores one case. A failure is a result too. */
export async function runCase(
  model: Forecaster,
  data: CaseData,
  signal?: AbortSignal,
): Promise<CaseOutcome> {
  const start = performance.now();
  let outcome: Omit<CaseOutcome, 'population' | 'origin' | 'seconds'>;
  try {
    const forecast = await forecastCase(model, data, signal);
    outcome = {
      warnings: forecast.warnings,
      ...scoreCase(forecast, new Surface(data.truth), data.setting.ages),
    };
  } catch (error) {
    signal?.throwIfAborted();
    outcome = { error: messageOf(error), warnings: [], scores: {}, byHorizon: [], byAge: [] };
  }
  const seconds = (performance.now() - start) / 1000;
  return { population: data.truth.population, origin: data.origin, seconds, ...outcome };
}

/** {@link runCase} on another thread or machine. */
export const caseTask: Task<{ recipe: Recipe; data: CaseData }, CaseOutcome> = {
  module: import.meta.url,
  name: 'caseTask',
  builtIn: true,
  run: async ({ recipe, data }) => runCase(await modelFrom(recipe), data),
};
