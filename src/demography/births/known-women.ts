// Chooses the women that a forecast of births starts from, and refuses those that do not fit it.
import { InputError } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import { formatValue } from '../../core/table.js';
import { range, sum } from '../../numerics/vectors.js';
import type { Forecast } from '../forecast.js';
import type { Shape } from '../shape.js';
import type { Surface } from '../surface.js';
import { pooledRatio, type Pair } from './cohort-change.js';
import { womenOf, type Women } from './women.js';

/** The most years that may lie between the women and the forecast. */
const LONGEST_GAP = 5;
/** The largest share of fertility that may fall at ages without women. */
const LARGEST_TAIL = 0.02;
/** Two counts of one population's women differ by less than this factor. */
const LARGEST_DISCREPANCY = 1.25;
/** Below this rate, its rounding makes births ÷ rate too rough a count of women. */
const SMALLEST_DIVISOR = 0.002;

/** The source's own women: its exposure, or its births over its rates. */
export function ownWomen(observed: Surface): Women | undefined {
  const { births, exposure, rates, firstAge, lastAge, source } = observed;
  const isCounted = exposure && !source.notes?.some((note) => note.includes('births over rates'));
  const grid = isCounted
    ? exposure
    : births?.map((count, i) => (rates[i] >= SMALLEST_DIVISOR ? count / rates[i] : NaN));
  if (!grid) return undefined;
  const count = (year: number, age: number): number => grid[observed.index(year, age)];
  const years = observed.years.filter((year) => observed.ages.some((age) => count(year, age) > 0));
  if (years.length === 0) return undefined;
  const shape = observed.shape === 'VV' ? 'VV' : 'RR';
  return womenOf({ years, shape, source: { name: source.name } }, [firstAge, lastAge], count);
}

/** The given women over the own ones of a year, in the cohorts that both have then or soon after. */
function levelOf(given: Women, own: Women, year: number): number {
  const lag = Math.max(0, given.firstYear - year);
  const pairs = range(own.firstAge, own.lastAge).map((age): Pair => [
    given.count(year + lag, age + lag),
    own.count(year, age),
  ]);
  return pooledRatio(pairs) ?? 1;
}

function requireSamePopulation(given: Women, own: Women | undefined, observed: Surface): void {
  const { source, population, name } = given;
  if (population !== undefined && population !== observed.population && name !== observed.name) {
    throw new InputError(
      `The women of ${source.name} are those of ${name}, and the forecast is of ${observed.name}: give its own women, or load these with ${option('population', observed.population)}.`,
    );
  }
  if (!own) return;
  const year = Math.min(own.lastYear, given.lastYear);
  const ratio = levelOf(given, own, year);
  if (Math.max(ratio, 1 / ratio) > LARGEST_DISCREPANCY) {
    const fix = ratio < 0.002 ? 'in persons, not in thousands' : 'of this population, without men';
    throw new InputError(
      `${source.name} has ${formatValue(ratio)} times the women that ${own.source.name} has in ${year}: give ${option('women')} the women ${fix}.`,
    );
  }
}

function requireYears(women: Women, own: Women | undefined, { years }: Forecast): void {
  const { firstYear, lastYear, source } = women;
  const latestStart = Math.max(years[0], (own?.lastYear ?? -Infinity) + LONGEST_GAP);
  if (firstYear <= latestStart && lastYear >= years[0] - 1 - LONGEST_GAP) return;
  throw new InputError(
    `The women of ${source.name} are for ${firstYear}–${lastYear}, and the forecast starts in ${years[0]}: give ${option('women')} a file that includes ${years[0] - 1} or ${years[0]}.`,
  );
}

/** The run of ages that has women in all of `years`. It must hold nearly all of the fertility. */
function usableAges(women: Women, years: number[], forecast: Forecast): [number, number] {
  const { ages, point } = forecast;
  const lackingYear = (age: number): number | undefined =>
    years.find((year) => Number.isNaN(women.count(year, age)));
  const rates = Array.from(point.subarray(0, ages.length));
  const peak = ages[rates.indexOf(Math.max(...rates))];
  let [first, last] = [peak + 1, peak];
  while (lackingYear(first - 1) === undefined) first--;
  while (last < ages.at(-1)! && lackingYear(last + 1) === undefined) last++;
  const kept = rates.filter((_, i) => ages[i] >= first && ages[i] <= last);
  if (first <= peak && sum(kept) >= (1 - LARGEST_TAIL) * sum(rates)) return [first, last];
  const rateAt = (age: number): number => rates[age - ages[0]] ?? -1;
  const lacking = rateAt(first - 1) >= rateAt(last + 1) ? first - 1 : last + 1;
  throw new InputError(
    `${women.source.name} has no women aged ${lacking} in ${lackingYear(lacking)}, and the forecast has births at ages ${ages[0]}–${ages.at(-1)}: give ${option('women')} the women of those ages.`,
  );
}

/** A count in the Lexis shape of a forecast. Half of those who reach an age in a year have done so. */
function countIn(shape: Shape, women: Women, year: number, age: number): number {
  if (shape === women.shape) return women.count(year, age);
  return (women.count(year, age) + women.count(year, shape === 'VV' ? age - 1 : age + 1)) / 2;
}

/**
 * The women that are known without carrying any forward, up to the forecast's last year and in its
 * shape: those given, with the source's own for the years before them. From the forecast's first
 * year on, and in their last year, no cell is missing.
 */
export function knownWomen(forecast: Forecast, own?: Women, given?: Women): Women {
  const { observed, years, shape } = forecast;
  const main = given ?? own;
  if (!main) {
    throw new InputError(
      `${observed.source.name} has only the rates of ${observed.name}, and births need women: give them by year and age with ${option('women')}.`,
    );
  }
  requireYears(main, own, forecast);
  if (given) requireSamePopulation(given, own, observed);
  // A step between the levels of two sources must not pass for migration.
  const level = own && main.firstYear <= own.lastYear ? levelOf(main, own, main.firstYear) : 1;
  const count = (year: number, age: number): number =>
    year < main.firstYear
      ? level * countIn(shape, own!, year, age)
      : countIn(shape, main, year, age);
  const earlier = own?.years.filter((year) => year < main.firstYear) ?? [];
  const lastYear = Math.max(main.firstYear, Math.min(main.lastYear, years.at(-1)!));
  const data = { years: [...earlier, ...range(main.firstYear, lastYear)], source: main.source };
  const all = womenOf(data, [0, observed.lastAge], count);
  const used = range(Math.min(lastYear, Math.max(years[0], main.firstYear)), lastYear);
  const known = womenOf(data, usableAges(all, used, forecast), count);
  if (known.total(lastYear, known.firstAge, known.lastAge) > 0) return known;
  throw new InputError(
    `${main.source.name} has no women at all in ${lastYear}: give ${option('women')} their numbers.`,
  );
}

/**
 * One year's women at each of `ages`. Where the youngest or oldest have no count, the nearest age
 * stands in. A gap between two ages stays NaN.
 */
export function womenAt(women: Women, year: number, ages: readonly number[]): number[] {
  const counted = ages.filter((age) => women.count(year, age) >= 0);
  return ages.map((age) => women.count(year, Math.min(Math.max(age, counted[0]), counted.at(-1)!)));
}
