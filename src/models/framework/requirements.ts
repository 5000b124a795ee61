import { InputError } from '../../core/errors.js';
import { option, yearChoosers } from '../../core/option-names.js';
import type { Surface } from '../../demography/surface.js';

/** Throws if the surface has only TFRs. */
export function requireAges(model: string, surface: Surface): void {
  if (!surface.source.tfrOnly) return;
  throw new InputError(
    `${model} needs rates by age, but ${surface.source.name} has only the TFRs of ${surface.population}: give rates by age, or choose the model pooled or freeze.`,
  );
}

/** Throws unless the surface has births and exposure. */
export function requireCounts(model: string, surface: Surface): void {
  if (surface.births && surface.exposure) return;
  throw new InputError(
    `${model} needs births and exposure, but ${surface.source.name} has only ${surface.births ? 'births' : 'rates'} for ${surface.population}: give a source with both, or choose a model that takes rates.`,
  );
}

/** Throws unless at least `count` years have an observed cell. */
export function requireYears(model: string, surface: Surface, count: number): void {
  const observed = surface.years.filter((year) => surface.ages.some((a) => surface.has(year, a)));
  if (observed.length >= count) return;
  if (observed.length === 0 && surface.births && !surface.exposure) {
    throw new InputError(
      `${surface.source.name} has the births of ${surface.population} but not its women: give the female population with ${option('exposure')}.`,
    );
  }
  throw new InputError(
    `Too few years: ${model} needs ${count}, but ${surface.population} has ${observed.length} in ${surface.firstYear}–${surface.lastYear}. Give a longer series or a later jump-off.`,
  );
}

/** Throws, naming the missing cells, unless there are none. */
export function requireComplete(model: string, surface: Surface): void {
  const missing = surface.missing();
  if (missing.length === 0) return;
  const named = missing.slice(0, 3).map(({ year, age }) => `${year} age ${age}`);
  const more = missing.length > 3 ? ` and ${missing.length - 3} more` : '';
  throw new InputError(
    `${model} needs every cell of ${surface.firstYear}–${surface.lastYear}, but ${surface.population} lacks ${named.join(', ')}${more}: choose years without gaps (${yearChoosers()}), or lexis-map, which takes missing cells.`,
  );
}
