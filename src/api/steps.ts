/**
 * Single steps of the four papers, which their notebooks take one at a time.
 *
 * @module A paper's steps
 */

export { fitGammaCurve, type GammaCurveFit } from '../models/gamma-kriging/gamma-fit.js';
export { gammaCurve, type GammaCurve } from '../models/gamma-kriging/trend.js';
export {
  MIXTURE_FAMILIES,
  mixtureDensity,
  type MixtureFamily,
} from '../models/mixture/density/schedule.js';
export {
  clusterAgePatterns,
  type AgePatternOptions,
} from '../models/skewed-process/clusters/mixture.js';
export {
  AgePatternClusters,
  type AgePatternCluster,
  type AgePatternMember,
} from '../models/skewed-process/clusters/result.js';
export { skewNormalShares } from '../models/skewed-process/curves.js';
export { SkewedProcessGibbs } from '../models/skewed-process/fixed/gibbs.js';
export {
  syntheticMothers,
  type SyntheticMothers,
  type SyntheticMothersOptions,
} from '../models/skewed-process/fixed/mothers.js';
export { summarisePaths, type PathSummary } from '../models/skewed-process/summarise-paths.js';
