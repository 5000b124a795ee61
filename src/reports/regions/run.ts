// What the files, the report and the console share of a regional forecast.
import { distinct } from '../../charts/figure.js';
import { inProse } from '../../charts/text.js';
import { InputError } from '../../core/errors.js';
import { formatValue } from '../../core/table.js';
import { observedBirths } from '../../demography/births/observed.js';
import { SUMMARY_COLUMNS, type Estimate } from '../../demography/estimate.js';
import { estimateOf, keptOf, type ForecastSummary } from '../../demography/forecast-summary.js';
import { MAIN_AGES } from '../../demography/measures.js';
import type { Series } from '../../demography/series.js';
import type { Surface } from '../../demography/surface.js';
import { shareCovered, yearOutcomes, type Outcome } from '../../evaluation/score.js';
import type { Fit } from '../../models/framework/fit.js';
import { RegionalForecast } from '../../models/regions/index.js';
import { mean } from '../../numerics/vectors.js';
import { numberFinding } from '../births/findings.js';
import { findingsOf, keyYears, meanError } from '../forecast/findings.js';
import { warningsOf, type Invocation } from '../forecast/run.js';

/** More warnings about single regions' data than this are left to `run.json`. */
const MOST_WARNINGS = 3;

/** Options of {@link regionFiles} and `exportRegions`. */
export interface RegionExportOptions {
  /** The fit of the whole. It adds the model's settings and notes. */
  fit?: Fit;
  /** The whole and the regions with their years after the jump-off, to draw and to score against. */
  heldOut?: readonly Surface[];
  /** Whether to give the births. By default they are given if they were forecast. */
  births?: boolean;
}

/** One population's forecast of a measure, and what then happened. */
export interface Track {
  estimate: Estimate;
  heldOut?: Series;
  outcomes: Outcome[];
}

/** The whole or a region. */
export interface Population {
  summary: ForecastSummary;
  observed: Surface;
  tfr: Track;
  births?: Track;
  /** The errors of its held-out rates at the main ages, and whether each 80% interval held. */
  cells: { error: number; covered: boolean }[];
}

/** A regional forecast, with what its outputs say. */
export interface RegionsRun extends Pick<RegionExportOptions, 'fit'> {
  forecast: RegionalForecast;
  invocation?: Invocation;
  /** The whole, and then the regions. */
  populations: Population[];
  /** The year in which the regions are compared. */
  year: number;
  findings: string[];
  notes: string[];
  warnings: string[];
}

function trackOf(estimate: Estimate, heldOut?: Series): Track {
  return { estimate, heldOut, outcomes: heldOut ? yearOutcomes(estimate, heldOut) : [] };
}

/** An estimate that keeps only its quantiles, since hundreds of regions' draws would fill the memory. */
function withoutDraws(estimate: Estimate): Estimate {
  return estimateOf(keptOf(estimate), estimate.observed!);
}

function heldOutCells(
  { years, observed, data }: ForecastSummary,
  truth: Surface,
): Population['cells'] {
  const { ages } = observed;
  return years.flatMap((year, row) =>
    ages.flatMap((age, column) => {
      if (age < MAIN_AGES.first || age > MAIN_AGES.last || !truth.has(year, age)) return [];
      const start = (row * ages.length + column) * (SUMMARY_COLUMNS.length + 1);
      const [point, low, high] = (['mean', 'q10', 'q90'] as const).map(
        (name) => data.rates[start + SUMMARY_COLUMNS.indexOf(name)] - truth.rate(year, age),
      );
      return { error: point, covered: low <= 0 && high >= 0 };
    }),
  );
}

/** The root mean square error of a population's held-out rates, if it has any. */
export function rateRmse({ cells }: Pick<Population, 'cells'>): number | undefined {
  return cells.length > 0 ? Math.sqrt(mean(cells.map(({ error }) => error ** 2))) : undefined;
}

