/**
 * Where long work runs and what keeps its results: threads, Web Workers, Slurm, progress and caches.
 *
 * @module Hosting
 */

export type { Executor, MapOptions, Progress, Task, WorkOptions } from '../core/executor.js';
export { LIMITS } from '../core/limits.js';
export type { Store } from '../core/store.js';
export { webWorkerExecutor, type WebWorker } from '../web/executor.js';
