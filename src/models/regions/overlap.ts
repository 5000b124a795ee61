// Refuses regions that count the same women twice, or that do not add up to their whole.
import { InputError } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import { formatValue } from '../../core/table.js';
import { listed } from '../../core/text.js';
import { birthsOf } from '../../demography/births/observed.js';
import type { Surface } from '../../demography/surface.js';
import { factorOf, plusDiagonal, symmetric } from '../../numerics/dense.js';
import { dot, range, sum } from '../../numerics/vectors.js';
import { fiveYearGroups, groupSums } from './ages.js';
import { haveCounts } from './grid.js';

/** A total may differ from its parts by this share, for rounding and mothers of no known region. */
const TOTAL_TOLERANCE = 0.005;
/** A region is the sum of some others if its births and its women are within these shares of that. */
const SUM_TOLERANCES = [TOTAL_TOLERANCE, 0.001];
/** Regions with fewer births than this in all their years can be alike by chance. */
const FEWEST_BIRTHS = 100;
/**
 * The search for a sum of any other regions takes cubic time, so only the largest this many are in
 * it.
 */
const MOST_SEARCHED = 400;
/** A NUTS code of a country or of a region that has parts, whose codes begin with it. */
const NUTS_PARENT = /^[A-Z]{2}[0-9A-Z]{0,2}$/;

/** A region's rates, or its births and then its women, by year and five-year group. */
function profileOf(region: Surface, hasCounts: boolean): number[][] {
  const groups = fiveYearGroups(region);
  return (hasCounts ? [birthsOf(region), region.exposure!] : [region.rates]).map((grid) =>
    region.years.flatMap((year) =>
      groupSums(region, grid, year, groups).map((value) => value || 0),
    ),
  );
}

/** For each region in order of size, the smaller ones that least squares would add up to it. */
function regressedParts(births: readonly number[][], order: readonly number[]): number[][] {
  const searched = order.slice(-Math.min(MOST_SEARCHED, births[0].length));
  const products = symmetric(searched.length, (i, j) =>
    dot(births[searched[i]], births[searched[j]]),
  );
  const factor = factorOf(plusDiagonal(products, (i) => 1e-11 * products.get(i, i) + 1e-6));
  const parts: number[][] = [];
  searched.forEach((region, i) => {
    // A column of the inverse factor holds the coefficients on the earlier regions, times −column[i].
    const column = factor?.solveUpper(Float64Array.from(searched, (_, j) => +(i === j)));
    parts[region] = searched.filter((_, j) => column && -column[j] / column[i] > 0.5);
  });
  return parts;
}

/** Throws if a region repeats another, or is made of others. All are on one grid. */
export function requireNoOverlap(regions: readonly Surface[]): void {
  const hasCounts = haveCounts(regions);
  const profiles = regions.map((region) => profileOf(region, hasCounts));
  const sizes = profiles.map(([values]) => sum(values));
  const order = range(0, regions.length - 1).sort((a, b) => sizes[a] - sizes[b]);
  const { years } = regions[0];
  const width = profiles[0][0].length / years.length;
  // Some years are enough, since borders move: Germany is the sum of East and West only until 1989.
  const isSum = (whole: number, parts: number[]): boolean =>
    years.filter((_, row) =>
      profiles[whole].every((values, grid) => {
        const cells = range(row * width, (row + 1) * width - 1);
        const gaps = cells.map((i) => values[i] - sum(parts.map((j) => profiles[j][grid][i])));
        return sum(gaps.map(Math.abs)) < SUM_TOLERANCES[grid] * sum(cells.map((i) => values[i]));
      }),
    ).length >=
    years.length / 3;
  const liesAmong = (whole: number, parts: number[]): boolean =>
    profiles[whole][0].every((rate, i) => {
      const theirs = parts.map((j) => profiles[j][0][i]);
      return rate > Math.min(...theirs) - 1e-3 && rate < Math.max(...theirs) + 1e-3;
    });
  const births = profiles.map(([values]) => values);
  const regressed = hasCounts ? regressedParts(births, order) : [];

  for (const [rank, i] of [...order.entries()].reverse()) {
    if (sizes[i] < (hasCounts ? FEWEST_BIRTHS : 1)) return;
    const { population, name } = regions[i];
    const coded = NUTS_PARENT.test(population)
      ? order.filter((j) => j !== i && regions[j].population.startsWith(population))
      : [];
    const twin = order[rank - 1];
    const others = rank === order.length - 1 ? order.slice(0, -1) : [];
    const sums = [others, coded, regressed[i] ?? []].filter((parts) => parts.length > 1);
    const parts = hasCounts
      ? sums.find((each) => isSum(i, each))
      : sums.find((each) => each === coded && liesAmong(i, each));
    if (parts) {
      const fix =
        parts.length === regions.length - 1
          ? `name it with ${option('total', population)}`
          : 'keep either it or them';
      const names = parts.map((j) => regions[j].name);
      throw new InputError(
        `The regions overlap, since ${name} is made of ${listed(names, 3)}: ${fix}.`,
      );
    }
    if (rank > 0 && String(profiles[i]) === String(profiles[twin])) {
      throw new InputError(
        `The regions overlap, since ${regions[twin].name} and ${name} have the same numbers: leave one out.`,
      );
    }
  }
}

/** Throws unless the regions add up to the whole or, from rates alone, lie on both sides of it. */
export function requirePartsOf(whole: Surface, regions: readonly Surface[]): void {
  const groups = fiveYearGroups(whole);
  const fix = 'add the regions that are missing, or leave out those that overlap or lie outside it';
  const all = [whole, ...regions];
  const hasCounts = haveCounts(all);
  const grids = {
    rates: all.map(({ rates }) => rates),
    births: hasCounts ? all.map(birthsOf) : [],
    women: all.map(({ exposure }) => exposure!),
  };
  for (const year of whole.years.toReversed()) {
    const sumsOf = (key: keyof typeof grids): number[][] =>
      all.map((each, i) => groupSums(each, grids[key][i], year, groups));
    if (!hasCounts) {
      const [tfr, ...theirs] = sumsOf('rates').map(sum);
      const [least, most] = [Math.min(...theirs), Math.max(...theirs)];
      if (!(tfr < 0.98 * least || tfr > 1.02 * most)) continue;
      throw new InputError(
        `${whole.name} has a TFR of ${tfr.toFixed(2)} in ${year}, and its regions have ${least.toFixed(2)} to ${most.toFixed(2)}: ${fix}.`,
      );
    }
    for (const key of ['births', 'women'] as const) {
      const [own, ...theirs] = sumsOf(key);
      const known = own.map((_, i) => sum(theirs.map((each) => each[i] || 0)));
      // Where a region has no count, the others may fall short of the whole but not pass it.
      const gaps = own.map((total, i) =>
        Math.max(known[i] - total, theirs.every((each) => each[i] >= 0) ? total - known[i] : 0),
      );
      const [gap, total] = [gaps, own].map((values) => sum(values.map((value) => value || 0)));
      if (gap <= TOTAL_TOLERANCE * total + 1) continue;
      const [found, wanted] = [sum(known), total].map((count) => formatValue(Math.round(count)));
      throw new InputError(
        `The regions do not add up to ${whole.name}: in ${year} they have ${found} ${key} against its ${wanted}, and differ by ${((100 * gap) / total).toFixed(1)}% over the ages. To mend that, ${fix}.`,
      );
    }
  }
}
