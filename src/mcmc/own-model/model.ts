import { InputError } from '../../core/errors.js';
import { evaluationOrder, sweepBack, sweepForward } from '../../numerics/autodiff.js';
import { Random, STREAMS } from '../../numerics/random.js';
import { range, sum } from '../../numerics/vectors.js';
import { requireRoomForDraws } from '../chain.js';
import { Loo, looPoint } from '../loo.js';
import { Posterior } from '../posterior.js';
import type { Problem } from '../target.js';
import { ModelBuilder, type Program, type Statement } from './builder.js';

/** A model of one's own, made by {@link bayesModel}. Pass it to {@link sample}. */
export class BayesModel {
  private readonly program: Program;

  /** @internal */
  constructor(program: Program) {
    this.program = program;
  }

  /** For each observation, in the order of the statements, its log likelihood in every draw. */
  logLikelihoods(posterior: Posterior): Float64Array[] {
    const observed = this.observed();
    const count = sum(observed.map(({ node }) => node.length));
    const points: Float64Array[] = [];
    this.replay(posterior, count, (draw) => {
      let point = 0;
      for (const { node } of observed) {
        for (let i = 0; i < node.length; i++) {
          (points[point++] ??= new Float64Array(posterior.drawCount))[draw] = node.values[i];
        }
      }
    });
    return points;
  }

  /** Leave-one-out cross-validation of the observations, from this model's posterior. */
  loo(posterior: Posterior): Loo {
    if (posterior?.priorOnly) {
      throw new InputError('loo() got draws from the prior: sample without priorOnly.');
    }
    const points = this.logLikelihoods(posterior);
    return new Loo(points.map((point) => looPoint(point, posterior.chainCount)));
  }

  /**
   * One simulated set of observations for each draw, in the order of the statements. Draws from the
   * prior give a prior predictive check, and draws from the posterior a posterior predictive check.
   */
  replicates(draws: Posterior, random: Random = new Random(1, STREAMS.forecast)): number[][] {
    const simulators = this.observed().flatMap(({ node, draw, place }) => {
      if (draw) return range(0, node.length - 1).map((i) => () => draw(random, i));
      throw new InputError(`${place} names no distribution: simulate from the draws yourself.`);
    });
    const sets: number[][] = [];
    this.replay(draws, simulators.length, () => sets.push(simulators.map((each) => each())));
    return sets;
  }

  /** The posterior, or the prior alone, as the sampler needs it. @internal */
  problem(priorOnly: boolean): Problem {
    const { parameters } = this.program;
    const statements = this.program.statements.filter((each) => !(priorOnly && each.isLikelihood));
    const terms = statements.map(({ node }) => node);
    const order = evaluationOrder(terms);
    for (const { name, node, lower, upper } of parameters) {
      if (order.includes(node) || upper - lower < Infinity) continue;
      throw new InputError(
        `"${name}" has no prior${priorOnly ? '' : ' and is in no likelihood'}: state one, such as normal(${name}, 0, 1).`,
      );
    }
    const moveTo = (position: ArrayLike<number>): number => {
      let logJacobian = 0;
      for (const parameter of parameters) logJacobian += parameter.moveTo(position);
      return logJacobian;
    };
    const start = parameters.flatMap((parameter) => parameter.start);
    const recorded = [...this.program.recorded.values()];
    const recordOrder = evaluationOrder(recorded.map(({ node }) => node));
    return {
      dimension: start.length,
      start,
      spreads: parameters.flatMap(({ start, spread }) => start.map(() => spread)),
      names: recorded.flatMap(({ names }) => names),
      derived: recorded.flatMap(({ names, node }) =>
        parameters.some((parameter) => parameter.node === node) ? [] : names,
      ),
      logDensity(position, gradient) {
        let total = moveTo(position);
        sweepForward(order);
        for (const term of terms) total += sum(term.values);
        // A parameter that is uniform between its bounds is in no term, and so not in `order`.
        for (const { node } of parameters) node.adjoints.fill(0);
        sweepBack(order, terms);
        for (const parameter of parameters) parameter.writeGradient(gradient);
        return total;
      },
      record(position, draw) {
        moveTo(position);
        sweepForward(recordOrder);
        let offset = 0;
        for (const { node } of recorded) {
          draw.set(node.values, offset);
          offset += node.length;
        }
      },
      describeBadStart() {
        for (const { place, node } of statements) {
          const bad = node.values.findIndex((value) => !Number.isFinite(value));
          if (bad < 0) continue;
          return `${place} has a log density of ${node.values[bad]} at position ${bad} when the chains start: check its arguments, or give the parameters bounds or a start.`;
        }
        return 'The log density has no finite gradient when the chains start: look for a power or logarithm of 0.';
      },
    };
  }

  private observed(): Statement[] {
    const observed = this.program.statements.filter((each) => each.isLikelihood);
    if (observed.length > 0) return observed;
    throw new InputError('The model has no likelihood: add one, such as poisson(births, mean).');
  }

  /** Computes the likelihood at each draw in turn, and calls `visit`, which keeps `count` values. */
  private replay(posterior: Posterior, count: number, visit: (draw: number) => void): void {
    const { parameters, recorded } = this.program;
    const names = [...recorded.values()].flatMap((each) => each.names);
    if (!(posterior instanceof Posterior) || String(posterior.names) !== String(names)) {
      throw new InputError(
        'These are not draws of this model: pass the result of await sample(model).',
      );
    }
    requireRoomForDraws(posterior.chainCount, posterior.drawsPerChain, count);
    const columns = parameters.map(({ name }) => names.indexOf(recorded.get(name)!.names[0]));
    const order = evaluationOrder(this.observed().map(({ node }) => node));
    for (let draw = 0; draw < posterior.drawCount; draw++) {
      const values = posterior.draw(draw);
      parameters.forEach(({ node }, k) =>
        node.values.set(values.subarray(columns[k], columns[k] + node.length)),
      );
      sweepForward(order);
      visit(draw);
    }
  }
}

/**
 * Writes a Bayesian model as a list of parameters and statements, much as in Stan, for
 * {@link sample}. Its gradient comes from automatic differentiation. `define` runs only once.
 *
 * @example
 * ```ts
 * const model = bayesModel((m) => {
 *   const rate = m.parameter('rate', { lower: 0 });
 *   m.gamma(rate, 12, 100);
 *   m.poisson([6, 3], rate.times([40, 25]));
 * });
 * const posterior = await sample(model);
 * ```
 */
export function bayesModel(define: (m: ModelBuilder) => void): BayesModel {
  const builder = new ModelBuilder();
  define(builder);
  const { parameters, recorded, statements } = builder.program;
  if (parameters.length === 0) {
    throw new InputError('The model has no parameters: declare them with parameter() or vector().');
  }
  const own = new Set(parameters.map(({ node }) => node));
  const used = evaluationOrder([...statements, ...recorded.values()].map(({ node }) => node));
  if (used.some((node) => node.inputs.length === 0 && !own.has(node))) {
    throw new InputError('The model uses a parameter of another model: declare it in this one.');
  }
  return new BayesModel(builder.program);
}
