export { GammaKrigingFit, type GammaKrigingCell } from './fit.js';
export { fitGammaCurve, type GammaCurveFit } from './gamma-fit.js';
export { gammaKriging } from './model.js';
export type { GammaKrigingSettings } from './settings.js';
export { gammaCurve, type GammaCurve } from './trend.js';
