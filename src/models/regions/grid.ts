// Puts regions on one grid of years and ages, and fills the gaps that would spoil their sum.
import { InputError } from '../../core/errors.js';
import { inTermsOf, option } from '../../core/option-names.js';
import { agesInWords, requireAges, Surface } from '../../demography/surface.js';

/** Regions may differ in the ages that they have outside these. */
const USUAL_AGES = { first: 15, last: 49 };

/** Whether all of some surfaces have their women, and so their births too. */
export function haveCounts(surfaces: readonly Surface[]): boolean {
  return surfaces.every(({ exposure }) => exposure);
}

/** Throws unless there are several surfaces with ages. It gives them in the order of their codes. */
export function checkedRegions(regions: readonly Surface[]): Surface[] {
  if (!Array.isArray(regions) || !regions.every((each) => each instanceof Surface)) {
    throw new InputError('The regions are not a list of surfaces: pass "await loadAll(…)".');
  }
  if (regions.length < 2) {
    throw new InputError(
      `A whole needs two regions or more, and there ${regions.length ? `is only ${regions[0].name}` : 'are none'}: give a source that has them all, and name their column with ${option('columns', { population: 'HEADING' })}.`,
    );
  }
  regions.forEach(requireAges);
  const ordered = regions.toSorted((a, b) => (a.population < b.population ? -1 : 1));
  const twice = ordered.find((each, i) => each.population === ordered[i + 1]?.population);
  if (twice) throw new InputError(`The regions hold ${twice.name} twice: keep one series of it.`);
  return ordered;
}

/**
 * The years and ages that all surfaces have. Throws unless they have one shape and last year, and
 * the same ages but for the rarest, which a reader keeps only where it finds births.
 */
export function onOneGrid(surfaces: readonly Surface[]): Surface[] {
  const [first] = surfaces;
  const all = (key: 'firstYear' | 'jumpOff' | 'firstAge' | 'lastAge'): number[] =>
    surfaces.map((each) => each[key]);
  const refuse = (describe: (surface: Surface) => string, fix: string): void => {
    const other = surfaces.find((each) => describe(each) !== describe(first));
    if (!other) return;
    throw new InputError(
      `${first.name} has ${describe(first)}, but ${other.name} has ${describe(other)}: ${fix}.`,
    );
  };
  refuse(({ shape }) => `${shape} cells`, `choose one shape with ${option('shape')}`);
  const ages = [Math.max(...all('firstAge')), Math.min(...all('lastAge'))] as const;
  if (ages[0] > USUAL_AGES.first || ages[1] < USUAL_AGES.last)
    refuse(agesInWords, `keep those that all have, with ${option('ages', ages)}`);
  const end = Math.min(...all('jumpOff'));
  const cut = inTermsOf({ library: `surface.until(${end})`, command: `--jump-off ${end}` });
  refuse(
    ({ jumpOff }) => `data to ${jumpOff}`,
    `end them together with ${cut}, or leave out areas that no longer exist`,
  );
  const start = Math.max(...all('firstYear'));
  return surfaces.map((surface) => surface.since(start).withAges(...ages));
}

/** A grid whose gaps take the value of the nearest year, or else of the nearest cell, or else 0. */
export function withoutGaps(grid: Float64Array, width: number): Float64Array {
  const fill = (values: Float64Array, step: number): Float64Array =>
    values.map((value, cell) => {
      for (let away = step; Number.isNaN(value) && away < values.length; away += step) {
        value = values[cell - away] >= 0 ? values[cell - away] : (values[cell + away] ?? NaN);
      }
      return value;
    });
  return fill(fill(grid, width), 1).map((value) => value || 0);
}
