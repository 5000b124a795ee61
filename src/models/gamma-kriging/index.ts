export { GammaKrigingFit, type GammaKrigingCell } from './fit.js';
export { gammaKriging } from './model.js';
export type { GammaKrigingSettings } from './settings.js';
