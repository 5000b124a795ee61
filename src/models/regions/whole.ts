import { InputError, nearest } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import { listed, quoted } from '../../core/text.js';
import { Surface } from '../../demography/surface.js';
import { identity, identityOfSurface } from '../../readers/populations.js';
import { checkedRegions, haveCounts, onOneGrid, withoutGaps } from './grid.js';
import { requireNoOverlap, requirePartsOf } from './overlap.js';

/** The name of a whole that is made from its regions. */
const TOTAL = 'Total';

/** Options of {@link wholeOf}. */
export interface WholeOptions {
  /** The code or name of the population that is the whole. By default, it is made from them all. */
  total?: string;
}

/** The place of the population that has some code or name. `place` says where it was looked for. */
export function positionNamed(surfaces: readonly Surface[], wanted: string, place: string): number {
  const exact = surfaces.findIndex(({ population, name }) => [population, name].includes(wanted));
  const found =
    exact >= 0 ? exact : surfaces.findIndex((each) => identityOfSurface(each) === identity(wanted));
  if (found >= 0) return found;
  const names = surfaces.map(({ name }) => name);
  throw new InputError(
    `There is no ${quoted(wanted)} ${place}: try ${listed(nearest(wanted, names))}.`,
  );
}

/** The regions' sum or, from rates alone, their mean. A cell is missing if most regions lack it. */
function combined(regions: readonly Surface[]): Surface {
  const [first] = regions;
  const hasCounts = haveCounts(regions);
  const [births, women, known] = [0, 0, 0].map(() => new Float64Array(first.rates.length));
  for (const { rates, exposure, ages } of regions) {
    const weights = hasCounts ? withoutGaps(exposure!, ages.length) : undefined;
    withoutGaps(rates, ages.length).forEach((rate, cell) => {
      const weight = weights?.[cell] ?? 1;
      births[cell] += rate * weight;
      women[cell] += weight;
      if (rates[cell] >= 0 || weight === 0) known[cell]++;
    });
  }
  const gaps = known.some((count) => count < regions.length);
  known.forEach((count, cell) => {
    if (count < regions.length / 2) births[cell] = NaN;
  });
  const sources = regions.map(({ source }) => source);
  const [name, digest] = (['name', 'digest'] as const).map((key) => [
    ...new Set(sources.map((source) => source[key])),
  ]);
  const note = hasCounts
    ? `${TOTAL} is the sum of ${regions.length} regions.`
    : `${TOTAL} is the plain mean of the rates of ${regions.length} regions, since not all have counts. It weighs them alike, so it is not the rate of all their women: if the source has that, name it with ${option('total')}.`;
  const marks = (['simulated', 'split', 'interpolated'] as const).filter((mark) =>
    sources.some((source) => source[mark]),
  );
  const { shape, firstYear, firstAge, lastAge } = first;
  return new Surface({
    ...{ shape, firstYear, firstAge, lastAge },
    population: TOTAL,
    name: TOTAL,
    rates: births.map((count, cell) => count / women[cell]),
    births: hasCounts ? births : undefined,
    exposure: hasCounts ? women : undefined,
    source: {
      ...first.source,
      ...Object.fromEntries(marks.map((mark) => [mark, true])),
      name: listed(name as string[], 3),
      digest: digest.length === 1 ? digest[0] : undefined,
      warnings: [],
      notes: [
        note,
        ...(gaps ? [`In it, a region's missing cell is that of its nearest year.`] : []),
      ],
    },
  });
}

/**
 * The whole that some regions make up, for a model to forecast. It is the population that `total`
 * names, which the others must add up to. Otherwise it is called `Total`, and is their sum over the
 * years that all have, or from rates alone their mean. It throws if the regions overlap.
 *
 * @example `const forecast = (await pooled().fit(wholeOf(regions))).forecast()`
 */
export function wholeOf(regions: readonly Surface[], { total }: WholeOptions = {}): Surface {
  const all = checkedRegions(regions);
  if (total !== undefined) {
    const whole = all[positionNamed(all, total, 'to be the total')];
    const [{ firstAge, lastAge }] = partsOf(whole, all);
    return whole.withAges(firstAge, lastAge);
  }
  const taken = all.find(({ population }) => population.toLowerCase() === TOTAL.toLowerCase());
  if (taken) {
    throw new InputError(
      `The regions overlap, since one is called ${taken.name}: name it with ${option('total', taken.population)}.`,
    );
  }
  const parts = onOneGrid(all);
  requireNoOverlap(parts);
  return combined(parts);
}

/**
 * The whole and then its regions, in the order of their codes, on one grid. It throws unless they
 * are its parts.
 */
export function partsOf(whole: Surface, regions: readonly Surface[]): Surface[] {
  const others = regions.filter(({ population }) => population !== whole.population);
  const [shared, ...parts] = onOneGrid([whole, ...checkedRegions(others)]);
  requireNoOverlap(parts);
  requirePartsOf(shared, parts);
  return [shared, ...parts];
}
