// Reverse-mode automatic differentiation of vector arithmetic. A graph is built once, with room for
// all its values, and is then swept as often as needed without allocating.

/** A vector in a calculation, and the rule that computes it from its inputs. */
export class GraphNode {
  readonly values: Float64Array;
  /** The derivative of the final result by each value, after {@link sweepBack}. */
  readonly adjoints: Float64Array;
  /** Whether it depends on a variable. If not, its values are computed only once. */
  readonly varies: boolean;
  /** More than that of any input, so that sorting by it gives an order of evaluation. */
  readonly depth: number;
  /** Computes `values` from those of the inputs. */
  forward: () => void = () => {};
  /** Adds its share to the adjoints of the inputs. */
  backward: () => void = () => {};

  /** A node with no inputs is a constant, unless it is said to be a variable. */
  constructor(
    readonly length: number,
    readonly inputs: readonly GraphNode[] = [],
    isVariable: boolean = false,
  ) {
    this.values = new Float64Array(length);
    this.adjoints = new Float64Array(length);
    this.varies = isVariable || inputs.some((input) => input.varies);
    this.depth = 1 + Math.max(0, ...inputs.map((input) => input.depth));
  }
}

/** A node that holds these numbers. */
export function constantNode(values: ArrayLike<number>): GraphNode {
  const node = new GraphNode(values.length);
  node.values.set(values);
  return node;
}

/** Sums of weighted entries of `input`. Each row lists the [position, weight] pairs of one sum. */
export function linearNode(
  input: GraphNode,
  rows: readonly (readonly (readonly [number, number])[])[],
): GraphNode {
  const node = new GraphNode(rows.length, [input]);
  const to = Int32Array.from(rows.flatMap((row, i) => row.map(() => i)));
  const from = Int32Array.from(rows.flat(), ([position]) => position);
  const weights = Float64Array.from(rows.flat(), ([, weight]) => weight);
  node.forward = () => scatter(node.values.fill(0), to, input.values, from, weights);
  node.backward = () => scatter(input.adjoints, from, node.adjoints, to, weights);
  node.forward();
  return node;
}

function scatter(
  target: Float64Array,
  to: Int32Array,
  source: Float64Array,
  from: Int32Array,
  weights: Float64Array,
): void {
  for (let k = 0; k < to.length; k++) target[to[k]] += weights[k] * source[from[k]];
}

/** The running totals of `input`. */
export function cumulativeNode(input: GraphNode): GraphNode {
  const node = new GraphNode(input.length, [input]);
  node.forward = () => {
    for (let i = 0, total = 0; i < node.length; i++) node.values[i] = total += input.values[i];
  };
  node.backward = () => {
    for (let i = node.length - 1, total = 0; i >= 0; i--) {
      input.adjoints[i] += total += node.adjoints[i];
    }
  };
  node.forward();
  return node;
}

/**
 * Fills `out` with a function of up to three vectors, entry by entry. Each vector is followed by
 * one to fill with the derivatives by it. A kernel has its own loop, which lets the engine compile
 * it without a call for each entry.
 */
export type Kernel = (out: Float64Array, ...valuesAndSlopes: Float64Array[]) => void;

/** Applies a kernel to inputs of one length. An input of length 1 is repeated. */
export function elementwiseNode(kernel: Kernel, given: readonly GraphNode[]): GraphNode {
  const length = Math.max(...given.map((input) => input.length));
  const inputs = given.map((input) => (input.length < length ? repeated(input, length) : input));
  const node = new GraphNode(length, inputs);
  const slopes = inputs.map(() => new Float64Array(length));
  const [a, byA, b, byB, c, byC] = inputs.flatMap((input, k) => [input.values, slopes[k]]);
  node.forward = () => kernel(node.values, a, byA, b, byB, c, byC);
  node.backward = () => {
    for (let k = 0; k < inputs.length; k++) {
      if (inputs[k].varies) addProducts(inputs[k].adjoints, node.adjoints, slopes[k]);
    }
  };
  node.forward();
  return node;
}

function addProducts(target: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += a[i] * b[i];
}

function repeated(input: GraphNode, length: number): GraphNode {
  const node = new GraphNode(length, [input]);
  node.forward = () => void node.values.fill(input.values[0]);
  node.backward = () => {
    let total = 0;
    for (let i = 0; i < length; i++) total += node.adjoints[i];
    input.adjoints[0] += total;
  };
  node.forward();
  return node;
}

/** The nodes that vary among `results` and all that they depend on, each after its inputs. */
export function evaluationOrder(results: readonly GraphNode[]): GraphNode[] {
  const nodes = new Set(results);
  // A set's iterator also visits what is added on the way.
  for (const node of nodes) for (const input of node.inputs) nodes.add(input);
  return [...nodes].filter((node) => node.varies).sort((a, b) => a.depth - b.depth);
}

/** Computes every node from the present values of the variables. */
export function sweepForward(order: readonly GraphNode[]): void {
  for (const node of order) node.forward();
}

/** After a forward sweep, gives every node the derivatives of the sum of all entries of `results`. */
export function sweepBack(order: readonly GraphNode[], results: readonly GraphNode[]): void {
  for (const node of order) node.adjoints.fill(0);
  for (const { adjoints } of results) for (let i = 0; i < adjoints.length; i++) adjoints[i]++;
  for (let k = order.length - 1; k >= 0; k--) order[k].backward();
}
