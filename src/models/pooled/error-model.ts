// The error of √rate at horizon h and age a is size(h) × spread(a) × z(h, a). The size depends on
// the population's traits, the spread on its schedule, and z is a Student-t surface that is linear
// between knots of age. The sampling noise of births comes on top.
import type { BandedCholesky } from '../../numerics/banded.js';
import { factorFromRows } from '../../numerics/dense.js';
import type { Random } from '../../numerics/random.js';
import { dot, mean, range } from '../../numerics/vectors.js';
import { studentScale } from '../../statistics/distributions/student-t.js';
import { HORIZONS, type PooledErrorModel } from './parameters.js';
import { meanAgeOfRoots, shareOfRun, smoothed, type History } from './predictors.js';
import {
  AGE_COUNT,
  FIRST_AGE,
  mainAges,
  meanSquare,
  scheduleOf,
  type Schedule,
} from './schedules.js';

/** ν of the Student-t: calm decades are usual, and upheavals happen. */
export const DEGREES_OF_FREEDOM = 5;

const KNOTS = [12, 16, 19, 22, 25, 28, 31, 34, 37, 40, 44, 55];
export const KNOT_COUNT = KNOTS.length;
/** The values in one surface z: knot by knot within each horizon. */
export const DIMENSION = HORIZONS * KNOT_COUNT;

/** For each age, the knot below it and its share of the way to the next. */
export const BETWEEN_KNOTS = range(FIRST_AGE, FIRST_AGE + AGE_COUNT - 1).map((age) => {
  const knot =
    Math.max(
      1,
      KNOTS.findIndex((at) => at >= age),
    ) - 1;
  return { knot, share: (age - KNOTS[knot]) / (KNOTS[knot + 1] - KNOTS[knot]) };
});

/** The correlation between the errors of one run of ten years and those of the next. */
const PERSISTENCE = 0.5;
/** A usual volatility, and the noise at which half of it is lost in denoising and so is put back. */
const HIDDEN_VOLATILITY = { usual: 0.006, noise: 0.01 };
/** Below this many expected births, a cell's noise is drawn as Poisson and not as normal. */
const FEW_BIRTHS = 5;

/** What the size of a population's errors depends on: volatility, noise and the mean age. */
export function traitsOf({ roots, noise }: History): number[] {
  const turns = roots.slice(2).map((schedule, t) => {
    const turn = scheduleOf((i) => schedule[i] - 2 * roots[t + 1][i] + roots[t][i]);
    return meanSquare(mainAges(smoothed(turn)));
  });
  const meanAge = meanAgeOfRoots(roots[roots.length - 1]);
  const hidden = noise ** 2 / (noise ** 2 + HIDDEN_VOLATILITY.noise ** 2);
  const volatility = Math.sqrt(mean(turns) + hidden * HIDDEN_VOLATILITY.usual ** 2);
  return [volatility + 1e-6, noise + 1e-6, meanAge].map(Math.log);
}

/** The terms of the log size. Traits beyond the ranges that were seen count as at their ends. */
export function sizeTerms(traits: readonly number[], ranges: [number, number][]): number[] {
  return [1, ...ranges.map(([low, high], i) => Math.min(high, Math.max(low, traits[i])))];
}

/** How the errors spread over age: they are larger where there are more births. */
export function spreadOf(now: Schedule, forecast: Schedule): Schedule {
  return scheduleOf((i) => ((now[i] + forecast[i]) / 2 + 0.02) ** 0.75);
}

/** A rate as a population would record it, if the sd of its noise in √rate is `noise`. */
function recorded(root: number, noise: number, random: Random): number {
  const oneBirth = 4 * noise * noise;
  const rate = root * root;
  if (rate < FEW_BIRTHS * oneBirth) return oneBirth * random.poisson(rate / oneBirth);
  return Math.max(0, rate + 2 * noise * root * random.normal());
}

/** Draws whole surfaces of rates around one population's forecast. */
export class SurfaceSampler {
  private readonly factor: BandedCholesky;
  private readonly sizes: number[];
  private readonly spreads: Schedule[];

  constructor(
    errors: PooledErrorModel,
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
