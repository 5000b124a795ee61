// The draws' own regression of their surfaces on some years' TFRs. Both are on the root scale, where
// a rate of zero is no special case and the errors are nearly normal.
import { symmetric } from '../../numerics/dense.js';
import { dot, mean, sd, sum } from '../../numerics/vectors.js';

/** With fewer draws than this, a regression would be mostly noise. */
export const FEWEST_DRAWS = 20;
/** A root TFR whose sd is under this is one that the model holds fixed. */
const FIXED = 1e-9;
/** The share of a TFR's variance that is taken as noise, so that collinear years can be given. */
const NUGGET = 0.003;
/** Typical draws lie √(number of years) from their mean. The regression is trusted this much further. */
const REACH = 3;

/** The TFR that a scenario gives for one row of a surface. */
export interface GivenRow {
  row: number;
  tfr: number;
}

/** How to move a surface towards some given TFRs. */
export interface Regression {
  /** The share of the way from the draws' mean to the given TFRs that it goes: 1 unless they are far out. */
  share: number;
  /** Moves one surface in place: its TFRs all the way, and its age pattern by the share `ageResponse`. */
  move(surface: Float64Array, ageResponse: number): void;
}

/** A model without bounds can draw a rate below zero, which counts as zero here. */
const rootOf = (rate: number): number => Math.sqrt(Math.max(0, rate));

/** The TFR in one row of a surface. */
export function tfrIn(surface: Float64Array, row: number, ageCount: number): number {
  return sum(surface.subarray(row * ageCount, (row + 1) * ageCount));
}

/** The covariance of each cell's root with a predictor whose mean is zero. */
function covariances(roots: readonly Float64Array[], predictor: readonly number[]): Float64Array {
  const totals = new Float64Array(roots[0].length);
  roots.forEach((surface, draw) => addTo(totals, surface, predictor[draw] / (roots.length - 1)));
  return totals;
}

function addTo(totals: Float64Array, values: Float64Array, weight: number): void {
  for (let cell = 0; cell < totals.length; cell++) totals[cell] += weight * values[cell];
}

/** Gives each year of `surface` the TFR of `moved`, and the share `weight` of its age pattern. */
function blendPatterns(
  surface: Float64Array,
  moved: Float64Array,
  weight: number,
  ageCount: number,
): void {
  for (let row = 0; row < surface.length / ageCount; row++) {
    const [own, wanted] = [tfrIn(surface, row, ageCount), tfrIn(moved, row, ageCount)];
    const [ofOwn, ofMoved] = own > 0 ? [((1 - weight) * wanted) / own, weight] : [0, 1];
    for (let cell = row * ageCount; cell < (row + 1) * ageCount; cell++) {
      surface[cell] = ofOwn * surface[cell] + ofMoved * moved[cell];
    }
  }
}

/** The regression on the given years in which the draws vary. Undefined if there is none. */
export function regressionOn(
  given: readonly GivenRow[],
  surfaces: readonly Float64Array[],
  ageCount: number,
): Regression | undefined {
  if (surfaces.length < FEWEST_DRAWS) return undefined;
  const years = given.flatMap(({ row, tfr }) => {
    const drawn = surfaces.map((surface) => rootOf(tfrIn(surface, row, ageCount)));
    const [centre, spread] = [mean(drawn), sd(drawn)];
    const standard = (root: number): number => (root - centre) / spread;
    if (spread < FIXED) return [];
    return { row, standard, scores: drawn.map(standard), target: standard(Math.sqrt(tfr)) };
  });
  if (years.length === 0) return undefined;

  const nugget = Math.max(NUGGET, (years.length - 1) / surfaces.length);
  const correlations = symmetric(
    years.length,
    (i, j) =>
      dot(years[i].scores, years[j].scores) / (surfaces.length - 1) + (i === j ? nugget : 0),
  ).cholesky();
  const targets = Float64Array.from(years, ({ target }) => target);
  const distance = Math.sqrt(dot(targets, correlations.solve(targets.slice()))); // Mahalanobis
  const share = Math.min(1, (Math.sqrt(years.length) + REACH) / distance);

  const roots = surfaces.map((surface) => surface.map(rootOf));
  const responses = years.map(({ scores }) => covariances(roots, scores));
  const moved = new Float64Array(roots[0].length);
  const move = (surface: Float64Array, ageResponse: number): void => {
    const gaps = Float64Array.from(
      years,
      ({ row, standard, target }) =>
        share * target - standard(rootOf(tfrIn(surface, row, ageCount))),
    );
    const weights = correlations.solve(gaps);
    for (let cell = 0; cell < moved.length; cell++) moved[cell] = rootOf(surface[cell]);
    responses.forEach((response, i) => addTo(moved, response, weights[i]));
    for (let cell = 0; cell < moved.length; cell++) moved[cell] = Math.max(0, moved[cell]) ** 2;
    blendPatterns(surface, moved, ageResponse, ageCount);
  };
  return { share, move };
}
