// Parametric schedules, which the shape prior can take in place of the singular vectors. The square
// root of a curve of either family is in that family too, so they serve both scales.
import { jacobian } from '../../numerics/derivatives.js';
import { leastSquares } from '../../numerics/optimise.js';
import { dot, range } from '../../numerics/vectors.js';
import type { LexisMapSettings } from './settings.js';

/** A curve's modal age, and then its width or widths in years. Its height is free. */
export type CurveShape = readonly number[];

type FamilyName = Exclude<Required<LexisMapSettings>['shapes'], 'singular'>;

interface Family {
  start: CurveShape;
  /** The log of the curve at an exact age, where its peak is 1. */
  logHeight(age: number, shape: ArrayLike<number>): number;
}

const FAMILIES: Record<FamilyName, Family> = {
  gamma: {
    start: [28, 7],
    logHeight: (age, shape) =>
      (shape[0] / shape[1]) ** 2 * (Math.log(age / shape[0]) + 1 - age / shape[0]),
  },
  'split-normal': {
    start: [28, 7, 7],
    logHeight: (age, shape) => -0.5 * ((age - shape[0]) / shape[age < shape[0] ? 1 : 2]) ** 2,
  },
};

const BOUNDS = { lower: [15, 2, 2], upper: [45, 20, 20] };
/** A direction this much shorter than the curve is rounding error, as where no age lies below the mode. */
const NEGLIGIBLE = 1e-7;

/** A vector less its projection on some orthonormal ones. */
function outside(vector: ArrayLike<number>, basis: readonly Float64Array[]): Float64Array {
  const rest = Float64Array.from(vector);
  for (const direction of basis) {
    const score = dot(rest, direction);
    direction.forEach((value, a) => (rest[a] -= score * value));
  }
  return rest;
}

/** One family's curves over the ages of a surface. */
export class CurveFamily {
  private readonly family: Family;
  private readonly midAges: number[];

  constructor(name: FamilyName, firstAge: number, ages: number) {
    this.family = FAMILIES[name];
    this.midAges = range(firstAge, firstAge + ages - 1).map((age) => age + 0.5);
  }

  /** The shape of the curve that is nearest to a schedule, by least squares. */
  nearest(schedule: ArrayLike<number>, start: CurveShape = this.family.start): CurveShape {
    const residuals = (shape: Float64Array): Float64Array =>
      outside(schedule, [this.unitCurve(shape)]);
    return [...leastSquares(residuals, start, BOUNDS).x];
  }

  /** Orthonormal vectors that span a curve and its derivatives: the family, to first order. */
  tangent(shape: CurveShape): Float64Array[] {
    const basis = [this.unitCurve(shape)];
    for (const slope of jacobian((at) => this.unitCurve(at), Float64Array.from(shape))) {
      const rest = outside(slope, basis);
      const length = Math.sqrt(dot(rest, rest));
      if (length > NEGLIGIBLE) basis.push(rest.map((value) => value / length));
    }
    return basis;
  }

  private unitCurve(shape: ArrayLike<number>): Float64Array {
    const curve = new Float64Array(this.midAges.length);
    this.midAges.forEach((age, a) => (curve[a] = Math.exp(this.family.logHeight(age, shape))));
    const length = Math.sqrt(dot(curve, curve));
    return curve.map((value) => value / length);
  }
}
