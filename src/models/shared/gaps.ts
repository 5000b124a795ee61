import { InputError } from '../../core/errors.js';
import { yearChoosers } from '../../core/option-names.js';
import type { Surface } from '../../demography/surface.js';
import { requireComplete } from '../framework/requirements.js';

/** The years that a model is fitted to, and what its fit must say of those that were left out. */
export interface UsedYears {
  surface: Surface;
  notes: string[];
}

/** Whether a year has every cell, and some births. */
export function isWholeYear(surface: Surface, year: number): boolean {
  const { ages } = surface;
  return (
    ages.every((age) => surface.has(year, age)) && ages.some((age) => surface.rate(year, age) > 0)
  );
}

/**
 * The years after the last one that is not whole, for a model that needs an unbroken series.
 * Throws if that leaves fewer than `fewest`.
 */
export function afterLastGap(model: string, surface: Surface, fewest: number): UsedYears {
  const { firstYear, lastYear, population } = surface;
  const gap = surface.years.findLast((year) => !isWholeYear(surface, year));
  if (gap === undefined) return { surface, notes: [] };
  if (lastYear - gap < fewest) {
    requireComplete(model, surface.since(lastYear - fewest + 1));
    throw new InputError(
      `${model} needs births in each of the last ${fewest} years, but ${population} has none in ${gap} at ages ${surface.firstAge}–${surface.lastAge}: choose other years (${yearChoosers()}) or more ages.`,
    );
  }
  const age = surface.ages.find((each) => !surface.has(gap, each));
  const lack = age === undefined ? 'no births' : `no rate at age ${age}`;
  const unused = gap === firstYear ? `${gap} is` : `${firstYear}–${gap} are`;
  return {
    surface: surface.since(gap + 1),
    notes: [`${gap} has ${lack}, and the model needs an unbroken series, so ${unused} left out.`],
  };
}

/**
 * A surface's rates with no missing cell. At each age, a straight line bridges the gaps between
 * observed years, and the nearest observed year fills the ends.
 */
export function filledRates(model: string, surface: Surface): Float64Array {
  const rates = surface.rates.slice();
  for (const age of surface.ages) {
    const known = surface.years.filter((year) => surface.has(year, age));
    if (known.length === 0) {
      throw new InputError(
        `${model} needs a rate at every age, but ${surface.population} has none at age ${age}: leave that age out, or choose lexis-map, which takes missing cells.`,
      );
    }
    let next = 0;
    for (const year of surface.years) {
      if (year === known[next]) {
        next++;
        continue;
      }
      const before = known[Math.max(0, next - 1)];
      const after = known[Math.min(known.length - 1, next)];
      const share = after === before ? 0 : (year - before) / (after - before);
      rates[surface.index(year, age)] =
        (1 - share) * surface.rate(before, age) + share * surface.rate(after, age);
    }
  }
  return rates;
}

/** The warning, if any, for a forecast that starts from rates filled in for the last year. */
export function staleRateWarnings(surface: Surface): string[] {
  const { lastYear, ages } = surface;
  const stale = ages.filter((age) => !surface.has(lastYear, age));
  if (stale.length === 0) return [];
  const where = stale.length === ages.length ? 'any age' : `age ${stale.join(', ')}`;
  return [`${lastYear} has no rate at ${where}: the last observed rates stand in.`];
}
