/**
 * Forecast fertility by age: `load` a surface, `fit` a model, `forecast`, then `show` or `score`.
 *
 * @packageDocumentation
 */

import { installNodeHost } from './node/host.js';

installNodeHost();

export * from './browser.js';
export * from './api/everyday-node.js';
export * from './api/hosting-node.js';
