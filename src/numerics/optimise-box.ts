/** Limits on each coordinate of a search, and on its length. */
export interface SearchOptions {
  readonly lower?: ArrayLike<number>;
  readonly upper?: ArrayLike<number>;
  /** The search ends when a step improves the objective by less than this share. Default 1e-10. */
  readonly tolerance?: number;
  /** Default 200. */
  readonly maxIterations?: number;
}

/** The region that a search keeps to. */
export class Box {
  constructor(private readonly bounds: SearchOptions) {}

  /** The nearest value that coordinate `i` may take. */
  clamp(value: number, i: number): number {
    const { lower, upper } = this.bounds;
    return Math.min(upper?.[i] ?? Infinity, Math.max(lower?.[i] ?? -Infinity, value));
  }

  /** The point of the box that is nearest to x + length·direction. */
  move(x: Float64Array, direction: Float64Array, length: number): Float64Array {
    return x.map((value, i) => this.clamp(value + length * direction[i], i));
  }

  /** The coordinates that are not pressed against a bound by going downhill. */
  free(x: Float64Array, gradient: Float64Array): number[] {
    const { lower, upper } = this.bounds;
    return [...x.keys()].filter((i) => x[i] !== (gradient[i] > 0 ? lower : upper)?.[i]);
  }
}
