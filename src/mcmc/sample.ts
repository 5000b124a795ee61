import { InputError } from '../core/errors.js';
import { letEventsThrough, type WorkOptions } from '../core/executor.js';
import { host } from '../core/host.js';
import { CHAIN_RULES, checkOptions } from '../core/options.js';
import { withWork } from '../core/work.js';
import { gradientOf } from '../numerics/derivatives.js';
import { Random } from '../numerics/random.js';
import { variance } from '../numerics/vectors.js';
import { metricWindows, StepSizeTuner } from './adaptation.js';
import { requireRoomForDraws, runChain, type Sampler } from './chain.js';
import { diagonalMetric } from './metric.js';
import { Nuts } from './nuts.js';
import { BayesModel } from './own-model/model.js';
import { Posterior } from './posterior.js';
import type { Problem } from './target.js';

/** A model of one's own, on parameters that may take any real value. */
export interface Density {
  /** The parameters' names, and a rough starting value for each. */
  start: Readonly<Record<string, number>>;
  /** The log posterior density, up to a constant. `values` are in the order of `start`. */
  logDensity(values: number[]): number;
  /** Its gradient. Without one, central differences are used: fine for a few parameters. */
  gradient?(values: number[]): ArrayLike<number>;
  /** More quantities to record at each draw, like Stan's generated quantities. */
  derived?(values: number[]): Record<string, number>;
}

/** Options of {@link sample}. */
export interface SampleOptions extends Pick<WorkOptions, 'signal' | 'onProgress'> {
  /** Default 1. */
  seed?: number;
  /** Default 4. */
  chains?: number;
  /** Draws kept from each chain. Default 1,000. */
  draws?: number;
  /** Default 500. */
  warmup?: number;
  /** Nearer 1 takes smaller steps, which can cure divergences. Default 0.8. */
  targetAcceptance?: number;
  /** Leave out the likelihood of a {@link bayesModel}, and so draw from its prior. Default false. */
  priorOnly?: boolean;
}

function problemOf(density: Density, priorOnly: boolean): Problem {
  if (priorOnly) {
    throw new InputError(
      'priorOnly cannot tell the prior from the likelihood in a logDensity: write the model with bayesModel().',
    );
  }
  const start = Object.values(density.start ?? {});
  if (start.length === 0) {
    throw new InputError('The model has no parameters: name them in "start", or use bayesModel().');
  }
  const logDensity = (values: number[]): number => density.logDensity(values);
  const derived = Object.keys(density.derived?.(start) ?? {});
  return {
    dimension: start.length,
    start,
    spreads: start.map(() => 1),
    names: [...Object.keys(density.start), ...derived],
    derived,
    logDensity(position, gradient) {
      const values = Array.from(position);
      gradient.set(density.gradient?.(values) ?? gradientOf(logDensity, values));
      return logDensity(values);
    },
    record(position, draw) {
      draw.set(position);
      if (!density.derived) return;
      draw.set(Object.values(density.derived(Array.from(position))), start.length);
    },
    describeBadStart: (value) =>
      `The log density is ${value}${Number.isFinite(value) ? ', with no finite gradient,' : ''} at and around the start (${start.join(', ')}): check its formula, or start elsewhere.`,
  };
}

/** Starts the chains apart, or R-hat could not tell that they disagree. */
function startOfChain(problem: Problem, random: Random): Float64Array {
  const { start, spreads } = problem;
  const gradient = new Float64Array(start.length);
  let logDensity = NaN;
  for (let share = 1; share > 1e-9; share /= 2) {
    const position = Float64Array.from(
      start,
      (value, i) => value + share * spreads[i] * (2 * random.uniform() - 1),
    );
    logDensity = problem.logDensity(position, gradient);
    if (Number.isFinite(logDensity) && gradient.every(Number.isFinite)) return position;
  }
  throw new InputError(problem.describeBadStart(logDensity));
}

/** NUTS with a diagonal metric that it learns during warm-up. */
function adaptiveSampler(
  problem: Problem,
  random: Random,
  warmup: number,
  targetAcceptance: number,
): Sampler {
  const variances = new Float64Array(problem.dimension).fill(1);
  const nuts = new Nuts(problem, diagonalMetric(variances), random);
  const newTuner = (): StepSizeTuner => {
    nuts.findStepSize();
    return new StepSizeTuner(nuts.stepSize, targetAcceptance);
  };
  nuts.moveTo(startOfChain(problem, random));
  const windows = metricWindows(warmup);
  const visited: Float64Array[] = [];
  let tuner = newTuner();
  return {
    warm(iteration) {
      nuts.stepSize = tuner.update(nuts.step().acceptance);
      visited.push(nuts.position.slice());
      const window = windows.find(({ end }) => end === iteration + 1);
      if (window) {
        const recent = visited.slice(window.start);
        variances.forEach((old, i) => {
          variances[i] = variance(recent.map((position) => position[i])) || old / 100;
        });
        tuner = newTuner();
      }
      if (iteration === warmup - 1) nuts.stepSize = tuner.settled;
    },
    step: () => nuts.step(),
    record: (draw) => problem.record(nuts.position, draw),
  };
}

/**
 * Samples a model of one's own with NUTS, and warns if the chains have not converged. The model is
 * a {@link bayesModel} or a {@link Density}. The chains run in turn on the calling thread, since a
 * function cannot be sent to another.
 */
export async function sample(
  density: Density | BayesModel,
  options: SampleOptions = {},
): Promise<Posterior> {
  const { seed = 1, chains = 4, draws = 1000, warmup = 500, targetAcceptance = 0.8 } = options;
  checkOptions(options, CHAIN_RULES);
  if (!(targetAcceptance > 0 && targetAcceptance < 1)) {
    throw new InputError(`targetAcceptance is ${targetAcceptance}: give a number between 0 and 1.`);
  }
  const { priorOnly = false } = options;
  const problem =
    density instanceof BayesModel ? density.problem(priorOnly) : problemOf(density, priorOnly);
  const { names, derived } = problem;
  requireRoomForDraws(chains, draws, names.length);

  const posterior = await withWork('NUTS', options, async (work) => {
    const results = [];
    for (let chain = 0; chain < chains; chain++) {
      const sampler = adaptiveSampler(problem, new Random(seed, chain), warmup, targetAcceptance);
      const plan = { warmup, draws, parameterCount: names.length };
      results.push(runChain(sampler, plan, (done) => work.report((chain + done) / chains)));
      await letEventsThrough();
    }
    return new Posterior({ names, chains: results, own: { derived, priorOnly } });
  });
  for (const warning of posterior.warnings()) host.onWarning(warning);
  return posterior;
}
