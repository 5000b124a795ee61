// Draws the rates around a draw of the TFR. At horizon h and age a, √rate errs by spread(a) times
// size(h) × z(h, a) + λ(a) × the error of log TFR, where z is a Student-t surface that is linear
// between knots of age. The schedule is scaled to the drawn TFR, and sampling noise comes on top.
import type { Random } from '../../../numerics/random.js';
import { dot } from '../../../numerics/vectors.js';
import { studentScale } from '../../../statistics/distributions/student-t.js';
import { DEGREES_OF_FREEDOM, HORIZONS, type PatternErrors } from '../parameters.js';
import { DIMENSION, recorded, sizeTerms, spreadOf, traitsOf } from './error-terms.js';
import type { History } from './history.js';
import { BETWEEN_KNOTS, KNOT_COUNT } from './knots.js';
import { lowShareOf, shareOfRun } from './path.js';
import { tfrOf } from './predictors.js';
import { AGE_COUNT, type Schedule } from './schedules.js';
import { delayOf, slopesAt, surprisesAt } from './with-level.js';

/** The correlation between the errors of one run of ten years and those of the next. */
const PERSISTENCE = 0.7;
/** The ages that share one error of sampling, where the rates were split from groups. */
const GROUP_WIDTH = 5;
/** The factor on the errors after the tenth year: a shift in timing goes on for longer than the past suggests. */
const LATER_WIDTH = 1.5;
/**
 * A lasting surprise in the TFR tilts the schedule as λ says, and by this share of that again.
 * Without it, the back-tests find the intervals of cohorts too wide.
 */
const EXTRA_TILT = 1.1;

const KNOT_BELOW = Uint8Array.from(BETWEEN_KNOTS, ({ knot }) => knot);
const SHARE_ABOVE = Float64Array.from(BETWEEN_KNOTS, ({ share }) => share);

/** What the size of the pattern's errors depends on. */
export function patternTraitsOf(history: History): number[] {
  return [...traitsOf(history), lowShareOf(history.roots[history.roots.length - 1])];
}

/** Draws whole surfaces of rates around one population's forecast. */
export class SurfaceSampler {
  private readonly sizes: number[];
  private readonly spreads: Schedule[];
  private readonly slopes: number[][][];
  private readonly logTfrs: number[];
  private readonly z = new Float64Array(DIMENSION);
  private readonly knots = new Float64Array(KNOT_COUNT);
  private readonly schedule = new Float64Array(AGE_COUNT);

  /** @param isSplit - Whether the population records its births by five-year groups. */
  constructor(
    private readonly errors: PatternErrors,
    private readonly history: History,
    private readonly path: readonly Schedule[],
    private readonly isSplit: boolean,
  ) {
    const terms = sizeTerms(patternTraitsOf(history), errors.traitRanges);
    this.sizes = errors.sizes.map((coefficients) => Math.exp(dot(coefficients, terms)));
    this.spreads = path.map((roots) => spreadOf(history.roots[history.roots.length - 1], roots));
    this.slopes = path.map((roots) => {
      const low = lowShareOf(roots);
      const [latest, mean] = slopesAt(errors.withLevel, low, delayOf(roots));
      return [latest, mean.map((slope, k) => slope + low * EXTRA_TILT * (slope + latest[k]))];
    });
    this.logTfrs = path.map((roots) => Math.log(tfrOf(roots)));
  }

  /** Fills `rates` with one draw, age by age within each year. Each ten years add a new z. */
  draw(rates: Float64Array, logTfrs: Float64Array, random: Random): void {
    const { path, sizes, z, knots, schedule } = this;
    const turbulence = studentScale(DEGREES_OF_FREEDOM, random);
    const before = new Float64Array(KNOT_COUNT);
    const levelErrors = logTfrs.map((logTfr, year) => logTfr - this.logTfrs[year]);
    for (let start = 0; start < path.length; start += HORIZONS) {
      this.renewSurface(start === 0 ? 0 : PERSISTENCE, random);
      const scale = turbulence * shareOfRun(start / HORIZONS) * (start > 0 ? LATER_WIDTH : 1);
      for (let h = 0; h < HORIZONS && start + h < path.length; h++) {
        const year = start + h;
        const surprises = surprisesAt(levelErrors, year);
        const slopes = this.slopes[year];
        for (let k = 0; k < KNOT_COUNT; k++) {
          const own = before[k] + scale * sizes[h] * z[h * KNOT_COUNT + k];
          if (h === HORIZONS - 1) before[k] = own;
          knots[k] = own + slopes[0][k] * surprises[0] + slopes[1][k] * surprises[1];
        }
        this.record(schedule, this.fill(schedule, year, logTfrs[year]), random);
        rates.set(schedule, year * AGE_COUNT);
      }
    }
  }

  /** Draws the next z, which keeps the share `kept` of the last. */
  private renewSurface(kept: number, random: Random): void {
    const { z } = this;
    const { length } = z;
    for (let i = 0; i < length; i++) z[i] *= kept;
    for (const component of this.errors.components) {
      const score = Math.sqrt(1 - kept * kept) * random.normal();
      for (let i = 0; i < length; i++) z[i] += score * component[i];
    }
  }

  /** Fills one year's √rate from the errors at the knots, and gives the factor that brings it to its TFR. */
  private fill(roots: Float64Array, year: number, logTfr: number): number {
    const { knots } = this;
    const centre = this.path[year];
    const spread = this.spreads[year];
    let tfr = 0;
    for (let i = 0; i < centre.length; i++) {
      const below = knots[KNOT_BELOW[i]];
      const error = below + SHARE_ABOVE[i] * (knots[KNOT_BELOW[i] + 1] - below);
      const root = centre[i] + spread[i] * error;
      roots[i] = root > 0 ? root : 0;
      tfr += roots[i] * roots[i];
    }
    return tfr > 0 ? Math.sqrt(Math.exp(logTfr) / tfr) : 0;
  }

  /** Turns one year's √rate, times `factor`, into the rates that the population would record. */
  private record(schedule: Float64Array, factor: number, random: Random): void {
    const { noise } = this.history;
    if (!this.isSplit) {
      for (let i = 0; i < AGE_COUNT; i++)
        schedule[i] = recorded(factor * schedule[i], noise, random);
      return;
    }
    // The groups begin at ages 10, 15, 20, …, and the schedule at 12.
    for (let end = 3, i = 0; i < AGE_COUNT; end = Math.min(AGE_COUNT, end + GROUP_WIDTH)) {
      let total = 0;
      for (let j = i; j < end; j++) total += schedule[j] * schedule[j];
      const ratio = total > 0 ? recorded(factor * Math.sqrt(total), noise, random) / total : 0;
      for (; i < end; i++) schedule[i] *= schedule[i] * ratio;
    }
  }
}
