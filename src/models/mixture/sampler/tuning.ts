import type { MixtureTarget } from '../density/log-posterior.js';
import { averagesOver, type Averages, type Place } from './draw-averages.js';
import { Approximation } from './gaussian-approximation.js';
import { findStretches, type Evidence, type Stretch } from './wide-directions.js';

/** What fixes a chain's approximation of the posterior, as plain data. */
export interface Tuning {
  averages: Averages;
  stretches: Stretch[];
}

/** Fits the approximation to some draws, of one chain or of several. */
export function tuningFrom(target: MixtureTarget, places: readonly Place[]): Tuning {
  const current = target.scales.free.slice();
  const averages = averagesOver(target, places);
  const approximation = new Approximation(target, averages);
  const gradient = new Float64Array(target.dimension);
  const error = new Float64Array(target.dimension);
  const evidence: Evidence[] = [];
  for (const { position, scales } of places) {
    target.scales.set(scales);
    if (!approximation.update()) continue;
    target.logDensity(position, gradient);
    evidence.push(approximation.evidenceOf(position, gradient));
    approximation.factor.solve(gradient);
    for (let i = 0; i < error.length; i++) error[i] += gradient[i] / places.length;
  }
  target.scales.set(current);
  // The gradient's true mean is 0, so its mean over the draws shows their Monte Carlo error.
  for (let i = 0; i < error.length; i++) {
    averages.position[i] += error[i];
    averages.values[i] += averages.slopes[i] * error[i];
  }
  return { averages, stretches: findStretches(evidence) };
}
