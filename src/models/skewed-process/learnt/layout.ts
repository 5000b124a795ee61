// A draw under learnt priors: the curves, each year's TFR, the tempo effect if there is one, and
// then each process's parameters and last state.
import { centredCurve } from '../curves.js';
import { curveNames, recordCurves } from '../draws.js';
import type { SkewedProcessSettings } from '../settings.js';
import { PARAMETER_NAMES, PROCESS_NAMES, TFR_PROCESS } from './priors.js';
import { TrendProcess, type ProcessParameters, type ProcessState } from './trend-process.js';

export const KEYS = Object.keys(PARAMETER_NAMES) as (keyof ProcessParameters)[];
const PER_PROCESS = [...Object.values(PARAMETER_NAMES), 'last_level', 'last_trend'];

/** With clusters, the curve's three processes are the cluster's, and three departures follow. */
function processNames(clusters: boolean): string[] {
  const departures = PROCESS_NAMES.slice(0, TFR_PROCESS).map((name) => `${name}_departure`);
  return clusters ? [...PROCESS_NAMES, ...departures] : PROCESS_NAMES;
}

/** The names of a draw's values. */
export function learntNames(
  years: readonly number[],
  { tempo, clusters }: Required<SkewedProcessSettings>,
): string[] {
  return [
    ...curveNames(years),
    ...years.map((year) => `tfr[${year}]`),
    ...(tempo ? ['tempo_effect'] : []),
    ...processNames(clusters).flatMap((process) =>
      PER_PROCESS.map((name) => `${name}[${process}]`),
    ),
  ];
}

/** The population's mean, log sd, moment skewness and ln TFR, from a value of every process. */
export function withDepartures(values: readonly number[]): number[] {
  return PROCESS_NAMES.map((_, i) => values[i] + (values[PROCESS_NAMES.length + i] ?? 0));
}

/** The processes of a draw, each with its state in the last year. */
export function readProcesses(
  draw: Float64Array,
  clusters: boolean,
): { process: TrendProcess; state: ProcessState }[] {
  return processNames(clusters).map((_, index, { length }) => {
    const values = draw.subarray(-(length - index) * PER_PROCESS.length);
    const parameters = {} as ProcessParameters;
    KEYS.forEach((key, i) => (parameters[key] = values[i]));
    const [level, trend] = values.subarray(KEYS.length);
    return { process: new TrendProcess(parameters), state: { level, trend } };
  });
}

/** Writes a draw. `tempo` has the effect β and each year's pace of postponement. */
export function recordProcesses(
  processes: readonly TrendProcess[],
  paths: readonly ProcessState[][],
  draw: Float64Array,
  tempo?: { effect: number; paces: readonly number[] },
): void {
  const years = paths[0].map((_, t) => withDepartures(paths.map((path) => path[t].level)));
  const curves = years.map(([mean, logSd, skew]) => centredCurve(mean, logSd, skew));
  recordCurves(curves, draw).set([
    ...years.map((year, t) =>
      Math.exp(year[TFR_PROCESS] - (tempo ? tempo.effect * tempo.paces[t] : 0)),
    ),
    ...(tempo ? [tempo.effect] : []),
    ...processes.flatMap(({ parameters }, index) => {
      const { level, trend } = paths[index][years.length - 1];
      return [...KEYS.map((key) => parameters[key]), level, trend];
    }),
  ]);
}
