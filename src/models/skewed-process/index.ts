export type { SkewedProcessYear } from './draws.js';
export { SkewedProcessFit } from './fit.js';
export type { SkewedProcessLearntPriors } from './learnt/priors.js';
export { skewedProcess } from './model.js';
export type { SkewedProcessPriors, SkewedProcessSettings } from './settings.js';
