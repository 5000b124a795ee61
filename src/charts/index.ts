export { ageTrendChart, type AgeTrendChartOptions, type RateGrid } from './age-trend.js';
export { Chart, type CustomSpec, type VegaLiteSpec } from './chart.js';
export {
  boxChart,
  correlogramChart,
  histogramChart,
  type BoxChartOptions,
  type CorrelogramOptions,
  type HistogramOptions,
} from './distributions.js';
export { fanChart, seriesChart, type FanChartOptions, type SeriesChartOptions } from './fan.js';
export {
  barChart,
  lineChart,
  ruleChart,
  scatterChart,
  type BarChartOptions,
  type LineChartOptions,
  type RuleChartOptions,
  type ScatterChartOptions,
} from './general.js';
export { heatChart, type HeatChartOptions, type ShadingOptions } from './heat.js';
export {
  lexisChart,
  lexisDiagram,
  type LexisChartOptions,
  type LexisDiagramOptions,
  type LexisRegion,
} from './lexis.js';
export { smallMultiples } from './multiples.js';
export type {
  ChartColour,
  ChartOptions,
  ChartRule,
  MarkOptions,
  RowChartOptions,
} from './options.js';
export { toRows, type ChartColumns, type ChartRows } from './rows.js';
export { scheduleChart, type ScheduleChartOptions } from './schedule.js';
export {
  predictiveChart,
  rankChart,
  traceChart,
  type PredictiveChartOptions,
} from './posterior.js';
