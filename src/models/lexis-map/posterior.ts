import type { Surface } from '../../demography/surface.js';
import { minimise } from '../../numerics/optimise.js';
import { BandedSurface } from './banded-surface.js';
import type { GaussianSurface, Span } from './gaussian-surface.js';
import { poseProblem, type LexisWeights, type Problem } from './problem.js';
import type { LexisMapSettings } from './settings.js';
import { splits, SplitSurface } from './split-surface.js';

/** The Gaussian posterior of equations 8 and 9, by the quickest method that applies. */
export function posteriorOf(
  problem: Problem,
  weights: Required<LexisWeights>,
  span: Span,
): GaussianSurface {
  const Method = splits(problem) ? SplitSurface : BandedSurface;
  return new Method(problem, weights, span);
}

/** The penalties are improper priors. This makes them proper, and is vague for a rate. */
const START_PRECISION = 1;

/** ln p(f | weights), up to a constant that only a shape or line weight of 0 changes. */
export function logEvidence(problem: Problem, weights: Required<LexisWeights>): number {
  const span = { years: problem.observedYears, startPrecision: START_PRECISION };
  const posterior = posteriorOf(problem, weights, span);
  const { noise } = weights;
  let deviance = posterior.logNarrowing();
  problem.values.forEach((value, cell) => {
    if (Number.isNaN(value)) return;
    deviance += 2 * Math.log(noise) + (value * (value - posterior.mean[cell])) / noise ** 2;
  });
  return -deviance / 2;
}

/** Where the search for each weight starts, and its bounds. `power` of an sd gives the weight. */
const SEARCH = {
  noise: { power: 1, start: 0.002, lower: 1e-4, upper: 0.1 },
  trendWeight: { power: -2, start: 0.003, lower: 1e-4, upper: 0.1 },
  shapeWeight: { power: -2, start: 0.01, lower: 1e-4, upper: 1 },
  lineWeight: { power: -2, start: 1, lower: 0.1, upper: 100 },
  shock: { power: 1, start: 0.003, lower: 1e-4, upper: 0.1 },
} as const;

/** In ln sd. Much smaller, and rounding in the Cholesky factor would swamp the slope. */
const DIFFERENCE_STEP = 1e-3;

/** The weights in the settings, where each `'auto'` is given its most likely value. */
export function chooseWeights(
  part: Surface,
  settings: Required<LexisMapSettings>,
): { weights: Required<LexisWeights>; converged: boolean } {
  const names = Object.keys(SEARCH) as (keyof Required<LexisWeights>)[];
  const free = names.filter((name) => settings[name] === 'auto');
  const weightsAt = (logSds: ArrayLike<number>): Required<LexisWeights> => {
    const valueOf = (name: keyof Required<LexisWeights>): number => {
      const given = settings[name];
      return given === 'auto' ? Math.exp(SEARCH[name].power * logSds[free.indexOf(name)]) : given;
    };
    const [noise, trendWeight, shapeWeight, lineWeight, shock] = names.map(valueOf);
    return { noise, trendWeight, shapeWeight, lineWeight, shock };
  };
  if (free.length === 0) return { weights: weightsAt([]), converged: true };

  const problem = poseProblem(part, settings);
  const cost = (logSds: Float64Array): number => -logEvidence(problem, weightsAt(logSds));
  let latest = NaN;
  const slopes = (logSds: Float64Array): Float64Array =>
    logSds.map(
      (value, i) => (cost(logSds.with(i, value + DIFFERENCE_STEP)) - latest) / DIFFERENCE_STEP,
    );
  const logOf = (key: 'start' | 'lower' | 'upper'): number[] =>
    free.map((name) => Math.log(SEARCH[name][key]));
  const { x, converged } = minimise((logSds) => (latest = cost(logSds)), logOf('start'), {
    lower: logOf('lower'),
    upper: logOf('upper'),
    gradient: slopes,
    tolerance: 2e-5,
    maxIterations: 40,
  });
  return { weights: weightsAt(x), converged };
}
