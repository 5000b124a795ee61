import { InputError, requireWhole } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { elementwiseNode, linearNode, type GraphNode } from '../../numerics/autodiff.js';
import type { Random } from '../../numerics/random.js';
import { range, sum } from '../../numerics/vectors.js';
import { DISTRIBUTIONS, type Distribution, type Support } from './distributions.js';
import { Expression, matchedNodes, nodeOf, type Operand } from './expression.js';
import { Parameter, type ParameterOptions } from './parameter.js';

/** One term of the log density. */
export interface Statement {
  /** Names it in messages. */
  place: string;
  /** The log density of each entry. */
  node: GraphNode;
  isLikelihood: boolean;
  /** Simulates one entry at the present values of the parameters. */
  draw?(random: Random, index: number): number;
}

/** A parameter or derived quantity that each draw records. */
export interface Recorded {
  /** One name for each entry, such as `level[1990]`. */
  names: string[];
  node: GraphNode;
}

/** All that a model's function has declared. */
export interface Program {
  parameters: Parameter[];
  /** By name, in the order of declaration. */
  recorded: Map<string, Recorded>;
  statements: Statement[];
}

/**
 * What the function of a {@link bayesModel} declares its parameters and statements with.
 * `m.normal(x, 0, 1)` is Stan's `x ~ normal(0, 1)`. A statement about data is part of the
 * likelihood, and a statement about parameters is part of the prior.
 */
export class ModelBuilder {
  /** @internal */
  readonly program: Program = { parameters: [], recorded: new Map(), statements: [] };

  /** Declares a parameter that is one number. */
  parameter(name: string, options: ParameterOptions = {}): Expression {
    return this.declare(name, undefined, options);
  }

  /**
   * Declares a vector of parameters, by its length or by a label for each entry. Its draws are named
   * `name[label]`, and the labels are 0, 1, 2… by default.
   */
  vector(
    name: string,
    size: number | readonly (string | number)[],
    options: ParameterOptions = {},
  ): Expression {
    const length = typeof size === 'number' ? size : size?.length;
    requireWhole(`The length of "${name}"`, length, 1, LIMITS.draws);
    return this.declare(name, typeof size === 'number' ? range(0, size - 1) : size, options);
  }

  /** Records a quantity with every draw, and returns it. A vector's entries may have labels. */
  derived(name: string, value: Operand, labels?: readonly (string | number)[]): Expression {
    const node = nodeOf(value, `"${name}"`);
    this.record(name, node, labels ?? (node.length > 1 ? range(0, node.length - 1) : undefined));
    return new Expression(node);
  }

  /** Makes an expression of data, so that a formula can begin with them. */
  data(values: number | ArrayLike<number>): Expression {
    return new Expression(nodeOf(values, 'data()'));
  }

  /** Puts numbers and vectors end to end: R's `c`. */
  join(...parts: Operand[]): Expression {
    const nodes = (parts.length > 0 ? parts : [[]]).map((part) => nodeOf(part, 'join()'));
    const length = sum(nodes.map((node) => node.length));
    let first = 0;
    const padded = nodes.map((node) => {
      const positions = range(-first, length - first - 1);
      first += node.length;
      const rows = positions.map((i) => (i >= 0 && i < node.length ? [[i, 1] as const] : []));
      return new Expression(linearNode(node, rows));
    });
    return padded.reduce((total, part) => total.plus(part));
  }

  /** States that `value` is normal, with this mean and standard deviation. */
  normal(value: Operand, mean: Operand, sd: Operand): void {
    this.state('normal', value, mean, sd);
  }

  /** States that `value` is the absolute value of a normal with mean 0 and sd `scale`. */
  halfNormal(value: Operand, scale: Operand): void {
    this.state('halfNormal', value, scale);
  }

  /** States that `value` has a gamma distribution, with mean `shape / rate`. */
  gamma(value: Operand, shape: Operand, rate: Operand): void {
    this.state('gamma', value, shape, rate);
  }

