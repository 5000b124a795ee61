/**
 * What a forecaster needs: read the data, fit a model, forecast, then draw, score or export.
 *
 * @module Everyday
 */

export type { Value } from '../core/csv.js';
export { InputError } from '../core/errors.js';
export { Table, Tabular, type Row, type TableOptions } from '../core/table.js';
export { Posterior, type Convergence, type ParameterSummary } from '../mcmc/posterior.js';
export { AgeGroupRates, type AgeGroup } from '../demography/age-groups.js';
export * from '../demography/birth-order/index.js';
export * from '../demography/births/index.js';
export { Estimate, type Summary } from '../demography/estimate.js';
export { Forecast } from '../demography/forecast.js';
export { ForecastSummary, type SummaryOptions } from '../demography/forecast-summary.js';
export type { AgeSpan, Cell, Measure } from '../demography/measures.js';
export {
  givenTfr,
  type ScenarioOptions,
  type TfrsByYear,
} from '../demography/scenarios/given-tfr.js';
export { Series, type Axis } from '../demography/series.js';
export type { Shape } from '../demography/shape.js';
export { Surface, type Source, type SurfaceData } from '../demography/surface.js';
export type { UnProjection } from '../demography/un-projection.js';
export type { ColumnRole, LoadOptions, Quantity, ReadOptions } from '../readers/options.js';
export { read, readAll, type FileContents, type ReadBytesOptions } from '../readers/read.js';
export type { WomenOptions } from '../readers/women/assemble.js';
export { readWomen, type ReadWomenOptions } from '../readers/women/read.js';
export type { BoundedSetting } from '../models/framework/bounded.js';
export { Fit, type ForecastOptions } from '../models/framework/fit.js';
export type { FitOptions, Model } from '../models/framework/model.js';
export type { ModelOptions, SettingValue } from '../models/framework/settings.js';
export { modelNamed } from '../models/registry.js';
export * from '../models/freeze/index.js';
export * from '../models/gamma-kriging/index.js';
export * from '../models/hyndman-ullah/index.js';
export * from '../models/lee/index.js';
export * from '../models/lexis-map/index.js';
export * from '../models/mixture/index.js';
export * from '../models/myrskyla/index.js';
export * from '../models/pooled/index.js';
export * from '../models/regions/index.js';
export * from '../models/schmertmann/index.js';
export * from '../models/sevcikova/index.js';
export * from '../models/skewed-process/index.js';
export { backtest, type BacktestOptions } from '../evaluation/backtest.js';
export {
  Backtest,
  type Breakdown,
  type Comparison,
  type ModelScores,
} from '../evaluation/backtest-result.js';
export type { CaseResult, Scores } from '../evaluation/case-scores.js';
export type { BacktestDesign } from '../evaluation/design.js';
export { forecastAll, type ForecastAllOptions } from '../evaluation/forecast-all.js';
export { ForecastSet, type ForecastFailure, type TfrRow } from '../evaluation/forecast-set.js';
export {
  score,
  Score,
  type CellOutcome,
  type Outcome,
  type ScoreOptions,
} from '../evaluation/score.js';
export * from '../charts/index.js';
export { backtestFiles, type BacktestFilesOptions } from '../reports/backtest/files.js';
export { forecastFiles, type ExportOptions } from '../reports/forecast/files.js';
export { regionFiles } from '../reports/regions/files.js';
export type { RegionExportOptions } from '../reports/regions/run.js';
export { fitFromBytes, fitToBytes } from '../reports/saved-fit.js';
export { show } from '../teaching/show.js';
