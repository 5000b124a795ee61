/** A density to sample from, on unconstrained parameters. */
export interface Target {
  readonly dimension: number;
  /** The log density, up to a constant. Writes its gradient to `gradient`. */
  logDensity(position: Float64Array, gradient: Float64Array): number;
}

/** A model of one's own, in either of its forms, as `sample` needs it. */
export interface Problem extends Target {
  readonly start: readonly number[];
  /** How far from `start` a chain may begin, along each coordinate. */
  readonly spreads: readonly number[];
  /** The quantities that each draw records. */
  readonly names: readonly string[];
  /** Those of `names` that are computed from the parameters. */
  readonly derived: readonly string[];
  record(position: Float64Array, draw: Float64Array): void;
  /** The message for when the last evaluation, near the start, gave `logDensity` and was of no use. */
  describeBadStart(logDensity: number): string;
}
