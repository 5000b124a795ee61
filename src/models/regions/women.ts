// The women of the forecast's years: the whole's in every draw, and each region's share of them.
import { InputError } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import { forecastBirths, type BirthsForecast, type Women } from '../../demography/births/index.js';
import { womenOf } from '../../demography/births/women.js';
import { Forecast } from '../../demography/forecast.js';
import type { Series } from '../../demography/series.js';
import { Surface } from '../../demography/surface.js';
import { mean, range, sum } from '../../numerics/vectors.js';
import { withoutGaps } from './grid.js';

/**
 * The sd of a year's growth in a region's share of the women, and the years of data that it counts
 * as.
 */
const TYPICAL = { error: 0.005, years: 3 };
/** The years whose growth is measured. */
const YEARS = 20;
/** Each age is taken to have at least this many women, so that it has a rate. */
const FEWEST_WOMEN = 0.5;

/** A region's share of the whole's women. */
export interface Share {
  /** At each cell of the forecast. */
  central: Float64Array;
  /** The sd of a year's growth in it, and of the error in its average growth to come. */
  error: number;
  /** The years of the forecast whose women were given, and so have no error. */
  givenYears: number;
}

/** The given women of each region in turn. Throws unless all have some, on one grid. */
export function womenFor(regions: readonly Surface[], women: readonly Women[]): Women[] {
  const extent = ({ firstYear, lastYear, firstAge, lastAge, shape }: Women): string =>
    `${firstYear}–${lastYear} at ages ${firstAge}–${lastAge} (${shape})`;
  const matched = regions.map(({ population, name }) => {
    const own = [women].flat().find((each) => each.population === population || each.name === name);
    if (own) return own;
    throw new InputError(
      `There are no women of ${name}: give ${option('women')} those of every region.`,
    );
  });
  const other = matched.find((each) => extent(each) !== extent(matched[0]));
  if (!other) return matched;
  throw new InputError(
    `The women of ${matched[0].name} are for ${extent(matched[0])}, but those of ${other.name} for ${extent(other)}: give ${option('women')} the same years and ages for every region.`,
  );
}

function summed(women: readonly Women[]): Women {
  const [{ years, shape, source, firstAge, lastAge }] = women;
  return womenOf({ years, shape, source }, [firstAge, lastAge], (year, age) =>
    sum(women.map((each) => each.count(year, age))),
  );
}

/** How a region's cohorts grew in each of its last years, on the log scale, weighted by the rates. */
function growthOf({ exposure, years, ages }: Surface, rates: Float64Array): number[] {
  const width = ages.length;
  return range(Math.max(1, years.length - YEARS), years.length - 1).map((row) => {
    const mothers = (start: number): number =>
      sum(rates.subarray(1, width).map((rate, i) => rate * (exposure?.[start + i] ?? NaN)));
    return Math.log(mothers(row * width + 1) / mothers((row - 1) * width));
  });
}

/**
 * The whole's births, and each region's past births and share of the women. A region's women are
 * carried forward on their own, with its central ratios, and then scaled to the whole's. `past` is
 * the whole on the regions' grid.
 */
export function projectWomen(
  whole: Forecast,
  past: Surface,
  regions: readonly Surface[],
  ratios: readonly Float64Array[],
  seed: number,
  given?: readonly Women[],
): { births: BirthsForecast; shares: Share[]; pastBirths: (Series | undefined)[] } {
  const { model, years, point } = whole;
  const births = forecastBirths(whole, { seed, women: given && summed(given) });
  const growthOfWhole = growthOf(past, point);
  const total = new Float64Array(point.length);
  const pastBirths: (Series | undefined)[] = [];
  const shares = regions.map((region, i): Share => {
    const { exposure, ages, source } = region;
    const observed = new Surface({
      ...region.toData(),
      exposure: exposure && withoutGaps(exposure, ages.length),
      source: { ...source, notes: [] },
    });
    const draws = point.map((rate, cell) => rate * ratios[i][cell]);
    const central = new Forecast({ model, observed, horizon: years.length, draws });
    const own = forecastBirths(central, { women: given?.[i] });
    const women = own.womenPoint.map((count) => Math.max(FEWEST_WOMEN, count));
    women.forEach((count, cell) => (total[cell] += count));
    pastBirths.push(own.byYear().observed);
    const growth = growthOf(observed, point)
      .map((value, row) => value - growthOfWhole[row])
      .filter(Number.isFinite);
    const squares = sum(growth.map((value) => (value - mean(growth)) ** 2));
    return {
      central: women,
      error: Math.sqrt(
        (squares + TYPICAL.years * TYPICAL.error ** 2) / (growth.length + TYPICAL.years),
      ),
      givenYears: (given?.[i].lastYear ?? 0) - region.lastYear,
    };
  });
  for (const { central } of shares)
    central.forEach((count, cell) => (central[cell] = count / total[cell]));
  return { births, shares, pastBirths };
}
