export {
  schmertmann,
  SchmertmannFit,
  type SchmertmannSettings,
  type SchmertmannState,
} from './model.js';
export type { CohortPrior } from './prior.js';
