import { InputError } from '../../core/errors.js';
import type { Surface } from '../../demography/surface.js';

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
