import type { Surface } from '../../../demography/surface.js';
import { readCurves, type Continuation } from '../draws.js';
import type { SkewedProcessPriors } from '../settings.js';
import { drawScale } from './prior-sampler.js';
import { smoothProcesses } from './smooth-process.js';

/**
 * Draws the future from the priors given the observed years. That has the same distribution as the
 * paper's imputing of future mothers, and needs no more MCMC.
 */
export function fixedPriorFuture(
  surface: Surface,
  priors: SkewedProcessPriors,
  horizon: number,
): Continuation {
  const count = surface.years.length;
  const processes = smoothProcesses(count + horizon, priors);
  const tfr = surface.tfr().values;
  return (draw, random) => {
    const { curves } = readCurves(draw, count);
    const [locations, skewnesses] = (['location', 'skewness'] as const).map((key) => {
      const past = curves.map((curve) => curve[key]);
      return processes[key].continuing(past, random);
    });
    return Array.from(locations, (location, t) => ({
      year: surface.firstYear + t,
      location,
      scale: curves[t]?.scale ?? drawScale(priors, random),
      skewness: skewnesses[t],
      tfr: tfr[Math.min(t, count - 1)],
    }));
  };
}
