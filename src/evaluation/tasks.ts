// The library's own tasks, by name. A Web Worker loads them all at once, since its page already has.
import { estimationTask } from '../models/framework/estimation-task.js';
import { definitionNamed } from '../models/registry.js';

export { nonNegativeChain } from '../models/lexis-map/non-negative.js';
export { mixtureChain } from '../models/mixture/sampler/chain-task.js';
export { summariseRegions, tallyRegions } from '../models/regions/tasks.js';
export { partitionChain } from '../models/skewed-process/clusters/chain.js';
export { fixedPriorChain } from '../models/skewed-process/fixed/chain.js';
export { learntPriorChain } from '../models/skewed-process/learnt/chain.js';
export { caseTask } from './case.js';
export { populationTask } from './population-task.js';

export const estimation = estimationTask(definitionNamed);
