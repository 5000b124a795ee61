// A fit that was saved in format 1 forecasts as it did then.
import type { Surface } from '../../../demography/surface.js';
import type { Projection, ProjectionRequest } from '../../framework/fit.js';
import type { History } from '../ages/history.js';
import { atOwnAges } from '../own-ages.js';
import { HORIZONS, type Provenance } from '../parameters.js';
import type { Part } from '../projection.js';
import { centralPath, PULL } from './path.js';
import { SurfaceSampler, type ErrorModel } from './sampler.js';

/** The state of such a fit. Its coefficients are those of each age, for each horizon. */
export type Format1State = Part<
  Provenance & { coefficients: Float64Array[]; errors: ErrorModel },
  History
>;

/** The point forecast and the draws. */
export function projectFormat1(
  surface: Surface,
  { parameters, history }: Format1State,
  { horizon, draws, random }: ProjectionRequest,
): Projection {
  const path = centralPath(history, parameters.coefficients, horizon);
  const sampler = new SurfaceSampler(parameters.errors, history, path);
  const pull = `This fit was saved by an earlier release, and forecasts as it did: with a fixed pull to a long-run TFR of ${PULL.towards}. Fit it again for a level that is learnt.`;
  const untested = `The back-test reaches ${HORIZONS} years ahead. After ${surface.lastYear + HORIZONS} the forecast passes what was tested: the regressions run again from their own forecast, and then fade.`;
  return {
    ...atOwnAges(surface, path, draws, (rates) => sampler.draw(rates, random)),
    notes: horizon > HORIZONS ? [untested, pull] : [pull],
    assumptions: { longRunTfr: PULL.towards, longRunTfrLearnt: false },
  };
}
