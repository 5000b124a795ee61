import { VERSION } from '../../core/version.js';
import type { Estimate } from '../../demography/estimate.js';
import type { Forecast } from '../../demography/forecast.js';
import type { Surface } from '../../demography/surface.js';
import { score, type Score } from '../../evaluation/score.js';
import type { Fit } from '../../models/framework/fit.js';

/** The version of `run.json`, and of the layout of the files beside it. */
const FORMAT_VERSION = 1;
/** With fewer surfaces than this, a 95% interval rests on a draw or two at each end. */
const FEW_DRAWS = 100;

/** A forecast, with all that is known of how it came about. */
export interface Run {
  forecast: Forecast;
  fit?: Fit;
  /** Data that go on past the jump-off. */
  heldOut?: Surface;
  /** How the command line asked for it. */
  invocation?: {
    /** The words of a command that gives the same results. */
    command: readonly string[];
    /** The system whose shell the command is written for, by Node's name for it. */
    platform: string;
    options: object;
    seed: number;
  };
}

/** A run with the measures that its files share, each of which takes a pass over all draws. */
export interface Results extends Run {
  tfr: Estimate;
  meanAge: Estimate;
  completed: Estimate;
  /** Absent unless some cell that the forecast covers was held out. */
  score?: Score;
  warnings: string[];
}

/** Computes a run's measures. */
export function resultsOf(run: Run): Results {
  const { forecast } = run;
  const rough = `Too few surfaces were drawn (${forecast.drawCount}) for the intervals to be trusted: ask for ${FEW_DRAWS} draws or more.`;
  return {
    ...run,
    tfr: forecast.tfr(),
    meanAge: forecast.meanAge(),
    completed: forecast.completedFertility(),
    score: heldOutScore(run),
    warnings: [
      ...(forecast.observed.source.warnings ?? []),
      ...forecast.warnings,
      ...(forecast.drawCount < FEW_DRAWS ? [rough] : []),
    ],
  };
}

function heldOutScore({ forecast, heldOut }: Run): Score | undefined {
  if (!heldOut) return undefined;
  const overlaps = forecast.years.some((year) =>
    forecast.ages.some((age) => heldOut.has(year, age)),
  );
  return overlaps ? score(forecast, heldOut) : undefined;
}

/** The text of `run.json`. */
export function runJson(
  { forecast, fit, invocation, warnings }: Results,
  files: readonly string[],
): string {
  const surface = fit?.surface ?? forecast.observed;
  const {
    name,
    release,
    digest,
    credit,
    simulated = false,
    split = false,
    interpolated = false,
    notes = [],
  } = surface.source;
  const posterior = fit?.posterior;
  const record = {
    formatVersion: FORMAT_VERSION,
    program: 'lexis-lab',
    version: VERSION,
    model: forecast.model,
    settings: fit?.settings,
    options: {
      ...invocation?.options,
      from: surface.firstYear,
      jumpOff: surface.jumpOff,
      horizon: forecast.years.length,
      chains: posterior?.chainCount,
      draws: posterior?.drawsPerChain ?? forecast.drawCount,
    },
    seed: invocation?.seed ?? fit?.seed,
    command: invocation?.command,
    data: {
      source: name,
      digest,
      release,
      credit,
      population: surface.population,
      name: surface.name,
      shape: surface.shape,
      years: [surface.firstYear, surface.lastYear],
      ages: [surface.firstAge, surface.lastAge],
      simulated,
      split,
      notes,
      interpolated,
    },
    drawnSurfaces: forecast.drawCount,
    fitSeconds: fit?.seconds,
    warmupSeconds: posterior?.warmupSeconds,
    samplingSeconds: posterior?.samplingSeconds,
    convergence: posterior?.convergence(),
    warnings,
    notes: [...(fit?.notes ?? []), ...forecast.notes],
    files,
  };
  // Every key is always there, so that a reader need not ask.
  return `${JSON.stringify(record, (_key, value: unknown) => value ?? null, 2)}\n`;
}
