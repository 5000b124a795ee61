export {
  Arima,
  type ArimaCoefficient,
  type ArimaData,
  type ArimaForecast,
} from './time-series/arima.js';
export { autoArima, fitArima, type ArimaOrder } from './time-series/arima-fit.js';
export {
  autocorrelations,
  correlation,
  difference,
  partialAutocorrelations,
} from './time-series/correlation.js';
export { krigeAhead, krigeLeavingOneOut, type KrigedRows } from './spatial/kriging.js';
export {
  ljungBoxTest,
  pairedTTest,
  tTest,
  type SignificanceTest,
  type TTestOptions,
} from './significance.js';
export { dickeyFullerTest, engleGrangerTest, type UnitRootTest } from './time-series/unit-root.js';
export {
  fitGneiting,
  gneitingVariogram,
  sampleVariogram,
  variogramError,
  type Gneiting,
  type GneitingFit,
  type SpaceTimeField,
  type VariogramPoint,
} from './spatial/variogram.js';
