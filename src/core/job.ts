import { InputError, messageOf } from './errors.js';
import type { Task } from './executor.js';

/** One run of a task, as sent to another thread or machine. */
export interface Job {
  module: string;
  name: string;
  input: unknown;
  /** Shared with the sender, who reads the fraction done from it. */
  fraction?: Float64Array;
}

/** What comes back. A failure is spelt out, since an error loses its class on the way. */
export type JobResult =
  { output: unknown } | { failure: { message: string; stack?: string; badInput: boolean } };

/** Runs a job where it has arrived. */
export default async function runJob(job: Job): Promise<JobResult> {
  const { module, name, input, fraction = new Float64Array(1) } = job;
  try {
    const task = ((await import(module)) as Record<string, Task<unknown, unknown> | undefined>)[
      name
    ];
    if (!task) throw new Error(`${module} does not export a task named ${name}.`);
    return { output: await task.run(input, (done) => (fraction[0] = done)) };
  } catch (error) {
    const stack = error instanceof Error ? error.stack : undefined;
    return { failure: { message: messageOf(error), stack, badInput: error instanceof InputError } };
  }
}

/** A job's output. Throws its failure, if it had one. */
export function outputOf(result: JobResult): unknown {
  if ('output' in result) return result.output;
  const { message, stack, badInput } = result.failure;
  throw Object.assign(badInput ? new InputError(message) : new Error(message), { stack });
}
