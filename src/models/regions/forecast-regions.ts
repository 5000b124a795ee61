import { InputError } from '../../core/errors.js';
import { serialExecutor, type WorkOptions } from '../../core/executor.js';
import { checkOptions, WORK_RULES } from '../../core/options.js';
import { withWork } from '../../core/work.js';
import type { Women } from '../../demography/births/index.js';
import { Forecast } from '../../demography/forecast.js';
import { ForecastSummary } from '../../demography/forecast-summary.js';
import { requireAges, type Surface } from '../../demography/surface.js';
import { range, sum } from '../../numerics/vectors.js';
import { FORECAST_RULES } from '../framework/fit.js';
import { emptyTally, Sampler, type Plan, type Region, type Tally } from './draws.js';
import { checkedRegions, haveCounts } from './grid.js';
import { COMPARED_YEARS, ownCourses } from './own-course.js';
import { RatioPath } from './ratio-path.js';
import { fitRatios, WINDOW } from './ratios.js';
import { RegionalForecast, together } from './regional-forecast.js';
import { summariseRegions, tallyRegions, type KeptRegion } from './tasks.js';
import { partsOf } from './whole.js';
import { projectWomen, womenFor } from './women.js';

/**
 * The regions are drawn in this many batches on any number of threads, so that their sums are the
 * same.
 */
const BATCHES = 4;
/** Fewer rates than this are drawn before threads could start. */
const FEWEST_RATES_FOR_THREADS = 1e7;

/** Options of {@link forecastRegions}. */
export interface RegionsOptions extends WorkOptions {
  /** The seed of the regions' draws, and of the women's. Default 1. */
  seed?: number;
  /**
   * Past or projected women, one table for each region. Those of the forecast's years are used as
   * they are.
   */
  women?: readonly Women[];
  /** Whether the summaries keep the rates by five-year age group too. Default false. */
  ageGroups?: boolean;
  /**
   * The populations that `pooled` learns from, where it forecasts each region from an early
   * jump-off. By default, the data folder's.
   */
  reference?: readonly Surface[];
}

/** A region without the later years and the other ages that the whole's model did not see. */
function seenLike(whole: Surface, region: Surface): Surface {
  const goesOn = region.firstYear <= whole.lastYear && region.jumpOff > whole.jumpOff;
  return (goesOn ? region.until(whole.jumpOff) : region).withAges(whole.firstAge, whole.lastAge);
}

function notesOn(whole: Surface, past: Surface, addsUp: boolean, hasBirths: boolean): string[] {
  const { name, source } = whole;
  const first = Math.max(past.firstYear, past.lastYear - WINDOW + 1);
  return [
    ...(source.notes ?? []).filter((note) => note.startsWith(`${name} is the `)),
    `A region's rate is that of ${name} times a ratio that is smooth over age and drifts slowly. The ratios are learnt from ${first}–${past.lastYear}. A region with few births is shrunk towards the others. Where the forecast of a region alone by pooled differs from this by more than chance, the ratio moves towards that forecast.`,
    addsUp
      ? `In every draw the regions' births add up to those of ${name}. Intervals include the chance in a small number of births.`
      : `The regions' rates are not made to add up to those of ${name}, which takes counts by calendar year. Intervals include the noise that each region's rates have had.`,
    ...(hasBirths
      ? [
          "Where a region's women are not given, they are carried forward by its own cohorts' changes, with errors, and scaled to those of the whole.",
        ]
      : []),
  ];
}

/** A list in at most `count` runs of about one length. */
function inBatches<Item>(items: readonly Item[], count: number): Item[][] {
  const size = Math.ceil(items.length / count);
  return range(0, Math.ceil(items.length / size) - 1).map((i) =>
    items.slice(i * size, (i + 1) * size),
  );
}

/** Both passes over the regions' draws. It gives the tally, and what is kept of each region. */
async function drawAll(
  plan: Plan,
  regions: readonly Region[],
  options: RegionsOptions,
): Promise<{ tally: Tally; kept: KeptRegion[] }> {
  const isSmall = regions.length * plan.rates.draws.length < FEWEST_RATES_FOR_THREADS;
  const work = { ...options, executor: options.executor ?? (isSmall ? serialExecutor : undefined) };
  const batches = inBatches(regions, isSmall ? 1 : BATCHES).map((batch) => ({
    plan,
    regions: batch,
  }));
  const tally = emptyTally(plan);
  if (plan.women) {
    const label = `Adding up ${regions.length} regions`;
    const tallies = await withWork(label, work, ({ map }) => map(tallyRegions, batches));
    for (const { births, shares } of tallies) {
      births.forEach((count, cell) => (tally.births[cell] += count));
      shares.forEach((share, cell) => (tally.shares[cell] += share));
    }
  }
  const inputs = batches.map((batch) => ({ ...batch, tally, ageGroups: options.ageGroups }));
  const label = `Forecasting ${regions.length} regions`;
  const kept = await withWork(label, work, ({ map }) => map(summariseRegions, inputs));
  return { tally, kept: kept.flat() };
}

