/** The years ahead that have a regression of their own. The back-test goes as far. */
export const HORIZONS = 10;

/** The last year that the shipped parameters saw. */
export const SHIPPED_UNTIL = 2018;

/** How large and how correlated the errors of `pooled` are. */
export interface PooledErrorModel {
  /** For each horizon, the coefficients of the log error size: a constant, then one a trait. */
  sizes: Float64Array[];
  /** The smallest and largest value of each trait that the sizes may be read at. */
  traitRanges: [number, number][];
  /** The Cholesky factor of the errors' scatter over horizons and age knots, row by row. */
  factor: Float64Array;
}

/** All that `pooled` learns from the reference populations. */
export interface PooledParameters {
  /** For each horizon, the regression coefficients: predictor by predictor within each age. */
  coefficients: Float64Array[];
  errors: PooledErrorModel;
  /** The number of populations that it was learnt from. */
  populations: number;
  /** The first jump-off that it learnt from. */
  firstYear: number;
  /** The last year that it saw. */
  lastYear: number;
  /** The lowest and highest TFR at those jump-offs. */
  tfrRange: [number, number];
}
