import type { Task } from '../../../core/executor.js';
import { runChain, type ChainData } from '../../../mcmc/chain.js';
import { sliceStep } from '../../../mcmc/slice.js';
import { Random } from '../../../numerics/random.js';
import { centredCurve } from '../curves.js';
import { curveNames, recordCurves, type ChainOrder } from '../draws.js';
import { PARAMETER_NAMES, parametersAt, PROCESS_NAMES } from './priors.js';
import { TrendProcess, type ProcessParameters, type ProcessState } from './trend-process.js';

interface LearntChainInput extends ChainOrder {
  /** For each process, its value in each year. NaN marks a missing year. */
  series: Float64Array[];
}

const KEYS = Object.keys(PARAMETER_NAMES) as (keyof ProcessParameters)[];
const PER_PROCESS = [...Object.values(PARAMETER_NAMES), 'last_level', 'last_trend'];
/** Sweeps between draws. They cost less than recording and diagnosing a draw. */
const SWEEPS = 3;
/** The width of a slice's first interval, in prior sds. */
const SLICE_WIDTH = 6;

/** The names of a draw's values: the curves, each year's TFR, then each process's own. */
export function learntNames(years: readonly number[]): string[] {
  return [
    ...curveNames(years),
    ...years.map((year) => `tfr[${year}]`),
    ...PROCESS_NAMES.flatMap((process) => PER_PROCESS.map((name) => `${name}[${process}]`)),
  ];
}

/** The four processes of a draw, each with its state in the last year. */
export function readProcesses(
  draw: Float64Array,
): { process: TrendProcess; state: ProcessState }[] {
  return PROCESS_NAMES.map((_, index) => {
    const values = draw.subarray(-(PROCESS_NAMES.length - index) * PER_PROCESS.length);
    const parameters = {} as ProcessParameters;
    KEYS.forEach((key, i) => (parameters[key] = values[i]));
    const [level, trend] = values.subarray(KEYS.length);
    return { process: new TrendProcess(parameters), state: { level, trend } };
  });
}

function record(
  processes: readonly TrendProcess[],
  paths: readonly ProcessState[][],
  draw: Float64Array,
): void {
  const [means, logSds, skews, logTfrs] = paths;
  const curves = means.map(({ level }, t) => centredCurve(level, logSds[t].level, skews[t].level));
  const rest = recordCurves(curves, draw);
  logTfrs.forEach(({ level }, t) => (rest[t] = Math.exp(level)));
  processes.forEach(({ parameters }, index) => {
    const { level, trend } = paths[index][curves.length - 1];
    const values = [...KEYS.map((key) => parameters[key]), level, trend];
    rest.set(values, curves.length + index * PER_PROCESS.length);
  });
}

/** Updates each score in turn, under standard normal priors. Slices need no gradient or tuning. */
export function sliceSweep(
  scores: Float64Array,
  logLikelihood: (scores: Float64Array) => number,
  random: Random,
): void {
  for (let i = 0; i < scores.length; i++) {
    const logDensity = (score: number): number => {
      scores[i] = score;
      return logLikelihood(scores) - 0.5 * score * score;
    };
    scores[i] = sliceStep(scores[i], logDensity, SLICE_WIDTH, random);
  }
}

/** Samples each process's parameters with its path integrated out, then draws the path. */
export const learntPriorChain: Task<LearntChainInput, ChainData> = {
  module: import.meta.url,
  name: 'learntPriorChain',
  builtIn: true,
  run({ series, seed, chain, plan }, report) {
    const random = new Random(seed, chain);
    const scores = series.map(() => random.normals(KEYS.length));
    const processAt = (index: number): TrendProcess =>
      new TrendProcess(parametersAt(index, scores[index]));
    const sweep = (): void =>
      series.forEach((values, index) => {
        sliceSweep(scores[index], () => processAt(index).logLikelihood(values), random);
      });
    const sampler = {
      warm: sweep,
      step(): undefined {
        for (let count = 0; count < SWEEPS; count++) sweep();
      },
      record(draw: Float64Array): void {
        const processes = series.map((_, index) => processAt(index));
        const paths = processes.map((process, index) => process.drawPast(series[index], random));
        record(processes, paths, draw);
      },
    };
    return runChain(sampler, plan, report);
  },
};
