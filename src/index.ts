/**
 * Forecast fertility by age: `load` a surface, `fit` a model, `forecast`, then `show` or `score`.
 *
 * @packageDocumentation
 */

import { installNodeHost } from './node/host.js';

installNodeHost();

export type { Value } from './core/csv.js';
export { InputError } from './core/errors.js';
export type { Executor, MapOptions, Progress, Task, WorkOptions } from './core/executor.js';
export { LIMITS } from './core/limits.js';
export type { Store } from './core/store.js';
export { Table, Tabular, type Row, type TableOptions } from './core/table.js';
export { BandedCholesky, BandedMatrix } from './numerics/banded.js';
export { singularVectors } from './numerics/singular-vectors.js';
export { Random } from './numerics/random.js';
export { normalCdf, normalDensity, normalQuantile, logGamma } from './numerics/special.js';
export { dot, mean, quantile, range, sd, sum } from './numerics/vectors.js';
export * from './statistics/index.js';
export type { ChainData } from './mcmc/chain.js';
export { diagnose, type Chains, type Diagnostics } from './mcmc/diagnostics.js';
export { Loo, looPoint, type LooPoint } from './mcmc/loo.js';
export {
  Posterior,
  type Convergence,
  type ParameterSummary,
  type PosteriorData,
} from './mcmc/posterior.js';
export { sample, type Density, type SampleOptions } from './mcmc/sample.js';
export {
  Estimate,
  type EstimateParts,
  type Marginal,
  type Summary,
} from './demography/estimate.js';
export { Forecast, type ForecastParts } from './demography/forecast.js';
export type { AgeSpan, Cell, Measure } from './demography/measures.js';
export { Series, type Axis } from './demography/series.js';
export type { Shape } from './demography/shape.js';
export { Surface, type Source, type SurfaceData } from './demography/surface.js';
export * from './node/data-folder/index.js';
export { Fit, type ForecastOptions } from './models/framework/fit.js';
export type { FitOptions, Model } from './models/framework/model.js';
export type { ModelOptions, SettingValue } from './models/framework/settings.js';
export { modelNamed } from './models/registry.js';
export * from './models/freeze/index.js';
export * from './models/gamma-kriging/index.js';
export * from './models/hyndman-ullah/index.js';
export * from './models/lee/index.js';
export * from './models/lexis-map/index.js';
export * from './models/mixture/index.js';
export * from './models/myrskyla/index.js';
export * from './models/pooled/index.js';
export * from './models/schmertmann/index.js';
export * from './models/sevcikova/index.js';
export * from './models/skewed-process/index.js';
export {
  crps,
  score,
  Score,
  type CellOutcome,
  type Outcome,
  type ScoreOptions,
} from './evaluation/score.js';
export {
  Scorecard,
  type JudgedClaim,
  type NumericClaim,
  type ScorecardData,
  type ScorecardLine,
} from './evaluation/scorecard.js';
export { backtest, type BacktestOptions } from './evaluation/backtest.js';
export {
  Backtest,
  type Breakdown,
  type Comparison,
  type ModelScores,
} from './evaluation/backtest-result.js';
export type { CaseResult, Scores } from './evaluation/case-scores.js';
export type { BacktestDesign } from './evaluation/design.js';
export { importModel, type Forecaster } from './evaluation/forecaster.js';
export * from './charts/index.js';
export { saveChart, type SaveChartOptions } from './node/charts/save.js';
export { exportForecast, type ExportOptions } from './node/results/export-forecast.js';
export { openFit, saveFit } from './node/results/saved-fit.js';
export { slurmExecutor, type SlurmOptions } from './node/slurm/executor.js';
export { folderStore } from './node/results/store.js';
export * from './notebook/index.js';
