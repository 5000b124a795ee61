import { InputError } from '../../core/errors.js';
import { option } from '../../core/option-names.js';
import { VERSION } from '../../core/version.js';
import type { Forecast } from '../../demography/forecast.js';
import type { ForecastSummary } from '../../demography/forecast-summary.js';
import type { Surface } from '../../demography/surface.js';
import type { UnProjection } from '../../demography/un-projection.js';
import { score, type Score } from '../../evaluation/score.js';
import type { Fit } from '../../models/framework/fit.js';
import { findingsOf } from './findings.js';
import type { Supplement } from './supplement.js';
import { comparableProjection, type UnLookup } from './un-comparison.js';

/** The version of `run.json`, and of the layout of the files beside it. Added keys and columns leave it as it is. */
const FORMAT_VERSION = 1;
/** With fewer surfaces than this, a 95% interval rests on a draw or two at each end. */
const FEW_DRAWS = 100;

/** How the command line asked for a run. */
export interface Invocation {
  /** The words of a command that gives the same results. */
  command: readonly string[];
  /** The system whose shell the command is written for, by Node's name for it. */
  platform: string;
  options: object;
  seed: number;
}

/** A forecast, with all that is known of how it came about. */
export interface Run {
  forecast: Forecast;
  fit?: Fit;
  /** Data that go on past the jump-off. */
  heldOut?: Surface;
  unProjectionOf?: UnLookup;
  invocation?: Invocation;
  /** Other forecasts for the report to draw beside this one, by name. */
  beside?: Readonly<Record<string, Forecast>>;
  /** Whether to give the rates by five-year age group too. */
  ageGroups?: boolean;
  supplements?: readonly Supplement[];
}

/** A run with what its files share. */
export interface Results extends Run {
  summary: ForecastSummary;
  /** Absent unless something that the forecast covers was held out. */
  score?: Score;
  /** Absent unless it is at hand, and fair to compare. */
  un?: UnProjection;
  supplements: readonly Supplement[];
  /** The findings, assumptions and doubts of the forecast, and then those of its supplements. */
  findings: string[];
  notes: string[];
  warnings: string[];
}

/** Computes a run's summary and its score. */
export function resultsOf(run: Run): Results {
  const { forecast, ageGroups, supplements = [] } = run;
  if (ageGroups && forecast.observed.source.tfrOnly) {
    throw new InputError(
      `${forecast.observed.source.name} has only TFRs, and so no age groups: give rates by age, or leave out ${option('ageGroups')}.`,
    );
  }
  const summary = forecast.summary({ ageGroups });
  const un = comparableProjection(summary, run.unProjectionOf);
  const score = heldOutScore(run);
  const followed = (own: readonly string[], part: 'findings' | 'notes' | 'warnings'): string[] => [
    ...new Set([...own, ...supplements.flatMap((supplement) => supplement[part])]),
  ];
  return {
    ...{ ...run, summary, score, un, supplements },
    findings: followed(findingsOf(summary, score?.tfr, un), 'findings'),
    notes: followed(summary.notes, 'notes'),
    warnings: followed(warningsOf(summary), 'warnings'),
  };
}

/** All that is doubtful in a forecast and in its data. */
export function warningsOf({ observed, warnings, drawCount }: ForecastSummary): string[] {
  const rough = `Too few surfaces were drawn (${drawCount}) for the intervals to be trusted: ask for ${FEW_DRAWS} draws or more.`;
  return [
    ...(observed.source.warnings ?? []),
    ...warnings,
    ...(drawCount < FEW_DRAWS ? [rough] : []),
  ];
}

function heldOutScore({ forecast, heldOut }: Run): Score | undefined {
  if (!heldOut) return undefined;
  const { years, ages, observed } = forecast;
  const overlaps =
    observed.source.tfrOnly || heldOut.source.tfrOnly
      ? heldOut.tfr().index.some((year) => years.includes(year))
      : years.some((year) => ages.some((age) => heldOut.has(year, age)));
  return overlaps ? score(forecast, heldOut) : undefined;
}

/** What `run.json` says of the data that a model was fitted to. */
export function dataRecord(surface: Surface): object {
  const { name, release, digest, credit, notes = [] } = surface.source;
  const {
    simulated = false,
    split = false,
    interpolated = false,
    tfrOnly = false,
  } = surface.source;
  return {
    source: name,
    digest,
    release,
    credit,
    population: surface.population,
    name: surface.name,
    shape: tfrOnly ? undefined : surface.shape,
    years: [surface.firstYear, surface.lastYear],
    ages: tfrOnly ? undefined : [surface.firstAge, surface.lastAge],
    simulated,
    split,
    notes,
    interpolated,
    tfrOnly,
  };
}

/** The text of a `run.json` with these keys, after those that name its format. */
export function recordJson(record: object): string {
  const whole = {
    formatVersion: FORMAT_VERSION,
    program: 'lexis-lab',
    version: VERSION,
    ...record,
  };
  // Every key is always there, so that a reader need not ask.
  return `${JSON.stringify(whole, (_key, value: unknown) => value ?? null, 2)}\n`;
}

/** The text of one population's `run.json`. */
export function runJson(results: Results, files: readonly string[]): string {
  const { summary, fit, invocation, warnings, notes } = results;
  const surface = fit?.surface ?? summary.observed;
  const posterior = fit?.posterior;
  return recordJson({
    model: summary.model,
    settings: fit?.settings,
    options: {
      ...invocation?.options,
      from: surface.firstYear,
      jumpOff: surface.jumpOff,
      horizon: summary.years.length,
      chains: posterior?.chainCount,
      draws: posterior?.drawsPerChain ?? summary.drawCount,
    },
    seed: invocation?.seed ?? fit?.seed,
    command: invocation?.command,
    data: dataRecord(surface),
    drawnSurfaces: summary.drawCount,
    fitSeconds: fit?.seconds,
    warmupSeconds: posterior?.warmupSeconds,
    samplingSeconds: posterior?.samplingSeconds,
    convergence: posterior?.convergence(),
    warnings,
    notes: [...(fit?.notes ?? []), ...notes],
    files,
    assumptions: summary.assumptions,
  });
}
