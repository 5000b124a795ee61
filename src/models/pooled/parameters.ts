/** The years ahead that have a regression of their own. After them, the regressions run again. */
export const HORIZONS = 10;

/** The shipped parameters serve the jump-offs from `first` on, and saw nothing after `last`. */
export const SHIPPED_YEARS = { first: 2013, last: 2023 };

/** ν of the errors' Student-t: calm decades are usual, and upheavals happen. */
export const DEGREES_OF_FREEDOM = 5;

/** One value for populations that are still in the fertility transition, and one for those past it. */
export interface ByPhase<Value> {
  during: Value;
  after: Value;
}

/** What a part of the model was learnt from. */
export interface Provenance {
  populations: number;
  /** The first jump-off. */
  firstYear: number;
  /** The last year that it saw. */
  lastYear: number;
}

/** The TFR that populations approach after the transition. */
export interface LongRun {
  tfr: number;
  /** The sd of its logarithm. */
  spread: number;
}

/** All that is learnt of the TFR. */
export interface LevelParameters extends Provenance {
  /** For each horizon, the coefficients of the change in log TFR. */
  coefficients: Float64Array[];
  /** For each horizon, the coefficients of the log scale of that change's error. */
  sizes: Float64Array[];
  /** The rows of the Cholesky factor of the errors' correlations over horizons. */
  factor: Float64Array;
  /** The correlation between two populations' errors from one jump-off. */
  shared: ByPhase<number>;
  longRun: LongRun;
  /** Each subregion's mean log TFR in the last year, or NaN if it had no population. */
  subregionLevels: Float64Array;
  /** The lowest and highest TFR at the jump-offs. */
  tfrRange: [number, number];
}

/** How large and how correlated the errors of the age pattern are. */
export interface PatternErrors {
  /** For each horizon, the coefficients of the log error size: a constant, then one a trait. */
  sizes: Float64Array[];
  /** The smallest and largest value of each trait that the sizes may be read at. */
  traitRanges: [number, number][];
  /** λ: at each knot of age, the error that comes with each of the TFR's surprises. */
  withLevel: ByPhase<Float64Array[]>;
  /** The principal components of the rest: knot by knot within each horizon. */
  components: Float64Array[];
}

/** All that is learnt of the age pattern. */
export interface AgeParameters extends Provenance {
  /** For each horizon, the coefficients: predictor by predictor within each knot of age. */
  coefficients: ByPhase<Float64Array[]>;
  errors: PatternErrors;
}

/** The parameters that come with the package, as they were learnt by the end of several years. */
export interface Shipped {
  level: LevelParameters[];
  ages: AgeParameters[];
}
