// What a region's births say of its log ratio, as normal observations that a filter can take.
import type { Surface } from '../../demography/surface.js';
import { range, sum } from '../../numerics/vectors.js';
import { CURVES, curvesAt, fittedBands, groupSums, recordedGroups } from './ages.js';

/** The Poisson likelihood is expanded about a ratio that rests on about this many births. */
const ANCHOR_BIRTHS = 50;
/** A neighbouring year's weight in that ratio falls by this factor for each year between. */
const ANCHOR_DECAY = 0.75;
/** Rates with no noise at all are taken to come from this many women at each age. */
const MOST_WOMEN = 1e7;

/** One band of ages in one year. */
export interface Observation {
  /** The mean of each curve over the band's births. */
  curves: Float64Array;
  logRatio: number;
  /** The variance that the chance in births gives it. */
  variance: number;
}

/** The observations of each year in turn. A band with no data has none. */
export type Evidence = Observation[][];

/**
 * The women at each age who would give a region's rates their noise. Second differences over
 * years and ages take out all that is smooth, and Poisson noise has the variance rate ÷ women.
 */
export function impliedWomen(region: Surface, whole: Surface): number {
  const groups = recordedGroups(region);
  const [own, all] = [region, whole].map((surface) =>
    region.years.map((year) => groupSums(surface, surface.rates, year, groups)),
  );
  const weights = [1, -2, 1];
  let [squares, expected] = [0, 0];
  for (let year = 2; year < own.length; year++) {
    for (let group = 2; group < groups.length; group++) {
      let [contrast, variance] = [0, 0];
      for (let i = 0; i < 9; i++) {
        const [back, below] = [Math.floor(i / 3), i % 3];
        const weight = weights[back] * weights[below];
        const rate = own[year - back][group - below];
        contrast += weight * (rate - all[year - back][group - below]);
        variance += weight ** 2 * rate;
      }
      if (Number.isNaN(contrast)) continue;
      squares += contrast ** 2;
      expected += variance;
    }
  }
  return squares > 0 ? Math.min(MOST_WOMEN, expected / squares) : expected && MOST_WOMEN;
}

/**
 * A region's evidence. Both surfaces have the same grid, and `women` is laid out like them.
 * `share` is the region's share of the whole's births: that much of its noise is the whole's too.
 */
export function evidenceOf(
  region: Surface,
  whole: Surface,
  women: Float64Array,
  share: number,
): Evidence {
  const evidence: Evidence = region.years.map(() => []);
  for (const { from, to } of fittedBands(region)) {
    const curvesByAge = range(from, to).map(curvesAt);
    const years = region.years.map((year) => {
      const totals = { births: 0, expected: 0, curves: new Float64Array(CURVES) };
      curvesByAge.forEach((curves, i) => {
        const cell = region.index(year, from + i);
        const births = women[cell] * region.rates[cell];
        const expected = women[cell] * whole.rates[cell];
        if (!(births >= 0 && expected > 0)) return;
        totals.births += births;
        totals.expected += expected;
        for (let k = 0; k < CURVES; k++) totals.curves[k] += expected * curves[k];
      });
      return totals;
    });
    years.forEach(({ births, expected, curves }, row) => {
      if (expected === 0) return;
      const around = (key: 'births' | 'expected'): number =>
        2 + sum(years.map((other, i) => other[key] * ANCHOR_DECAY ** Math.abs(i - row)));
      const usual = around('births') / around('expected');
      const anchor = (births + ANCHOR_BIRTHS) / (expected + ANCHOR_BIRTHS / usual);
      const mean = anchor * expected;
      evidence[row].push({
        curves: curves.map((total) => total / expected),
        logRatio: Math.log(anchor) + births / mean - 1,
        variance: (1 - share) / mean,
      });
    });
  }
  return evidence;
}
