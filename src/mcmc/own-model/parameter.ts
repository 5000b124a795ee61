import { InputError } from '../../core/errors.js';
import { GraphNode } from '../../numerics/autodiff.js';
import { logistic, logit } from '../../numerics/special.js';

/** The bounds and starting value of a parameter of a {@link bayesModel}. */
export interface ParameterOptions {
  /** The parameter stays above this. By default it has no lower bound. */
  lower?: number;
  /** The parameter stays below this. By default it has no upper bound. */
  upper?: number;
  /** The chains start close to this value, or to these values of a vector. */
  start?: number | ArrayLike<number>;
}

/** A parameter with bounds, which the sampler moves on an unbounded scale, as Stan does. */
export class Parameter {
  readonly node: GraphNode;
  readonly lower: number;
  readonly upper: number;
  /** The start on the unbounded scale. */
  readonly start: number[];
  /** How far from `start` a chain may begin. */
  readonly spread: number;

  /** `offset` is the position of its first entry among those of all parameters. */
  constructor(
    readonly name: string,
    length: number,
    readonly offset: number,
    { lower = -Infinity, upper = Infinity, start }: ParameterOptions,
  ) {
    if (!(lower < upper)) {
      throw new InputError(`"${name}" has bounds ${lower} and ${upper}: put lower below upper.`);
    }
    this.node = new GraphNode(length, [], true);
    this.lower = lower;
    this.upper = upper;
    this.spread = start === undefined ? 1 : 0.1;
    this.start =
      typeof start === 'object'
        ? Array.from(start, (value) => this.unbounded(value))
        : new Array<number>(length).fill(start === undefined ? 0 : this.unbounded(start));
    if (this.start.length !== length || !this.start.every(Number.isFinite)) {
      throw new InputError(
        `"${name}" cannot begin at its start: give one number, or ${length} in an array, strictly between ${lower} and ${upper}.`,
      );
    }
  }

  /** Takes its values from the sampler's position. Gives the log Jacobian of the change of scale. */
  moveTo(position: ArrayLike<number>): number {
    const { lower, upper, offset } = this;
    const { values } = this.node;
    let logJacobian = 0;
    for (let i = 0; i < values.length; i++) {
      const free = position[offset + i];
      if (lower > -Infinity && upper < Infinity) {
        values[i] = lower + (upper - lower) * logistic(free);
        logJacobian += Math.log((upper - lower) * logistic(free) * logistic(-free));
      } else if (lower > -Infinity || upper < Infinity) {
        values[i] = lower > -Infinity ? lower + Math.exp(free) : upper - Math.exp(free);
        logJacobian += free;
      } else values[i] = free;
    }
    return logJacobian;
  }

  /** Writes the derivatives by the sampler's position, with those of the log Jacobian. */
  writeGradient(gradient: Float64Array): void {
    const { lower, upper, offset } = this;
    const { values, adjoints } = this.node;
    for (let i = 0; i < values.length; i++) {
      const above = values[i] - lower;
      const below = upper - values[i];
      let slope = adjoints[i];
      if (lower > -Infinity && upper < Infinity) {
        slope = (slope * above * below + below - above) / (upper - lower);
      } else if (lower > -Infinity) slope = slope * above + 1;
      else if (upper < Infinity) slope = 1 - slope * below;
      gradient[offset + i] = slope;
    }
  }

  private unbounded(value: number): number {
    const { lower, upper } = this;
    if (lower === -Infinity) return upper < Infinity ? Math.log(upper - value) : value;
    return upper < Infinity ? logit((value - lower) / (upper - lower)) : Math.log(value - lower);
  }
}
