import { InputError, requireWhole } from '../../core/errors.js';
import { KERNELS } from '../../numerics/autodiff-kernels.js';
import {
  constantNode,
  cumulativeNode,
  elementwiseNode,
  linearNode,
  type GraphNode,
} from '../../numerics/autodiff.js';
import { range } from '../../numerics/vectors.js';

/** An expression, a number, or an array of numbers. */
export type Operand = Expression | number | ArrayLike<number>;

/** The node of an operand. `place` names the call, for messages. */
export function nodeOf(operand: Operand, place: string): GraphNode {
  if (operand instanceof Expression && operand.node.varies) return operand.node;
  const given = operand instanceof Expression ? operand.node.values : operand;
  const values = typeof given === 'number' ? [given] : Array.from(given ?? []);
  if (values.length === 0) {
    throw new InputError(`${place} got no values: give a number, an array or an expression.`);
  }
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad < 0) return constantNode(values);
  throw new InputError(
    typeof values[bad] === 'object'
      ? `${place} got an array of arrays or expressions: make one vector of them with .flat() or join().`
      : `${place} got ${values[bad]} at position ${bad}: give finite numbers, and leave out missing cells.`,
  );
}

/** The nodes of operands that are to be combined entry by entry. */
export function matchedNodes(operands: readonly Operand[], place: string): GraphNode[] {
  const nodes = operands.map((operand) => nodeOf(operand, place));
  const lengths = [...new Set(nodes.map((node) => node.length))].filter((length) => length > 1);
  if (lengths.length < 2) return nodes;
  throw new InputError(
    `${place} got vectors of ${lengths.join(' and ')} values: give them one length, for example with .at(positions).`,
  );
}

/**
 * A number or a vector in a {@link bayesModel}. Its arithmetic works entry by entry, and a single
 * number is repeated to match a vector. Positions count from 0.
 */
export class Expression {
  /** The number of entries: 1 for a single number. */
  readonly length: number;
  /** @internal */
  readonly node: GraphNode;

  /** @internal */
  constructor(node: GraphNode) {
    this.node = node;
    this.length = node.length;
  }

  /** This + `other`. */
  plus(other: Operand): Expression {
    return this.apply('plus', other);
  }

  /** This − `other`. */
  minus(other: Operand): Expression {
    return this.apply('minus', other);
  }

  /** This × `other`. */
  times(other: Operand): Expression {
    return this.apply('times', other);
  }

  /** This ÷ `other`. */
  over(other: Operand): Expression {
    return this.apply('over', other);
  }

  /** This to the power `exponent`. Use 0.5 for a square root. */
  pow(exponent: Operand): Expression {
    return this.apply('pow', exponent);
  }

  /** The exponential. */
  exp(): Expression {
    return this.apply('exp');
  }

  /** The natural logarithm. */
  log(): Expression {
    return this.apply('log');
  }

  /** 1 / (1 + exp(−this)), which is Stan's `inv_logit`. */
  logistic(): Expression {
    return this.apply('logistic');
  }

  /** The logarithm of the gamma function. */
  logGamma(): Expression {
    return this.apply('logGamma');
  }

  /** The entry at one position, or the entries at several, which may repeat: R's `x[positions]`. */
  at(positions: number | ArrayLike<number>): Expression {
    return this.linear(
      Array.from(nodeOf(positions, 'at()').values, (position) => [
        [requireWhole('A position in at()', position, 0, this.length - 1), 1],
      ]),
    );
  }

  /** The sum of the entries. */
  sum(): Expression {
    return this.linear([range(0, this.length - 1).map((i) => [i, 1])]);
  }

  /** The mean of the entries. */
  mean(): Expression {
    return this.sum().over(this.length);
  }

  /** The running totals, which turn the steps of a random walk into its path. */
  cumulativeSum(): Expression {
    return new Expression(cumulativeNode(this.node));
  }

  /** Each entry but the first, less the one before it: R's `diff`. */
  differences(): Expression {
    if (this.length < 2) {
      throw new InputError('differences() got a single number: give it a vector of two or more.');
    }
    return this.at(range(1, this.length - 1)).minus(this.at(range(0, this.length - 2)));
  }

  /** One weighted sum of the entries for each row of weights: R's `rows %*% x`. */
  weightedSums(rows: readonly ArrayLike<number>[]): Expression {
    if (rows.length === 0 || rows.some((row) => row.length !== this.length)) {
      throw new InputError(
        `weightedSums() got a vector of ${this.length} values: give it rows of ${this.length} weights each.`,
      );
    }
    return this.linear(
      rows.map((row) =>
        [...nodeOf(row, 'weightedSums()').values.entries()].filter(([, weight]) => weight !== 0),
      ),
    );
  }

  /** Refuses `x + 1` and `Math.exp(x)`, which would otherwise give text or NaN. @internal */
  valueOf(): never {
    throw new InputError(
      'An expression of a model is not a plain number: write x.plus(1) for x + 1, and x.exp() for Math.exp(x).',
    );
  }

  private apply(name: keyof typeof KERNELS, ...others: Operand[]): Expression {
    const inputs = matchedNodes([this, ...others], `${name}()`);
    return new Expression(elementwiseNode(KERNELS[name], inputs));
  }

  private linear(rows: [number, number][][]): Expression {
    return new Expression(linearNode(this.node, rows));
  }
}
