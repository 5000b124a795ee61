// The draws of a fit that was saved in format 1. The error of √rate at horizon h and age a is
// size(h) × spread(a) × z(h, a), where z is a Student-t surface that is linear between knots of age.
import type { BandedCholesky } from '../../../numerics/banded.js';
import { factorFromRows } from '../../../numerics/dense.js';
import type { Random } from '../../../numerics/random.js';
import { dot } from '../../../numerics/vectors.js';
import { studentScale } from '../../../statistics/distributions/student-t.js';
import { DIMENSION, recorded, sizeTerms, spreadOf, traitsOf } from '../ages/error-terms.js';
import type { History } from '../ages/history.js';
import { BETWEEN_KNOTS, KNOT_COUNT } from '../ages/knots.js';
import { AGE_COUNT, type Schedule } from '../ages/schedules.js';
import { DEGREES_OF_FREEDOM, HORIZONS } from '../parameters.js';
import { shareOfRun } from './path.js';

/** The correlation between the errors of one run of ten years and those of the next. */
const PERSISTENCE = 0.5;

/** How large and how correlated the errors are. */
export interface ErrorModel {
  sizes: Float64Array[];
  traitRanges: [number, number][];
  /** The Cholesky factor of the errors' scatter over horizons and age knots, row by row. */
  factor: Float64Array;
}

/** Draws whole surfaces of rates around one population's forecast. */
export class SurfaceSampler {
  private readonly factor: BandedCholesky;
  private readonly sizes: number[];
  private readonly spreads: Schedule[];

  constructor(
    errors: ErrorModel,
    private readonly history: History,
    private readonly path: readonly Schedule[],
  ) {
    this.factor = factorFromRows(DIMENSION, errors.factor);
    const terms = sizeTerms(traitsOf(history), errors.traitRanges);
    this.sizes = errors.sizes.map((coefficients) => Math.exp(dot(coefficients, terms)));
    this.spreads = path.map((roots) => spreadOf(history.roots[history.roots.length - 1], roots));
  }

  /** Fills `rates` with one draw, age by age within each year. Each ten years add a new z. */
  draw(rates: Float64Array, random: Random): void {
    const { path, spreads, sizes } = this;
    const { noise } = this.history;
    const turbulence = studentScale(DEGREES_OF_FREEDOM, random);
    const knots = new Float64Array(KNOT_COUNT);
    let z: Float64Array | undefined;
    for (let start = 0; start < path.length; start += HORIZONS) {
      z = this.nextSurface(z, random);
      const scale = turbulence * shareOfRun(start / HORIZONS);
      const before = knots.slice();
      for (let h = 0; h < HORIZONS && start + h < path.length; h++) {
        const year = start + h;
        for (let k = 0; k < KNOT_COUNT; k++) {
          knots[k] = before[k] + scale * sizes[h] * z[h * KNOT_COUNT + k];
        }
        for (let i = 0; i < AGE_COUNT; i++) {
          const { knot, share } = BETWEEN_KNOTS[i];
          const error = spreads[year][i] * ((1 - share) * knots[knot] + share * knots[knot + 1]);
          rates[year * AGE_COUNT + i] = recorded(Math.max(0, path[year][i] + error), noise, random);
        }
      }
    }
  }

  private nextSurface(previous: Float64Array | undefined, random: Random): Float64Array {
    const fresh = this.factor.multiplyLower(random.normals(DIMENSION));
    if (!previous) return fresh;
    return fresh.map((z, i) => PERSISTENCE * previous[i] + Math.sqrt(1 - PERSISTENCE ** 2) * z);
  }
}
