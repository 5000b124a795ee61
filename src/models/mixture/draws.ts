import type { Posterior } from '../../mcmc/posterior.js';
import { range } from '../../numerics/vectors.js';
import { COEFFICIENTS } from './density/dispersion.js';
import type { Problem } from './density/log-posterior.js';
import { PARAMETER_NAMES } from './density/schedule.js';
import { scaleNames } from './density/walk-parameters.js';

/** The names of a draw's values: six a cohort, then β, then the walks' scales. */
export function parameterNames(problem: Problem): string[] {
  const { firstCohort, cohortCount } = problem.cells;
  return [
    ...range(firstCohort, firstCohort + cohortCount - 1).flatMap((cohort) =>
      PARAMETER_NAMES.map((name) => `${name}[${cohort}]`),
    ),
    ...range(1, COEFFICIENTS).map((k) => `beta[${k}]`),
    ...scaleNames(problem),
  ];
}

/** `count` draws at even steps through the chains. Some repeat if the posterior has fewer. */
export function spacedDraws(posterior: Posterior, count: number): Float64Array[] {
  return range(0, count - 1).map((i) =>
    posterior.draw(Math.floor((i * posterior.drawCount) / count)),
  );
}