/**
 * Forecasts the parts of a whole from any forecast of that whole, by a hierarchical model of their
 * ratios to it. With counts, their births add up to the whole's in every draw. The regions may
 * include the whole itself, and years after its jump-off: neither is used.
 *
 * @example
 * ```ts
 * const whole = (await pooled().fit(wholeOf(regions))).forecast();
 * const parts = await forecastRegions(whole, regions);
 * parts.births('Jeju').interval(2035, 0.8);
 * ```
 */
export async function forecastRegions(
  whole: Forecast,
  regions: readonly Surface[],
  options: RegionsOptions = {},
): Promise<RegionalForecast> {
  if (!(whole instanceof Forecast)) {
    throw new InputError("forecastRegions takes the whole's forecast first: pass fit.forecast().");
  }
  checkOptions(options, { ...WORK_RULES, seed: FORECAST_RULES.seed });
  const { seed = 1, ageGroups } = options;
  const { observed, years, ages, model } = whole;
  requireAges(observed);
  const seen = checkedRegions(regions).map((region) => seenLike(observed, region));
  const [past, ...parts] = partsOf(observed, seen);
  if (past.ages.length < ages.length)
    return forecastRegions(whole.withAges(past.firstAge, past.lastAge), regions, options);
  const given = options.women && womenFor(parts, options.women);
  const addsUp = haveCounts([past, ...parts]) && past.shape !== 'VH';

  const fits = fitRatios(past, parts);
  const drifts = fits.map(({ fitted, noiseWomen }, i) => ({
    surface: parts[i],
    drifting: new RatioPath(fitted, ages).central(Math.max(COMPARED_YEARS, years.length)),
    women: noiseWomen,
  }));
  const courses = await ownCourses(past, drifts, options);
  const central = courses.map(({ factors }, i) =>
    whole.point.map((_, cell) => drifts[i].drifting[cell] * factors[cell]),
  );
  const projected =
    addsUp || given ? projectWomen(whole, past, parts, central, seed, given) : undefined;
  const meanRatio = whole.point.map((_, cell) =>
    addsUp ? sum(central.map((ratios, i) => ratios[cell] * projected!.shares[i].central[cell])) : 1,
  );
  const members = parts.map(({ population }, i): Region => ({
    ...fits[i],
    observed: seen.find((each) => each.population === population)!.toData(),
    ratios: central[i].map((ratio, cell) => ratio / meanRatio[cell]),
    factors: meanRatio.map((mean, cell) => courses[i].factors[cell] / mean),
    share: projected?.shares[i],
  }));
  const plan: Plan = {
    ...{ model, seed, addsUp },
    rates: { draws: whole.draws, point: whole.point },
    women: projected && { draws: projected.births.womenDraws, point: projected.births.womenPoint },
  };
  const { tally, kept } = await drawAll(plan, members, options);

  const order = regions
    .map(({ population }) => parts.findIndex((part) => part.population === population))
    .filter((i) => i >= 0);
  let sampler: Sampler | undefined;
  return new RegionalForecast({
    summaries: [
      whole.summary({ ageGroups }),
      ...order.map((i) => new ForecastSummary(kept[i].summary)),
    ],
    births: projected && [
      {
        ...together(kept.map(({ births }) => births!)),
        observed: projected.births.byYear().observed,
      },
      ...order.map((i) => ({ ...kept[i].births!, observed: projected.pastBirths[i] })),
    ],
    forecastAt(position) {
      if (position === 0) return whole;
      const room = new Float64Array(whole.draws.length);
      return (sampler ??= new Sampler(plan)).draw(members[order[position - 1]], tally, room)
        .forecast;
    },
    seed,
    notes: [...notesOn(observed, past, addsUp, !!projected), ...(projected?.births.notes ?? [])],
    warnings: projected?.births.warnings ?? [],
    assumptions: { ...fits[0].fitted.hyperparameters, addsUp },
  });
}
