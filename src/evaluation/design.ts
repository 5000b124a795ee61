import { InputError, nearest, requireWhole } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { inTermsOf, option } from '../core/option-names.js';
import { checkOptions, requireAgeSpan, wholeFrom } from '../core/options.js';
import { overhang } from '../demography/shape.js';
import type { Surface } from '../demography/surface.js';
import { range } from '../numerics/vectors.js';

/** Which forecasts a back-test makes, and what it scores. */
export interface BacktestDesign {
  /** The codes of the populations to forecast. By default, all but DEUTNP and GBR_NP. */
  populations: readonly string[];
  /** The last years that the models see. Default 1985 to 2008. */
  origins: readonly number[];
  /** Years forecast, all of which a case must have observed. Default 10. */
  horizon: number;
  /** The first and last age scored. Default 15 and 44. Models see every age, and TFRs without ages are scored whole. */
  ages: readonly [number, number];
  /** The observed years that a case needs up to its origin. Default 20. */
  minimumYears: number;
}

/** HFD populations that are sums of others, and would count twice. */
export const SUMS_OF_OTHERS: readonly string[] = ['DEUTNP', 'GBR_NP'];

const RULES = { horizon: wholeFrom(1, LIMITS.horizon), minimumYears: wholeFrom(1, LIMITS.years) };

function findPopulation(wanted: string, data: readonly Surface[]): string {
  const found = data.find(({ population, name }) =>
    [population, name].some((text) => text.toLowerCase() === wanted.toLowerCase()),
  );
  if (found) return found.population;
  const near = nearest(
    wanted,
    data.map((surface) => surface.population),
  );
  throw new InputError(
    `The back-test's data have no population "${wanted}": try ${near.join(', ')}.`,
  );
}

/** The design that some options ask for: the standard one, where they are silent. */
export function resolveDesign(
  options: Partial<BacktestDesign>,
  data: readonly Surface[],
): BacktestDesign {
  const codes = data.map((surface) => surface.population);
  const twice = codes.find((code, i) => codes.indexOf(code) !== i);
  if (twice !== undefined)
    throw new InputError(`The back-test's data hold ${twice} twice: keep one series of it.`);
  const populations =
    options.populations?.map((wanted) => findPopulation(wanted, data)) ??
    codes.filter((code) => codes.length === 1 || !SUMS_OF_OTHERS.includes(code));
  const { origins = range(1985, 2008), horizon = 10, ages = [15, 44], minimumYears = 20 } = options;
  checkOptions(options, RULES);
  for (const origin of origins) requireWhole(`A year of ${option('origins')}`, origin, 0, 9999);
  requireAgeSpan(ages, inTermsOf({ library: option('ages'), command: '--score-ages' }));
  return {
    populations: [...new Set(populations)],
    origins: [...new Set(origins)].sort((a, b) => a - b),
    horizon,
    ages,
    minimumYears,
  };
}

/** Every origin from which a surface has enough years behind it, and all the years ahead. */
function possibleOrigins(
  surface: Surface,
  { ages, horizon, minimumYears }: BacktestDesign,
): number[] {
  const scored = surface.source.tfrOnly ? surface.ages : range(...ages);
  const observed = surface.years.filter((year) => scored.some((age) => surface.has(year, age)));
  return observed
    .filter((year, i) => i + 1 >= minimumYears && observed[i + horizon] === year + horizon)
    .map((year) => year + overhang(surface.shape));
}

/** The design's cases, origin by origin. Throws if there are none. */
export function casesOf(
  design: BacktestDesign,
  data: readonly Surface[],
): { surface: Surface; origin: number }[] {
  const possible = data
    .filter((surface) => design.populations.includes(surface.population))
    .flatMap((surface) => possibleOrigins(surface, design).map((origin) => ({ surface, origin })))
    .sort((a, b) => a.origin - b.origin);
  const cases = possible.filter(({ origin }) => design.origins.includes(origin));
  if (cases.length > 0) return cases;
  const advice =
    possible.length > 0
      ? `choose origins from ${possible[0].origin} to ${possible.at(-1)?.origin} (${option('origins')})`
      : `shorten the horizon (${option('horizon')}) or ask for fewer years before it (${option('minimumYears')})`;
  throw new InputError(
    `No population has ${design.minimumYears} observed years up to one of the origins and ${design.horizon} after it: ${advice}.`,
  );
}
