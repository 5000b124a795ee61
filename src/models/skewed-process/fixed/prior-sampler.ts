import type { Sampler } from '../../../mcmc/chain.js';
import type { Random } from '../../../numerics/random.js';
import { recordCurves } from '../draws.js';
import type { SkewedProcessPriors } from '../settings.js';
import { smoothProcesses } from './smooth-process.js';

/** A draw of ω from its prior (5.7). */
export function drawScale(priors: SkewedProcessPriors, random: Random): number {
  return 1 / Math.sqrt(random.gamma(priors.scaleShape, priors.scaleRate));
}

/** Independent draws of `count` years' curves from the paper's priors. */
export function priorSampler(count: number, priors: SkewedProcessPriors, random: Random): Sampler {
  const processes = smoothProcesses(count, priors);
  return {
    warm() {},
    step: () => undefined,
    record(draw) {
      const skewnesses = processes.skewness.continuing([], random);
      const curves = Array.from(processes.location.continuing([], random), (location, t) => ({
        location,
        scale: drawScale(priors, random),
        skewness: skewnesses[t],
      }));
      recordCurves(curves, draw);
    },
  };
}
