import type { TaskTable } from '../../core/job.js';
import type * as every from '../../evaluation/tasks.js';

/** The library's tasks, each loaded when it is first asked for, so that a thread starts quickly. */
export const TASKS: Record<keyof typeof every, TaskTable[string]> = {
  caseTask: async () => (await import('../../evaluation/case.js')).caseTask,
  populationTask: async () => (await import('../../evaluation/population-task.js')).populationTask,
  mixtureChain: async () =>
    (await import('../../models/mixture/sampler/chain-task.js')).mixtureChain,
  nonNegativeChain: async () =>
    (await import('../../models/lexis-map/non-negative.js')).nonNegativeChain,
  partitionChain: async () =>
    (await import('../../models/skewed-process/clusters/chain.js')).partitionChain,
  fixedPriorChain: async () =>
    (await import('../../models/skewed-process/fixed/chain.js')).fixedPriorChain,
  learntPriorChain: async () =>
    (await import('../../models/skewed-process/learnt/chain.js')).learntPriorChain,
  tallyRegions: async () => (await import('../../models/regions/tasks.js')).tallyRegions,
  summariseRegions: async () => (await import('../../models/regions/tasks.js')).summariseRegions,
  async estimation() {
    const { estimationTask } = await import('../../models/framework/estimation-task.js');
    return estimationTask((await import('../../models/registry.js')).definitionNamed);
  },
};
