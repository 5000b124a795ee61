export {
  skewNormalDensity,
  skewNormalMoments,
  skewNormalWithMoments,
  type SkewNormal,
  type SkewNormalMoments,
} from '../../statistics/distributions/skew-normal.js';
export type { SkewedProcessYear } from './draws.js';
export { SkewedProcessFit } from './fit.js';
export { SkewedProcessGibbs } from './fixed/gibbs.js';
export {
  syntheticMothers,
  type SyntheticMothers,
  type SyntheticMothersOptions,
} from './fixed/mothers.js';
export { skewedProcess } from './model.js';
export type { SkewedProcessPriors, SkewedProcessSettings } from './settings.js';
export { skewNormalShares } from './curves.js';
export { clusterAgePatterns, type AgePatternOptions } from './clusters/mixture.js';
export {
  AgePatternClusters,
  type AgePatternCluster,
  type AgePatternMember,
} from './clusters/result.js';
