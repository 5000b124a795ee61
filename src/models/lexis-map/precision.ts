import { BandedMatrix } from '../../numerics/banded.js';
import type { Span } from './gaussian-surface.js';
import type { LexisWeights, Problem } from './problem.js';

/** Where the unknowns stand: year by year, each age's trend and then the year's shock, if any. */
export interface Layout extends Span {
  ages: number;
  /** Unknowns a year. */
  stride: number;
}

/** No age's bends are smaller than this share of those at the peak. */
const SMALLEST_AGE_SCALE = 0.02;

/** A combination of unknowns, by their distance from the first unknown of the year in hand. */
type Stencil = Map<number, number>;

function combine(...terms: [weight: number, stencil: Stencil][]): Stencil {
  const total: Stencil = new Map();
  for (const [weight, stencil] of terms.filter(([weight]) => weight !== 0)) {
    for (const [offset, value] of stencil) {
      total.set(offset, (total.get(offset) ?? 0) + weight * value);
    }
  }
  return total;
}

/** Takes out of each age what the age below predicts, as an AR(1) with unit variance would. */
function whiten(byAge: readonly Stencil[], correlation: number): Stencil[] {
  const gain = 1 / Math.sqrt(1 - correlation ** 2);
  return byAge.map((stencil, a) =>
    a === 0 ? stencil : combine([gain, stencil], [-gain * correlation, byAge[a - 1]]),
  );
}

/**
 * The rows of D₂ for one year: at each age, the year's change less what the year before carries
 * on. With the paper's settings that is the second difference of equation 5.
 */
function bends({ settings, profile }: Problem, stride: number): Stencil[] {
  const { ageCarry, cohortCarry, ageSmoothing, ageScaling } = settings;
  const change = (a: number, yearsBack: number): Stencil => {
    const scale = Math.max(SMALLEST_AGE_SCALE, profile[a] ** ageScaling);
    const offset = a - yearsBack * stride;
    return new Map([
      [offset, 1 / scale],
      [offset - stride, -1 / scale],
    ]);
  };
  const surprises = Array.from(profile, (_, a) =>
    combine(
      [1, change(a, 0)],
      [-ageCarry, change(a, 1)],
      [-cohortCarry, change(Math.max(0, a - 1), 1)],
    ),
  );
  // Twice, so that the bends are smooth over age and not only alike.
  return whiten(whiten(surprises, ageSmoothing), ageSmoothing);
}

/** The layout of a problem's unknowns over some years. */
export function layoutOf({ ages, settings }: Problem, span: Span): Layout {
  return { ...span, ages, stride: settings.shock === 0 ? ages : ages + 1 };
}

/**
 * The banded part of the prior's precision: w₁Q₁ + w₂Q₂ of equation 8, the diagonal of the line
 * prior, and the precision of the period shocks.
 */
export function priorPrecision(
  problem: Problem,
  weights: Required<LexisWeights>,
  layout: Layout,
): BandedMatrix {
  const { years, ages, stride, startPrecision = 0 } = layout;
  const precision = new BandedMatrix(years * stride, 2 * stride + 3);
  for (let a = 0; a < ages; a++) {
    precision.add(a, a, startPrecision);
    precision.add(stride + a, stride + a, startPrecision);
  }
  for (const stencil of bends(problem, stride)) {
    const coefficients = [...stencil.values()];
    const indices = [...stencil.keys()].map((offset) => offset + 2 * stride);
    for (let t = 2; t < years; t++) {
      precision.addOuter(indices, coefficients, weights.trendWeight);
      for (let i = 0; i < indices.length; i++) indices[i] += stride;
    }
  }
  if (weights.shapeWeight > 0) addShapePenalty(precision, problem, weights.shapeWeight, layout);
  for (let t = 0; weights.lineWeight > 0 && t < years; t++) {
    problem.variances.forEach((variance, a) =>
      precision.add(t * stride + a, t * stride + a, weights.lineWeight / variance),
    );
  }
  if (stride > ages) {
    const weight = weights.shock ** -2;
    precision.add(stride - 1, stride - 1, weight);
    for (let i = 2 * stride - 1; i < precision.size; i += stride) {
      precision.addOuter([i, i - stride], [1, -problem.settings.shockPersistence], weight);
    }
  }
  return precision;
}

/** Adds w₂Q₂ (equation 6): in each year, the projector off the singular vectors or the tangent. */
function addShapePenalty(
  precision: BandedMatrix,
  { basis, parametric }: Problem,
  weight: number,
  { years, ages, stride }: Layout,
): void {
  const bases = parametric?.bases ?? [basis];
  for (let t = 0; t < years; t++) {
    const vectors = bases[Math.min(t, bases.length - 1)];
    for (let a = 0; a < ages; a++) {
      for (let b = 0; b <= a; b++) {
        let entry = a === b ? 1 : 0;
        for (const vector of vectors) entry -= vector[a] * vector[b];
        precision.add(t * stride + a, t * stride + b, weight * entry);
      }
    }
  }
}

/** Adds V′V/σ² to a precision, and returns V′f/σ². A missing cell adds nothing to either. */
export function addObservations(
  precision: BandedMatrix,
  { values, profile }: Problem,
  noise: number,
  { ages, stride }: Layout,
): Float64Array {
  const weight = noise ** -2;
  const pull = new Float64Array(precision.size);
  values.forEach((value, cell) => {
    if (Number.isNaN(value)) return;
    const a = cell % ages;
    const yearStart = ((cell - a) / ages) * stride;
    precision.add(yearStart + a, yearStart + a, weight);
    pull[yearStart + a] += weight * value;
    if (stride === ages) return;
    precision.add(yearStart + ages, yearStart + a, weight * profile[a]);
    precision.add(yearStart + ages, yearStart + ages, weight * profile[a] ** 2);
    pull[yearStart + ages] += weight * value * profile[a];
  });
  return pull;
}
