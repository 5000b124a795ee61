// Independent draws from the prior, for the setting `priorOnly`.

import { InputError } from '../../../core/errors.js';
import { requireRoomForDraws, runChain } from '../../../mcmc/chain.js';
import { Random } from '../../../numerics/random.js';
import { range } from '../../../numerics/vectors.js';
import type { FitContext } from '../../framework/definition.js';
import { COEFFICIENTS } from '../density/dispersion.js';
import type { Problem } from '../density/log-posterior.js';
import { priorsOf } from '../density/priors.js';
import { isWithinBounds, WALKS } from '../density/schedule.js';
import { WalkScales } from '../density/walk-parameters.js';
import { parameterNames } from '../draws.js';
import { Stepper } from '../stepper.js';
import type { Sampled } from './rounds.js';

const MOST_TRIES = 20_000;

/** The prior is cut off at the bounds as a whole, so a path that leaves them is drawn again with new scales. */
function drawPrior(problem: Problem, draw: Float64Array, random: Random): void {
  const { cohortCount, firstCohort } = problem.cells;
  const known = cohortCount * WALKS;
  const [means, sds] = [priorsOf(problem, 'Mean'), priorsOf(problem, 'Sd')];
  const scales = new WalkScales(problem);
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    for (let k = 0; k <= WALKS; k++)
      draw[k < WALKS ? k : known] = means[k] + sds[k] * random.normal();
    scales.draw(random).record(draw, known + COEFFICIENTS);
    for (let i = known + 1; i < known + COEFFICIENTS; i++)
      draw[i] = draw[i - 1] + scales.sds[WALKS] * random.normal();
    const stepper = new Stepper(problem, draw, 1, random);
    let isInside = isWithinBounds(draw, 0);
    for (let cohort = 1; isInside && cohort < cohortCount; cohort++)
      isInside = stepper.step(draw, cohort, 1, scales.logVolatilities[cohort]);
    if (isInside) return;
  }
  throw new InputError(
    `The priors of mixture put nearly every path from ${firstCohort} on outside the parameters' bounds: give smaller prior sds and steps, or means further from the bounds.`,
  );
}

/** Draws from the prior, in the form of a fit's chains. */
export function samplePrior(problem: Problem, context: FitContext): Sampled {
  const { seed, chains = 4, draws = 1000, work } = context;
  const names = parameterNames(problem);
  requireRoomForDraws(chains, draws, names.length);
  const runs = range(0, chains - 1).map((chain) => {
    const random = new Random(seed, chain);
    return runChain(
      { warm() {}, step: () => undefined, record: (draw) => drawPrior(problem, draw, random) },
      { warmup: 0, draws, parameterCount: names.length },
      (done) => work.report((chain + done) / chains),
    );
  });
  return { posterior: { names, chains: runs }, disagreements: [], thinning: 1 };
}
