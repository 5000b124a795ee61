import { InputError } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import { Random, STREAMS } from '../../numerics/random.js';
import type { Forecast } from '../forecast.js';
import { BirthsForecast } from './births-forecast.js';
import { knownWomen, ownWomen } from './known-women.js';
import { pastMothers } from './past.js';
import { Projection } from './projection.js';
import { remarksOn } from './remarks.js';
import { Women } from './women.js';

/** Options of {@link forecastBirths}. */
export interface BirthsOptions {
  /**
   * Past women, projected women or both. Those of the forecast's years are used as they are. By
   * default, the source's own up to the jump-off.
   */
  women?: Women;
  /** The seed of the errors with which women are carried forward. Default 1. */
  seed?: number;
}

function requireCountable({ observed, shape }: Forecast, women: unknown): void {
  if (observed.source.tfrOnly) {
    throw new InputError(
      `${observed.source.name} has only the TFRs of ${observed.name}, and births need rates by age: give a source that has them.`,
    );
  }
  if (shape === 'VH') {
    throw new InputError(
      `The cells of ${observed.source.name} are VH and span two years, so they give no year's births: give a source by calendar year, with ${option('shape', 'RR')}.`,
    );
  }
  if (women !== undefined && !(women instanceof Women)) {
    throw new InputError(
      'The option `women` is not a table of women: give what `await loadWomen(path)` or `await readWomen(bytes)` returns.',
    );
  }
}

/**
 * The number of births that a forecast's rates give, with intervals. After the last year that has
 * women, cohorts are carried forward, and each draw's daughters become its mothers.
 *
 * @example
 * ```ts
 * const births = forecastBirths(forecast);
 * births.byYear().interval(2035, 0.8);
 * forecastBirths(forecast, { women: await loadWomen('projection.xlsx') });
 * ```
 */
export function forecastBirths(forecast: Forecast, options: BirthsOptions = {}): BirthsForecast {
  const { women, seed = 1 } = options;
  const { observed, draws, point, years } = forecast;
  requireCountable(forecast, women);
  const { normal } = new Random(seed, STREAMS.women);
  const own = ownWomen(observed);
  const known = knownWomen(forecast, own, women);
  const past = pastMothers(observed, known, own);
  const projection = new Projection(forecast, known, past);
  let womenDraws: Float64Array | undefined;
  if (known.lastYear < years.at(-1)!) {
    womenDraws = new Float64Array(draws.length);
    for (let start = 0; start < draws.length; start += point.length) {
      const end = start + point.length;
      projection.follow(draws.subarray(start, end), womenDraws.subarray(start, end), normal);
    }
  }
  const womenPoint = new Float64Array(point.length);
  projection.follow(point, womenPoint, () => 0);
  const isMarked = women?.source.simulated && !observed.source.simulated;
  const label = isMarked ? `${observed.label} (simulated women)` : observed.label;
  const remarks = remarksOn(forecast, known, projection, women);
  return new BirthsForecast({ forecast, label, past, womenPoint, womenDraws, ...remarks });
}
