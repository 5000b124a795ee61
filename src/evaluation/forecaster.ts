import { InputError, messageOf } from '../core/errors.js';
import type { Forecast } from '../demography/forecast.js';
import type { Surface } from '../demography/surface.js';
import type { AnyDefinition } from '../models/framework/definition.js';
import type { ForecastOptions } from '../models/framework/fit.js';
import {
  createModel,
  definitionOf,
  type FitOptions,
  type Model,
} from '../models/framework/model.js';
import { definitionNamed, DEFINITIONS } from '../models/registry.js';

/** The least that a back-test asks of a model. Every built-in model is one. */
export interface Forecaster {
  /** What the tables call the model. */
  readonly name: string;
  /** Default `rates`. */
  readonly needs?: 'rates' | 'counts';
  /** `surface` and `options.reference` end at the origin. */
  fit(
    surface: Surface,
    options: FitOptions,
  ): Promise<{ forecast(options: ForecastOptions & { horizon: number; draws: number }): Forecast }>;
}

/** How another thread or machine can make the same model. It is part of a case's cache key. */
export type Recipe = { name: string; settings: object; revision?: number } | { module: string };

const modules = new WeakMap<Forecaster, string>();

/** Whether a value has a model's name and `fit`. */
export function isForecaster(value: unknown): value is Forecaster {
  const model = value as Partial<Forecaster> | undefined;
  return typeof model?.name === 'string' && typeof model.fit === 'function';
}

/**
 * The model that a JavaScript module exports by default. Unlike one written in a cell, it can run
 * on other threads and machines, and its results are cached under `url`: add a query such as
 * `?v=2` when its code changes.
 */
export async function importModel(url: string | URL): Promise<Forecaster> {
  const module = String(url);
  const exported = await import(/* @vite-ignore */ /* webpackIgnore: true */ module).catch(
    (error: unknown) => {
      const cause = messageOf(error).split('\n')[0];
      throw new InputError(
        `${module} cannot be loaded (${cause}): give the file: URL of a JavaScript module.`,
      );
    },
  );
  const model: unknown = exported.default;
  if (!isForecaster(model)) {
    throw new InputError(
      `${module} has no model: write "export default { name, async fit(surface) {…} }".`,
    );
  }
  modules.set(model, module);
  return model;
}

function builtInDefinition(model: Forecaster): AnyDefinition | undefined {
  return DEFINITIONS.find((definition) => definition === definitionOf(model));
}

/** A model's recipe. One that exists only in this thread's memory has none. */
export function recipeOf(model: Forecaster): Recipe | undefined {
  const module = modules.get(model);
  if (module) return { module };
  const builtIn = builtInDefinition(model);
  return builtIn && 'settings' in model
    ? { name: model.name, settings: model.settings as object, revision: builtIn.revision }
    : undefined;
}

/** The model that a recipe describes. */
export async function modelFrom(recipe: Recipe): Promise<Forecaster> {
  if ('module' in recipe) return importModel(recipe.module);
  return createModel(definitionNamed(recipe.name), recipe.settings);
}

/** False only for a built-in model that will read no other population when it fits `surface`. */
export function usesReference(model: Forecaster, surface: Surface): boolean {
  const builtIn = builtInDefinition(model);
  return !builtIn || (builtIn.usesReference?.((model as Model).settings, surface) ?? false);
}
