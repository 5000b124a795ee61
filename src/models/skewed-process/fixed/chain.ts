import type { Task } from '../../../core/executor.js';
import { StepSizeTuner } from '../../../mcmc/adaptation.js';
import { runChain, type ChainData, type Sampler } from '../../../mcmc/chain.js';
import { bandedMetric } from '../../../mcmc/metric.js';
import { Nuts } from '../../../mcmc/nuts.js';
import { BandedMatrix } from '../../../numerics/banded.js';
import { Random } from '../../../numerics/random.js';
import { recordCurves, type ChainOrder } from '../draws.js';
import type { SkewedProcessSettings } from '../settings.js';
import { FixedPriorDensity } from './density.js';
import { SkewedProcessGibbs } from './gibbs.js';
import { dampedFactor } from './modes.js';
import type { SyntheticMothers } from './mothers.js';
import { priorSampler } from './prior-sampler.js';

interface FixedChainInput extends ChainOrder {
  mothers: SyntheticMothers;
  settings: Required<SkewedProcessSettings>;
  /** The peak that NUTS starts around. The Gibbs sampler has none. */
  mode?: Float64Array;
}

const TARGET_ACCEPTANCE = 0.85;
/** With fewer iterations than this to average over, the peak's curvature is the better metric. */
const FEWEST_AVERAGED = 50;

/**
 * NUTS whose metric is the posterior's curvature, which straightens the ridge between ξ and α: at
 * first the peak's, and then its average over the first half of the warm-up.
 */
function nutsSampler(input: FixedChainInput, mode: Float64Array, random: Random): Sampler {
  const { mothers, settings, plan } = input;
  const density = new FixedPriorDensity(mothers, settings);
  const factor = dampedFactor(density.curvature(mode));
  const nuts = new Nuts(density, bandedMetric(factor), random);
  nuts.moveTo(factor.solveUpper(random.normals(mode.length)).map((offset, i) => mode[i] + offset));
  nuts.findStepSize();
  let tuner = new StepSizeTuner(nuts.stepSize, TARGET_ACCEPTANCE);
  const averaged = Math.floor(plan.warmup / 2);
  const average = new BandedMatrix(factor.size, factor.halfWidth);
  return {
    warm(iteration) {
      if (iteration < averaged) {
        const { values } = density.curvature(nuts.position);
        for (let i = 0; i < values.length; i++) average.values[i] += values[i] / averaged;
      } else if (iteration === averaged && averaged >= FEWEST_AVERAGED) {
        nuts.metric = bandedMetric(dampedFactor(average));
        tuner = new StepSizeTuner(nuts.stepSize, TARGET_ACCEPTANCE);
      }
      const next = tuner.update(nuts.step().acceptance);
      nuts.stepSize = iteration < plan.warmup - 1 ? next : tuner.settled;
    },
    step: () => nuts.step(),
    record(draw) {
      const curves = mothers.years.map((_, t) => density.curve(nuts.position, t));
      recordCurves(curves, draw);
    },
  };
}

function gibbsSampler({ mothers, settings }: FixedChainInput, random: Random): Sampler {
  const gibbs = new SkewedProcessGibbs(mothers, random, settings);
  return {
    warm: () => gibbs.iterate(),
    step: () => void gibbs.iterate(),
    record: (draw) => void recordCurves(gibbs.curves, draw),
  };
}

export const fixedPriorChain: Task<FixedChainInput, ChainData> = {
  module: import.meta.url,
  name: 'fixedPriorChain',
  builtIn: true,
  run(input, report) {
    const random = new Random(input.seed, input.chain);
    const { mode, mothers, settings } = input;
    if (settings.priorOnly) {
      return runChain(priorSampler(mothers.years.length, settings, random), input.plan, report);
    }
    const sampler = mode ? nutsSampler(input, mode, random) : gibbsSampler(input, random);
    return runChain(sampler, input.plan, report);
  },
};
