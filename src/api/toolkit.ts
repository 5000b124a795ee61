/**
 * The numerics, statistics and MCMC that the models are built from, and the helpers of lessons.
 * Use them to write a model or a notebook of your own.
 *
 * @module Toolkit
 */

export { BandedCholesky, BandedMatrix } from '../numerics/banded.js';
export { Random } from '../numerics/random.js';
export { singularVectors } from '../numerics/singular-vectors.js';
export { logGamma, normalCdf, normalDensity, normalQuantile } from '../numerics/special.js';
export { dot, mean, quantile, range, sd, sum } from '../numerics/vectors.js';
export * from '../statistics/index.js';
export {
  skewNormalDensity,
  skewNormalMoments,
  skewNormalWithMoments,
  type SkewNormal,
  type SkewNormalMoments,
} from '../statistics/distributions/skew-normal.js';
export type { ChainData } from '../mcmc/chain.js';
export { diagnose, type Chains, type Diagnostics } from '../mcmc/diagnostics.js';
export { Loo, looPoint, type LooPoint } from '../mcmc/loo.js';
export type { ModelBuilder } from '../mcmc/own-model/builder.js';
export type { Expression, Operand } from '../mcmc/own-model/expression.js';
export { bayesModel, type BayesModel } from '../mcmc/own-model/model.js';
export type { ParameterOptions } from '../mcmc/own-model/parameter.js';
export type { PosteriorData } from '../mcmc/posterior.js';
export { sample, type Density, type SampleOptions } from '../mcmc/sample.js';
export type { EstimateParts, Marginal } from '../demography/estimate.js';
export type { ForecastParts } from '../demography/forecast.js';
export { importModel, type Forecaster } from '../evaluation/forecaster.js';
export { crps } from '../evaluation/score.js';
export {
  Scorecard,
  type JudgedClaim,
  type NumericClaim,
  type ScorecardData,
  type ScorecardLine,
} from '../evaluation/scorecard.js';
export type {
  ComparisonFinding,
  FigureFinding,
  Finding,
  FindingText,
  NameFinding,
} from '../evaluation/verdict.js';
export { checkExercise, type ExerciseCheck } from '../teaching/exercise.js';
export { isFullRun } from '../teaching/full-run.js';
