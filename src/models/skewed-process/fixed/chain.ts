import type { Task } from '../../../core/executor.js';
import { StepSizeTuner } from '../../../mcmc/adaptation.js';
import { runChain, type ChainData, type Sampler } from '../../../mcmc/chain.js';
import { bandedMetric } from '../../../mcmc/metric.js';
import { Nuts } from '../../../mcmc/nuts.js';
import { Random } from '../../../numerics/random.js';
import { recordCurves, type ChainOrder } from '../draws.js';
import type { SkewedProcessSettings } from '../settings.js';
import { FixedPriorDensity } from './density.js';
import { SkewedProcessGibbs } from './gibbs.js';
import { dampedFactor } from './modes.js';
import type { SyntheticMothers } from './mothers.js';

interface FixedChainInput extends ChainOrder {
  mothers: SyntheticMothers;
  settings: SkewedProcessSettings;
  /** The peak that NUTS starts around. The Gibbs sampler has none. */
  mode?: Float64Array;
}

const TARGET_ACCEPTANCE = 0.85;

/** NUTS whose metric is the curvature at the peak, which straightens the ridge between ξ and α. */
function nutsSampler(input: FixedChainInput, mode: Float64Array, random: Random): Sampler {
  const { mothers, settings, plan } = input;
  const density = new FixedPriorDensity(mothers, settings);
  const factor = dampedFactor(density.curvature(mode));
  const nuts = new Nuts(density, bandedMetric(factor), random);
  nuts.moveTo(factor.solveUpper(random.normals(mode.length)).map((offset, i) => mode[i] + offset));
  nuts.findStepSize();
  const tuner = new StepSizeTuner(nuts.stepSize, TARGET_ACCEPTANCE);
  return {
    warm(iteration) {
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
  run(input, report) {
    const random = new Random(input.seed, input.chain);
    const { mode } = input;
    const sampler = mode ? nutsSampler(input, mode, random) : gibbsSampler(input, random);
    return runChain(sampler, input.plan, report);
  },
};
