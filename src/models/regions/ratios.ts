// Fits each region's ratio to the whole.
import { InputError } from '../../core/errors.js';
import type { Surface } from '../../demography/surface.js';
import { range, sum } from '../../numerics/vectors.js';
import { evidenceOf, impliedWomen } from './evidence.js';
import { haveCounts, withoutGaps } from './grid.js';
import { fitHierarchy } from './hierarchy.js';
import type { FittedRatio } from './ratio-path.js';

/** The model sees this many years. */
export const WINDOW = 20;

/** A region's fit, and its women at each age in the last year: counted, or implied by its noise. */
export interface RegionFit {
  fitted: FittedRatio;
  noiseWomen: Float64Array;
}

/** Fits the ratios of some regions to their whole. All are on one grid. */
export function fitRatios(all: Surface, parts: readonly Surface[]): RegionFit[] {
  const [whole, ...regions] = [all, ...parts].map((each) => each.since(each.lastYear - WINDOW + 1));
  const hasCounts = haveCounts(regions);
  const width = whole.ages.length;
  const women = regions.map((region) => {
    if (hasCounts) return withoutGaps(region.exposure!, width);
    const count = impliedWomen(region, whole);
    if (count > 0) return region.rates.map(() => count);
    throw new InputError(
      `${region.name} has too few rates in ${region.firstYear}–${region.lastYear} to tell their noise: give three years in a row with births, or give births and women.`,
    );
  });
  const sizes = women.map((counts) => sum(counts.map((count, i) => count * whole.rates[i] || 0)));
  const total = sum(sizes);
  const shares = sizes.map((size) => (hasCounts && size / total) || 0);
  const squares = sum(shares.map((share) => share ** 2));
  const order = range(0, regions.length - 1).sort((a, b) => sizes[a] - sizes[b]);
  const { posteriors, ...shared } = fitHierarchy(
    order.map((i) => ({
      evidence: evidenceOf(regions[i], whole, women[i], shares[i]),
      // The sd of one of some independent numbers less their weighted mean.
      visibility: Math.sqrt(1 - 2 * shares[i] + squares),
    })),
  );
  return women.map((counts, i) => ({
    fitted: { ...shared, posterior: posteriors[order.indexOf(i)] },
    noiseWomen: counts.slice(-width).map((count) => count || 1),
  }));
}
