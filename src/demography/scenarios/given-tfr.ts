import { InputError } from '../../core/errors.js';
import { host } from '../../core/host.js';
import { inTermsOf } from '../../core/option-names.js';
import { listed, quoted } from '../../core/text.js';
import { range, sum } from '../../numerics/vectors.js';
import { Forecast } from '../forecast.js';
import { agesInWords, hasWholeTfr, latestRates } from '../surface.js';
import { scaleTo } from './proportional.js';
import { FEWEST_DRAWS, regressionOn, type Regression } from './regression.js';

/** Total fertility rates by calendar year, such as `{ 2024: 0.75, 2040: 1.1 }`. */
export type TfrsByYear = Readonly<Record<number, number>>;

/** Options of {@link givenTfr}. */
export interface ScenarioOptions {
  /**
   * How far the age pattern responds as the draws say, from 0, which keeps each year's pattern, to
   * 1. Default 0.5, since the models overstate that response in back-tests.
   */
  ageResponse?: number;
  /** Called with each warning. By default they go to the console. */
  onWarning?: (warning: string) => void;
}

/** The records are 0.66 and 8.9, and the lowest in a region is about 0.3. */
const TFR_RANGE = [0.1, 12];
/** A forecast's assumptions hold each given TFR under this name and its year. */
const ASSUMPTION = 'givenTfr';
const OPENING = 'This is a scenario.';

/** The TFRs that a forecast was given. It is empty unless the forecast is a scenario. */
export function tfrsGiven({ assumptions }: Pick<Forecast, 'assumptions'>): TfrsByYear {
  return Object.fromEntries(
    Object.entries(assumptions)
      .filter(([name]) => name.startsWith(ASSUMPTION))
      .map(([name, tfr]) => [name.slice(ASSUMPTION.length), tfr as number]),
  );
}

/** Whether a forecast was given any TFR. */
export function isScenario(forecast: Pick<Forecast, 'assumptions'>): boolean {
  return Object.keys(tfrsGiven(forecast)).length > 0;
}

/** Throws unless TFRs can be given to a forecast that follows `lastYear` for `horizon` years. */
export function checkGivenTfrs(tfrs: TfrsByYear, lastYear: number, horizon: number): void {
  const entries = Object.entries(tfrs ?? {});
  if (entries.length === 0 || Array.isArray(tfrs)) {
    throw new InputError(`A scenario needs TFRs by year: pass, say, { ${lastYear + 1}: 1.5 }.`);
  }
  for (const [key, tfr] of entries) {
    const year = Number(key);
    if (!Number.isInteger(year)) {
      throw new InputError(
        `A TFR is given for ${quoted(key)}: name a year, such as ${lastYear + 1}.`,
      );
    }
    if (year <= lastYear) {
      const earlier = inTermsOf({ library: 'surface.until', command: '--jump-off' });
      throw new InputError(
        `A TFR is given for ${year}, which is past, since the data run to ${lastYear}: give a year from ${lastYear + 1}, or end the data earlier with ${earlier}.`,
      );
    }
    if (year > lastYear + horizon) {
      throw new InputError(
        `A TFR is given for ${year}, but the forecast ends in ${lastYear + horizon}: give an earlier year, or a horizon of ${year - lastYear}.`,
      );
    }
    if (typeof tfr !== 'number' || !(tfr >= TFR_RANGE[0] && tfr <= TFR_RANGE[1])) {
      throw new InputError(
        `The TFR given for ${year} is ${typeof tfr === 'number' ? tfr : quoted(String(tfr))}: give a number of children per woman, from ${TFR_RANGE.join(' to ')}.`,
      );
    }
  }
}

/** Why a scenario had to be scaled in proportion, if it had to. */
function doubtOf({ model, drawCount }: Forecast, regression?: Regression): string | undefined {
  if (regression?.share === 1) return undefined;
  const scaled = 'are scaled to them in proportion';
  if (regression) {
    return `The given TFRs lie far outside what ${model} forecasts. The rates follow the model for ${Math.round(100 * regression.share)}% of the way, and then ${scaled}.`;
  }
  const cause =
    drawCount < FEWEST_DRAWS
      ? `The forecast has fewer than ${FEWEST_DRAWS} draws`
      : `The draws of ${model} do not vary in the given years`;
  return `${cause}, so it cannot say how the ages respond to the given TFRs. The rates ${scaled}.`;
}

function noteOf({ observed }: Forecast, tfrs: TfrsByYear): string {
  const values = Object.entries(tfrs).map(([year, tfr]) => `${+tfr.toPrecision(5)} in ${year}`);
  const over = hasWholeTfr(observed) ? '' : ` over ${agesInWords(observed)}`;
  return `${OPENING} The TFR${over} is given as ${listed(values, 12)}. Every draw meets that, so the intervals hold only if it comes true.`;
}

/** The last observed rate at each age, or an even schedule if those are all zero. */
function latestSchedule({ observed }: Forecast): Float64Array {
  const rates = latestRates(observed);
  return sum(rates) > 0 ? rates : rates.fill(1 / rates.length);
}

/**
 * A scenario: the forecast, given that the TFR takes these values. Every draw meets them, and the
 * other years and the age pattern respond in the way that they do among the forecast's own draws.
 *
 * @example `givenTfr(fit.forecast(), { 2024: 0.75, 2040: 1.1 })`
 */
export function givenTfr(
  forecast: Forecast,
  tfrs: TfrsByYear,
  options: ScenarioOptions = {},
): Forecast {
  if (!(forecast instanceof Forecast)) {
    throw new InputError('givenTfr takes a forecast first: pass, say, fit.forecast().');
  }
  const { years, ages, drawCount, observed } = forecast;
  checkGivenTfrs(tfrs, observed.lastYear, years.length);
  const { ageResponse = 0.5 } = options;
  if (typeof ageResponse !== 'number' || !(ageResponse >= 0 && ageResponse <= 1)) {
    throw new InputError(`ageResponse is ${ageResponse}: give a share from 0 to 1.`);
  }
  const all = { ...tfrsGiven(forecast), ...tfrs };
  const given = Object.entries(all).map(([year, tfr]) => ({ row: Number(year) - years[0], tfr }));

  const [draws, point] = [forecast.draws.slice(), forecast.point.slice()];
  const surfaces = range(0, drawCount - 1).map((draw) =>
    draws.subarray(draw * point.length, (draw + 1) * point.length),
  );
  const regression = regressionOn(given, surfaces, ages.length);
  const standIn = latestSchedule(forecast);
  for (const surface of [...surfaces, point]) {
    regression?.move(surface, ageResponse);
    scaleTo(given, surface, standIn);
  }

  const doubt = doubtOf(forecast, regression);
  if (doubt) (options.onWarning ?? host.onWarning)(doubt);
  return forecast.withDraws({
    draws,
    point,
    warnings: forecast.warnings.concat(doubt ?? []),
    notes: [noteOf(forecast, all), ...forecast.notes.filter((note) => !note.startsWith(OPENING))],
    assumptions: {
      ...forecast.assumptions,
      ...Object.fromEntries(Object.entries(all).map(([year, tfr]) => [ASSUMPTION + year, tfr])),
    },
  });
}
