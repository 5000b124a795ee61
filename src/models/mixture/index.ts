export type { MixtureAxis } from './density/cells.js';
export type { MixturePriors } from './density/priors.js';
export {
  MixtureFit,
  type MixtureForecastOptions,
  type MixtureLooOptions,
  type MixtureReplicates,
} from './fit.js';
export { mixture } from './model.js';
export type { MixtureMode } from './sampler/modes.js';
export type { MixtureSettings } from './settings.js';
