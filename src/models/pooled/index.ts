export { pooled, PooledFit, type PooledSettings, type PooledState } from './model.js';
export type { PooledErrorModel, PooledParameters } from './parameters.js';