  /** States that the observed `counts` are Poisson. They need not be whole numbers. */
  poisson(counts: Operand, mean: Operand): void {
    this.state('poisson', counts, mean);
  }

  /** States that `counts` are negative binomial, with variance mean + mean² / size. */
  negativeBinomial(counts: Operand, mean: Operand, size: Operand): void {
    this.state('negativeBinomial', counts, mean, size);
  }

  /** Adds a log density of your own to the prior: Stan's `target +=`. */
  logPrior(terms: Expression): void {
    this.add('logPrior', false, (place) => ({ node: nodeOf(terms, place) }));
  }

  /** Adds a log likelihood of your own, with one entry for each observation. */
  logLikelihood(terms: Expression): void {
    this.add('logLikelihood', true, (place) => ({ node: nodeOf(terms, place) }));
  }

  private declare(
    name: string,
    labels: readonly (string | number)[] | undefined,
    options: ParameterOptions,
  ): Expression {
    const { parameters } = this.program;
    const offset = sum(parameters.map(({ node }) => node.length));
    const parameter = new Parameter(name, labels?.length ?? 1, offset, options);
    this.record(name, parameter.node, labels);
    parameters.push(parameter);
    return new Expression(parameter.node);
  }

  private record(name: string, node: GraphNode, labels?: readonly (string | number)[]): void {
    const { recorded } = this.program;
    if (recorded.has(name)) throw new InputError(`"${name}" is declared twice: rename one.`);
    const names = labels?.map((label) => `${name}[${label}]`) ?? [name];
    if (names.length !== node.length || new Set(names).size < names.length) {
      throw new InputError(`"${name}" has ${node.length} entries: give each a label of its own.`);
    }
    recorded.set(name, { names, node });
  }

  private add(
    name: string,
    isLikelihood: boolean,
    make: (place: string) => Pick<Statement, 'node' | 'draw'>,
  ): void {
    const { statements } = this.program;
    const place = `Statement ${statements.length + 1} (${name})`;
    statements.push({ place, isLikelihood, ...make(place) });
  }

  private state(name: keyof typeof DISTRIBUTIONS, ...operands: Operand[]): void {
    const distribution: Distribution = DISTRIBUTIONS[name];
    const isData = !(operands[0] instanceof Expression && operands[0].node.varies);
    this.add(name, isData, (place) => {
      const inputs = matchedNodes(operands, place);
      const roles = Object.entries(distribution.arguments);
      roles.forEach(([role, support], k) => this.require(inputs[k], support, place, role));
      const density = elementwiseNode(distribution.logDensity, inputs);
      if (isData && inputs[0].length < density.length) {
        throw new InputError(
          `${place} has one observation and ${density.length} distributions: give an observation for each.`,
        );
      }
      const [value, first, second = first] = density.inputs;
      const draw = (random: Random, i: number): number =>
        distribution.draw(random, first.values[i], second.values[i]);
      if (roles[0][1] !== 'count') return { node: density, draw };
      const logFactorials = new Expression(value).plus(1).logGamma();
      return { node: new Expression(density).minus(logFactorials).node, draw };
    });
  }

  /** Refuses data outside the support, and a parameter whose bounds would let it leave. */
  private require(node: GraphNode, support: Support, place: string, role: string): void {
    if (support === 'real') return;
    if (node.varies) {
      if (support === 'count') {
        throw new InputError(
          `${place} has parameters as its counts: give the observed counts first.`,
        );
      }
      const parameter = this.program.parameters.find((each) => each.node === node);
      if (!parameter || parameter.lower >= 0) return;
      throw new InputError(
        `${place} has "${parameter.name}" as its ${role}, which must not be negative: declare it with { lower: 0 }.`,
      );
    }
    const isPositive = support === 'positive';
    const bad = node.values.findIndex((value) => (isPositive ? value <= 0 : value < 0));
    if (bad < 0) return;
    throw new InputError(
      `${place} has a ${role} of ${node.values[bad]} at position ${bad}: give ${isPositive ? 'more than 0' : '0 or more'}.`,
    );
  }
}
