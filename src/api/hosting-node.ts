/**
 * @module Hosting in Node
 * @mergeModuleWith Hosting
 */

export { folderStore } from '../node/results/store.js';
export { slurmExecutor, type SlurmOptions } from '../node/slurm/executor.js';
