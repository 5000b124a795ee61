/**
 * All of lexis-lab that runs anywhere: `read` a surface, `fit` a model, `forecast`, then draw it.
 * Importing it does nothing else, and it needs nothing of Node's.
 *
 * @packageDocumentation
 */

export * from './api/everyday.js';
export * from './api/toolkit.js';
export * from './api/steps.js';
export * from './api/hosting.js';
export * from './api/plumbing.js';
