import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import type { Executor, MapOptions, Task } from '../../core/executor.js';
import { outputOf, type Job, type JobResult } from '../../core/job.js';
import { sum } from '../../numerics/vectors.js';

type Pool = Piscina<Job, JobResult>;

const PROGRESS_INTERVAL_MS = 200;
/** Threads wait this long for more work, so that a run of fits keeps their compiled code. */
const IDLE_MS = 5000;

/** One thread, which starts when it is first needed, and the number of jobs that it has in hand. */
interface Thread {
  pool: Pool;
  jobs: number;
}

const teams = new Map<number, Thread[]>();

/** Concurrent work shares its threads, so that it never has more than were asked for. */
async function teamOf(size: number): Promise<Thread[]> {
  const { Piscina } = await import('piscina');
  const newPool = (): Pool =>
    new Piscina({
      filename: new URL('../../core/job.js', import.meta.url).href,
      minThreads: 0,
      maxThreads: 1,
      idleTimeout: IDLE_MS,
      // The parent's flags, such as --input-type or --test, mean nothing to a task.
      execArgv: [],
    });
  const team =
    teams.get(size) ?? Array.from({ length: size }, () => ({ pool: newPool(), jobs: 0 }));
  teams.set(size, team);
  return team;
}

/** The least busy thread. A tie goes to `usual`, which may have prepared for this work already. */
function leastBusy(team: readonly Thread[], usual: Thread): Thread {
  return team.reduce((best, thread) => (thread.jobs < best.jobs ? thread : best), usual);
}

/** The run of inputs that one thread has left. Neighbours often share what a thread has prepared. */
interface Share {
  next: number;
  end: number;
}

/** Gives an idle thread the later half of the largest share. False when no input is left. */
function refill(idle: Share, shares: readonly Share[]): boolean {
  const largest = shares.reduce((a, b) => (b.end - b.next > a.end - a.next ? b : a));
  if (largest.next === largest.end) return false;
  idle.end = largest.end;
  idle.next = largest.end = Math.floor((largest.next + largest.end) / 2);
  return true;
}

/** Runs tasks on worker threads. A failure or an abort ends the threads that are still at work. */
export const workerExecutor: Executor = {
  async map<Input, Output>(
    task: Task<Input, Output>,
    inputs: readonly Input[],
    options: MapOptions<Output> = {},
  ): Promise<Output[]> {
    const { threads = availableParallelism(), onFraction, onResult } = options;
    const team = await teamOf(threads);
    const failure = new AbortController();
    const signal = AbortSignal.any([failure.signal, ...(options.signal ? [options.signal] : [])]);
    setMaxListeners(0, signal);
    const fractions = new Float64Array(new SharedArrayBuffer(8 * inputs.length));
    const outputs: Output[] = [];
    const shares = Array.from({ length: threads }, () => ({ next: 0, end: 0 }));
    shares[0].end = inputs.length;

    async function takeInputs(share: Share, lane: number): Promise<void> {
      while (share.next < share.end || refill(share, shares)) {
        signal.throwIfAborted();
        const index = share.next++;
        const fraction = fractions.subarray(index, index + 1);
        const job = { module: task.module, name: task.name, input: inputs[index], fraction };
        const thread = leastBusy(team, team[lane]);
        thread.jobs++;
        const result = await thread.pool.run(job, { signal }).finally(() => thread.jobs--);
        outputs[index] = outputOf(result) as Output;
        fraction[0] = 1;
        await onResult?.(outputs[index], index);
      }
    }

    const timer = setInterval(() => {
      if (!signal.aborted) onFraction?.(sum(fractions) / inputs.length);
    }, PROGRESS_INTERVAL_MS);
    try {
      await Promise.all(shares.map(takeInputs));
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
