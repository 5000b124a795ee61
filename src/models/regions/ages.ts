// How the model divides the ages: into the cells that were recorded, the bands that it is fitted
// to, and the smooth curves that a region's log ratio is made of.
import type { AgeGroup } from '../../demography/split-ages.js';
import type { Surface } from '../../demography/surface.js';
import { dot, range } from '../../numerics/vectors.js';

/** A log ratio is linear between these ages, and level outside them. */
export const KNOTS = { first: 15, last: 45, step: 3, count: 11 } as const;
/** The number of curves. The first is the level, and the others are the age pattern. */
export const CURVES = 8;

/** The births of a typical schedule at each knot, in per cent. */
const TYPICAL_BIRTHS = [1, 4, 10, 16, 20, 20, 15, 9, 4, 1, 0];

/**
 * The curves at each knot in turn. They are cosines of rising frequency, and all but the first are
 * centred on a typical schedule, so that they move births between ages and leave the TFR alone.
 */
export const CURVES_AT_KNOTS = /* @__PURE__ */ Float64Array.from(
  { length: KNOTS.count * CURVES },
  (_, i) => {
    const k = i % CURVES;
    const cosines = TYPICAL_BIRTHS.map((_, knot) =>
      Math.cos((Math.PI * k * knot) / (KNOTS.count - 1)),
    );
    return k === 0 ? 1 : cosines[Math.floor(i / CURVES)] - dot(cosines, TYPICAL_BIRTHS) / 100;
  },
);

/** The age whose ratio another age has. */
export function withinKnots(age: number): number {
  return Math.min(KNOTS.last, Math.max(KNOTS.first, age));
}

/** The curves at one age. */
export function curvesAt(age: number): number[] {
  const place = (withinKnots(age) - KNOTS.first) / KNOTS.step;
  const [below, above] = [Math.floor(place), Math.ceil(place)].map((knot) => knot * CURVES);
  const share = place % 1;
  return range(0, CURVES - 1).map(
    (k) => (1 - share) * CURVES_AT_KNOTS[below + k] + share * CURVES_AT_KNOTS[above + k],
  );
}

function groupedBy(ages: readonly number[], key: (age: number) => number): AgeGroup[] {
  const firsts = ages.filter((age, i) => i === 0 || key(age) !== key(age - 1));
  return firsts.map((from, i) => ({ from, to: (firsts[i + 1] ?? ages.at(-1)! + 1) - 1 }));
}

/** The usual five-year groups, as far as a surface has their ages. */
export function fiveYearGroups({ ages }: Surface): AgeGroup[] {
  return groupedBy(ages, (age) => Math.floor(age / 5));
}

/** The ages that were counted together. Split ages are taken to come from five-year groups. */
export function recordedGroups(surface: Surface): AgeGroup[] {
  return surface.source.split ? fiveYearGroups(surface) : groupedBy(surface.ages, (age) => age);
}

/** The bands that the model is fitted to: the five-year groups, or else the ages nearest each knot. */
export function fittedBands({ ages, source }: Surface): AgeGroup[] {
  return groupedBy(ages, (age) =>
    source.split ? Math.floor(withinKnots(age) / 5) : Math.round(withinKnots(age) / KNOTS.step),
  );
}

/** The sums of a surface's grid over some groups of ages, in one year. */
export function groupSums(
  surface: Surface,
  grid: Float64Array,
  year: number,
  groups: readonly AgeGroup[],
): number[] {
  return groups.map(({ from, to }) => {
    let total = 0;
    for (let age = from; age <= to; age++) total += grid[surface.index(year, age)];
    return total;
  });
}
