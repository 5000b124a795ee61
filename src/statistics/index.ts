export { Arima, type ArimaCoefficient, type ArimaData, type ArimaForecast } from './arima.js';
export { autoArima, fitArima, type ArimaOrder } from './arima-fit.js';
export {
  autocorrelations,
  correlation,
  difference,
  partialAutocorrelations,
} from './correlation.js';
export { krigeAhead, krigeLeavingOneOut, type KrigedRows } from './kriging.js';
export {
  ljungBoxTest,
  pairedTTest,
  tTest,
  type SignificanceTest,
  type TTestOptions,
} from './significance.js';
export { dickeyFullerTest, engleGrangerTest, type UnitRootTest } from './unit-root.js';
export {
  fitGneiting,
  gneitingVariogram,
  sampleVariogram,
  variogramError,
  type Gneiting,
  type GneitingFit,
  type SpaceTimeField,
  type VariogramPoint,
} from './variogram.js';
