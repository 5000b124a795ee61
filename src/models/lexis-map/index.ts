export { LexisMapFit, type LexisMapSurface } from './fit.js';
export { lexisMap } from './model.js';
export type { LexisWeights } from './problem.js';
export type { LexisMapSettings } from './settings.js';
