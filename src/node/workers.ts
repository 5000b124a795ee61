import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import { InputError, messageOf } from '../core/errors.js';
import type { Executor, MapOptions, Task } from '../core/executor.js';
import { sum } from '../numerics/vectors.js';
import type runJob from './worker-entry.js';
import type { Job } from './worker-entry.js';

type Pool = Piscina<Job, Awaited<ReturnType<typeof runJob>>>;

const PROGRESS_INTERVAL_MS = 200;
/** Threads wait this long for more work, so that a run of fits keeps their compiled code. */
const IDLE_MS = 5000;

const pools = new Map<number, Pool>();

/** Concurrent work shares a pool, so that it never has more threads than were asked for. */
async function poolOf(threads: number): Promise<Pool> {
  const { Piscina } = await import('piscina');
  const pool: Pool =
    pools.get(threads) ??
    new Piscina({
      filename: new URL('./worker-entry.js', import.meta.url).href,
      minThreads: 0,
      maxThreads: threads,
      idleTimeout: IDLE_MS,
      // The parent's flags, such as --input-type or --test, mean nothing to a task.
      execArgv: [],
    });
  pools.set(threads, pool);
  return pool;
}

/** Runs tasks on worker threads. A failure or an abort ends the threads that are still at work. */
export const workerExecutor: Executor = {
  async map<Input, Output>(
    task: Task<Input, Output>,
    inputs: readonly Input[],
    options: MapOptions<Output> = {},
  ): Promise<Output[]> {
    const { threads = availableParallelism(), onFraction, onResult } = options;
    const pool = await poolOf(threads);
    const failure = new AbortController();
    const signal = AbortSignal.any([failure.signal, ...(options.signal ? [options.signal] : [])]);
    setMaxListeners(0, signal);
    const fractions = new Float64Array(new SharedArrayBuffer(8 * inputs.length));
    const outputs: Output[] = [];
    let next = 0;

    async function takeInputs(): Promise<void> {
      while (next < inputs.length) {
        signal.throwIfAborted();
        const index = next++;
        const fraction = fractions.subarray(index, index + 1);
        const job = { module: task.module, name: task.name, input: inputs[index], fraction };
        const result = await pool.run(job, { signal });
        if ('error' in result) {
          throw result.name === 'InputError'
            ? new InputError(messageOf(result.error))
            : result.error;
        }
        fraction[0] = 1;
        outputs[index] = result.output as Output;
        await onResult?.(outputs[index], index);
      }
    }

    const timer = setInterval(() => {
      if (!signal.aborted) onFraction?.(sum(fractions) / inputs.length);
    }, PROGRESS_INTERVAL_MS);
    try {
      await Promise.all(Array.from({ length: threads }, takeInputs));
      return outputs;
    } catch (error) {
      options.signal?.throwIfAborted();
      failure.abort();
      throw error;
    } finally {
      clearInterval(timer);
    }
  },
};
