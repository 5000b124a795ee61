/** A density to sample from, on unconstrained parameters. */
export interface Target {
  readonly dimension: number;
  /** The log density, up to a constant. Writes its gradient to `gradient`. */
  logDensity(position: Float64Array, gradient: Float64Array): number;
}
