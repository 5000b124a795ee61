import type { Task } from '../core/executor.js';

/** One run of a task, as sent to a worker thread. */
export interface Job {
  module: string;
  name: string;
  input: unknown;
  /** Shared with the sender, who reads the fraction done from it. */
  fraction: Float64Array;
}

/** Finds a task by its module and name. */
export async function findTask(module: string, name: string): Promise<Task<unknown, unknown>> {
  const exported = (await import(module)) as Record<string, Task<unknown, unknown> | undefined>;
  const task = exported[name];
  if (!task) throw new Error(`${module} does not export a task named ${name}.`);
  return task;
}

/** What a worker thread does. A failure is returned, since a thrown error loses its class. */
export default async function runJob(
  job: Job,
): Promise<{ output: unknown } | { error: unknown; name: string }> {
  try {
    const task = await findTask(job.module, job.name);
    return { output: await task.run(job.input, (fraction) => (job.fraction[0] = fraction)) };
  } catch (error) {
    return { error, name: error instanceof Error ? error.name : 'Error' };
  }
}
