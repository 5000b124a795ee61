import type { Task } from '../../../core/executor.js';
import { runChain, type ChainData } from '../../../mcmc/chain.js';
import { sliceStep } from '../../../mcmc/slice.js';
import { Random } from '../../../numerics/random.js';
import type { ChainOrder } from '../draws.js';
import { KEYS, recordProcesses } from './layout.js';
import { parametersAt, TFR_PROCESS, type ProcessPrior } from './priors.js';
import { TrendProcess } from './trend-process.js';

interface LearntChainInput extends ChainOrder {
  /** For each process, its value in each year. NaN marks a missing year. */
  series: Float64Array[];
  priors: ProcessPrior[];
  /** Each year's pace of postponement, and the normal prior of its effect on ln TFR. */
  tempo?: { paces: number[]; mean: number; sd: number };
  /** The parameters are drawn independently from their priors. */
  priorOnly: boolean;
}

/** Sweeps between draws. They cost less than recording and diagnosing a draw. */
const SWEEPS = 3;
/** The width of a slice's first interval, in prior sds. */
const SLICE_WIDTH = 6;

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
  run({ series, priors, tempo, priorOnly, seed, chain, plan }, report) {
    const random = new Random(seed, chain);
    const hasTempo = (index: number): boolean => tempo !== undefined && index === TFR_PROCESS;
    // The tempo effect is one more score of the TFR's process.
    const scores = series.map((_, index) => random.normals(KEYS.length + +hasTempo(index)));
    const tempoEffect = (): number =>
      tempo ? tempo.mean + tempo.sd * scores[TFR_PROCESS][KEYS.length] : 0;
    const valuesOf = (index: number): Float64Array => {
      if (!tempo || !hasTempo(index)) return series[index];
      const effect = tempoEffect();
      return series[index].map((value, t) => value + effect * tempo.paces[t]);
    };
    const processAt = (index: number): TrendProcess =>
      new TrendProcess(parametersAt(priors[index], scores[index]));
    const sweep = (): void =>
      scores.forEach((own, index) => {
        if (priorOnly) own.set(random.normals(own.length));
        else sliceSweep(own, () => processAt(index).logLikelihood(valuesOf(index)), random);
      });
    const sampler = {
      warm: sweep,
      step(): undefined {
        for (let count = 0; count < SWEEPS; count++) sweep();
      },
      record(draw: Float64Array): void {
        const processes = series.map((_, index) => processAt(index));
        const paths = processes.map((process, index) => process.drawPast(valuesOf(index), random));
        recordProcesses(processes, paths, draw, tempo && { ...tempo, effect: tempoEffect() });
      },
    };
    return runChain(sampler, plan, report);
  },
};
