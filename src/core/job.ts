import { InputError, messageOf } from './errors.js';
import type { Task } from './executor.js';
import { configureHost, host, type Wording } from './host.js';

/** How another thread or machine finds a task. */
export interface TaskAddress {
  name: string;
  /** The URL of the module that exports it. The library's own tasks need none. */
  module?: string;
  /** The sender's, so that an error reads as if it had been thrown there. */
  wording: Wording;
}

/** One run of a task, as sent to another thread or machine. */
export interface Job extends TaskAddress {
  input: unknown;
}

/** What comes back. A failure is spelt out, since an error loses its class on the way. */
export type JobResult =
  { output: unknown } | { failure: { message: string; stack?: string; badInput: boolean } };

/** What a thread sends while it has a job: how far it has come, and at last the result. */
export type Reply = { fraction: number } | JobResult;

type AnyTask = Task<unknown, unknown>;

/** Loads each of some tasks by its name. */
export type TaskTable = Readonly<Record<string, () => Promise<AnyTask>>>;

/** Smaller gains in the fraction done are not worth a message. */
const SMALLEST_STEP = 0.002;

/** Where a task can be found. */
export function addressOf(task: AnyTask): TaskAddress {
  return { name: task.name, module: task.builtIn ? undefined : task.module, wording: host.wording };
}

async function findTask({ module, name }: TaskAddress, builtIn: TaskTable): Promise<AnyTask> {
  const task: AnyTask | undefined =
    module === undefined
      ? await builtIn[name]?.()
      : (await import(/* @vite-ignore */ /* webpackIgnore: true */ module))[name];
  if (task) return task;
  throw new Error(`${module ?? 'lexis-lab'} does not export a task named ${name}.`);
}

function failureOf(error: unknown): JobResult {
  const stack = error instanceof Error ? error.stack : undefined;
  return { failure: { message: messageOf(error), stack, badInput: error instanceof InputError } };
}

/** Runs a job where it has arrived. */
export async function runJob(
  job: Job,
  builtIn: TaskTable,
  report: (fraction: number) => void = () => {},
): Promise<JobResult> {
  configureHost({ wording: job.wording });
  try {
    return { output: await (await findTask(job, builtIn)).run(job.input, report) };
  } catch (error) {
    return failureOf(error);
  }
}

/** Runs a job on a thread, and sends its progress and then its result. */
export async function answerJob(
  job: Job,
  builtIn: TaskTable,
  send: (reply: Reply) => void,
): Promise<void> {
  let sent = 0;
  const result = await runJob(job, builtIn, (fraction) => {
    if (fraction < sent + SMALLEST_STEP) return;
    sent = fraction;
    send({ fraction });
  });
  try {
    send(result);
  } catch (error) {
    // The output holds something that cannot be copied, such as a function.
    send(failureOf(error));
  }
}

/** A job's output. Throws its failure, if it had one. */
export function outputOf(result: JobResult): unknown {
  if ('output' in result) return result.output;
  const { message, stack, badInput } = result.failure;
  throw Object.assign(badInput ? new InputError(message) : new Error(message), { stack });
}
