export { pooled, PooledFit, type PooledSettings } from './model.js';
