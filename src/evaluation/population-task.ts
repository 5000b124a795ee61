import { InputError, messageOf } from '../core/errors.js';
import type { Task } from '../core/executor.js';
import type { ForecastSummaryData } from '../demography/forecast-summary.js';
import { Surface, type SurfaceData } from '../demography/surface.js';
import type { Convergence } from '../mcmc/posterior.js';
import { Fit } from '../models/framework/fit.js';
import { fitQuietly, quietly, type FitSetting } from './case.js';
import { modelFrom, type Forecaster, type Recipe } from './forecaster.js';

/** One population of many to forecast. */
export interface PopulationData {
  setting: FitSetting;
  horizon: number;
  ageGroups?: boolean;
  /** The years to fit. */
  seen: SurfaceData;
}

/** What is kept of a population's fit. */
export interface FitFacts {
  notes: readonly string[];
  seconds?: number;
  convergence?: Convergence;
}

/** A population's forecast, or why there is none. */
export type PopulationOutcome =
  { summary: ForecastSummaryData; fit: FitFacts } | { error: string; badInput: boolean };

/** The outcome of a population for which `error` was thrown. */
export function failed(error: unknown): PopulationOutcome {
  return { error: messageOf(error), badInput: error instanceof InputError };
}

/** Fits and forecasts one population, and keeps none of its draws. A failure is a result too. */
export async function runPopulation(
  model: Forecaster,
  { setting, horizon, ageGroups, seen }: PopulationData,
  signal?: AbortSignal,
): Promise<PopulationOutcome> {
  try {
    const surface = new Surface(seen);
    const fit = await fitQuietly(model, surface, setting, signal);
    const { notes = [], seconds, posterior } = fit instanceof Fit ? fit : ({} as Partial<Fit>);
    const { seed, draws: asked } = setting.sampling;
    const draws = (posterior ? undefined : asked) ?? 1000;
    const forecast = fit.forecast({ horizon, draws, seed, onWarning: quietly });
    const convergence = posterior?.convergence();
    return { summary: forecast.summary({ ageGroups }).data, fit: { notes, seconds, convergence } };
  } catch (error) {
    signal?.throwIfAborted();
    return failed(error);
  }
}

/** {@link runPopulation} on another thread or machine. */
export const populationTask: Task<{ recipe: Recipe; data: PopulationData }, PopulationOutcome> = {
  module: import.meta.url,
  name: 'populationTask',
  builtIn: true,
  run: async ({ recipe, data }) => runPopulation(await modelFrom(recipe), data),
};