function regionFindings(regions: readonly Population[], year: number): string[] {
  const tfrs = regions
    .map(({ tfr, observed }) => ({ value: tfr.estimate.at(year).mean, name: observed.name }))
    .sort((a, b) => a.value - b.value)
    .map(({ value, name }) => `${value.toFixed(2)} in ${name}`);
  const last = regions[0].observed.lastYear;
  const falls = regions.flatMap(({ births }) => {
    const past = births?.estimate.observed;
    return past?.index.includes(last) ? births!.estimate.at(year).mean < past.at(last) : [];
  });
  const share = (value: number): string => `${Math.round(100 * value)}%`;
  const cells = regions.flatMap((region) => region.cells);
  const measures = (['tfr', 'births'] as const).flatMap((key) => {
    const outcomes = regions.flatMap((region) => region[key]?.outcomes ?? []);
    if (outcomes.length === 0) return [];
    const name = key === 'tfr' ? 'total fertility rates' : 'yearly births';
    return ` Their ${name} were out by ${meanError(outcomes)!.toFixed(key === 'tfr' ? 3 : 0)} on average, with ${share(shareCovered(outcomes, 0.8))} inside.`;
  });
  return [
    `In ${year}, the regions' total fertility rates are forecast to run from ${tfrs[0]} to ${tfrs.at(-1)}.`,
    falls.length > 0 &&
      `The point forecast has fewer births in ${year} than in ${last} for ${falls.filter(Boolean).length} of ${falls.length} regions.`,
    cells.length > 0 &&
      `In the held-out years, the regions' rates at ages ${MAIN_AGES.first}–${MAIN_AGES.last} had a root mean square error of ${formatValue(rateRmse({ cells }))}, and ${share(mean(cells.map(({ covered }) => +covered)))} fell inside their 80% intervals.${measures.join('')}`,
  ].filter((finding) => finding !== false);
}

function sourceWarnings(regions: readonly Population[]): string[] {
  const warned = regions.filter(({ observed }) => observed.source.warnings?.length);
  const all = distinct(warned.flatMap(({ observed }) => observed.source.warnings!));
  if (all.length <= MOST_WARNINGS) return all;
  const names = inProse(warned.map(({ observed }) => observed.name));
  return [all[0], `There are warnings about the data of ${names}. run.json gives them all.`];
}

/** Works out what the outputs say. `caller` is the function that a user gave the forecast to. */
export function regionsRun(
  caller: string,
  forecast: RegionalForecast,
  options: RegionExportOptions,
  invocation?: Invocation,
): RegionsRun {
  if (!(forecast instanceof RegionalForecast)) {
    throw new InputError(`${caller} takes the result of "await forecastRegions(…)" first.`);
  }
  const { fit, heldOut = [], births = forecast.hasBirths } = options;
  const populations = [forecast.whole, ...forecast.regions].map((summary): Population => {
    const { observed, population } = summary;
    const truth = heldOut
      .find((each) => each.population === population)
      ?.withAges(observed.firstAge, observed.lastAge);
    return {
      summary,
      observed,
      tfr: trackOf(summary.tfr(), truth?.tfr()),
      births: births
        ? trackOf(withoutDraws(forecast.births(population)), truth && observedBirths(truth))
        : undefined,
      cells: truth ? heldOutCells(summary, truth) : [],
    };
  });
  const [whole, ...regions] = populations;
  const [year] = keyYears(whole.tfr.estimate);
  const ofWhole = [
    ...findingsOf(whole.summary, whole.tfr.outcomes),
    ...(whole.births ? [numberFinding(whole.births.estimate, !!whole.observed.births)] : []),
  ];
  return {
    ...{ forecast, fit, invocation, populations, year },
    findings: [
      ...regionFindings(regions, year),
      ...ofWhole.map((finding) => `${whole.observed.name}: ${finding}`),
    ],
    notes: [...whole.summary.notes, ...forecast.notes],
    warnings: distinct([
      ...warningsOf(whole.summary),
      ...(births ? forecast.warnings : []),
      ...sourceWarnings(regions),
    ]),
  };
}
