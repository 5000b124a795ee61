// Carries the log TFR forward, ten years at a time. Each run starts from where the last one ended,
// so a population passes from the transition to what follows it within a draw.
import type { BandedCholesky } from '../../../numerics/banded.js';
import { factorFromRows } from '../../../numerics/dense.js';
import { Random, MAX_SEED } from '../../../numerics/random.js';
import { range } from '../../../numerics/vectors.js';
import { studentScale } from '../../../statistics/distributions/student-t.js';
import { DEGREES_OF_FREEDOM, HORIZONS, type LevelParameters, type LongRun } from '../parameters.js';
import { pastDecline } from '../phase.js';
import { gapToNeighbours } from './examples.js';
import type { LevelHistory } from './history.js';
import { CENTRAL_PULL, drawPull, pulled } from './long-run.js';
import { applied, predictorsOf, sizeTermsOf, volatilityOf } from './predictors.js';

/** The decline slows within about this distance, in log TFR, of the long-run level. */
const LANDING = 0.25;
/** The sd of a draw's factor on the expected change, after the transition. */
const DOUBT = 0.8;
/** The sd of the error of the denoised log TFR at the jump-off, as a share of the noise. */
const START_ERROR = 0.7;
/**
 * After the transition, the factors on the learnt errors and on the expected change, in the first,
 * the second and all later runs. They were chosen in the back-tests. The first errors are narrowed,
 * since the drawn pull and doubt add to them, and real errors hardly grow after twenty years.
 */
const AFTER = [
  { error: 0.8, change: 1 },
  { error: 1.25, change: 0.5 },
  { error: 0.7, change: 0.5 },
];

/** What one path assumes. */
interface Outlook {
  /** The log of the long-run TFR. */
  longRun: number;
  pull: number;
  /** How much more of the expected change happens, after the transition. */
  excess: number;
  /** The error at the jump-off. */
  start: number;
  /** The standardised errors of one run, for a population that is `after` past the transition. */
  errors?: (run: number, after: number) => Float64Array;
}

/** How far the decline is over at a log TFR, given that it ends at the long-run level. */
function landed(logTfr: number, longRun: number): number {
  const height = Math.max(0, logTfr - longRun) / LANDING;
  return 1 - (1 - pastDecline(logTfr)) * (1 - Math.exp(-height * height));
}

/** What the regressions by age add up to. */
export interface LevelByAge {
  /** The change in log TFR in each of the first ten years. */
  changes: readonly number[];
  /** Their weight against the TFR's own regressions. */
  weight: number;
}

/** The future of one population's log TFR. */
export class LevelPaths {
  private readonly factor: BandedCholesky;
  private readonly volatility: number;
  private readonly neighbours: number;

  constructor(
    private readonly parameters: LevelParameters,
    private readonly history: LevelHistory,
    private readonly longRun: LongRun,
    private readonly horizon: number,
    private readonly byAge?: LevelByAge,
  ) {
    const { logTfrs, subregion } = history;
    this.factor = factorFromRows(HORIZONS, parameters.factor);
    this.volatility = volatilityOf(history);
    this.neighbours = gapToNeighbours(parameters.subregionLevels, subregion, logTfrs.at(-1)!);
  }

  /** The point forecast. */
  central(): Float64Array {
    return this.path({
      longRun: Math.log(this.longRun.tfr),
      pull: CENTRAL_PULL,
      excess: 0,
      start: 0,
    });
  }

  /**
   * A function that draws one path after another. `world` gives what all populations share: in the
   * same draw, they have the same pull and the same shock in each calendar year.
   */
  sampler(firstYear: number, world: Random, own: Random): () => Float64Array {
    const { shared } = this.parameters;
    const seed = world.integer(MAX_SEED);
    const years = Math.ceil(this.horizon / HORIZONS) * HORIZONS;
    const shocks = range(firstYear, firstYear + years - 1).map((year) => new Random(seed, year));
    const mixed = (share: number, common: Random): number =>
      Math.sqrt(share) * common.normal() + Math.sqrt(1 - share) * own.normal();
    return () => {
      const turbulence = studentScale(DEGREES_OF_FREEDOM, own);
      return this.path({
        longRun: Math.log(this.longRun.tfr) + this.longRun.spread * mixed(0.5, world),
        pull: drawPull(world),
        excess: DOUBT * mixed(shared.after, world),
        start: START_ERROR * this.history.noise * own.normal(),
        errors: (run, after) => {
          const share = after * shared.after + (1 - after) * shared.during;
          const news = new Float64Array(HORIZONS).map(
            (_, h) => turbulence * mixed(share, shocks[run * HORIZONS + h]),
          );
          return this.factor.multiplyLower(news);
        },
      });
    };
  }

  private path({ longRun, pull, excess, start, errors }: Outlook): Float64Array {
    const { coefficients, sizes } = this.parameters;
    const { logTfrs, subregion } = this.history;
    const known = logTfrs.length;
    const series = new Float64Array(known + this.horizon);
    for (let t = 0; t < known; t++) series[t] = logTfrs[t] + start;
    for (let run = 0, end = known; end < series.length; run++, end += HORIZONS) {
      const now = series[end - 1];
      const after = run === 0 ? pastDecline(now) : landed(now, longRun);
      const neighbours = this.neighbours * 0.5 ** run;
      const predictors = predictorsOf(series.subarray(0, end), subregion, neighbours, after);
      const sizeTerms = sizeTermsOf(now, this.volatility);
      const standard = errors?.(run, after);
      const factors = AFTER[Math.min(run, AFTER.length - 1)];
      const kept = 1 + after * (factors.change - 1);
      const width = 1 + after * (factors.error - 1);
      const byAge = run === 0 ? this.byAge : undefined;
      for (let h = 0; h < HORIZONS && end + h < series.length; h++) {
        let change = kept * applied(predictors, coefficients[h]);
        if (byAge) change += byAge.weight * (byAge.changes[h] - change);
        const reached = now + change;
        change += landed(reached, longRun) * pulled(longRun - reached, pull, h + 1);
        const error = standard ? standard[h] * width * Math.exp(applied(sizeTerms, sizes[h])) : 0;
        series[end + h] = now + change * (1 + after * excess) + error;
      }
    }
    return series.subarray(known);
  }
}
