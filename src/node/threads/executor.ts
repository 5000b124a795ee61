import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Executor } from '../../core/executor.js';
import type { StartThread } from '../../core/lane.js';
import { poolExecutor } from '../../core/pool.js';

const startThread: StartThread = (onReply, onDeath) => {
  // The parent's flags, such as --input-type or --test, mean nothing to a task.
  const worker = new Worker(new URL('./worker.js', import.meta.url), { execArgv: [] })
    .on('message', onReply)
    .on('messageerror', onDeath)
    .on('error', onDeath)
    .on('exit', (code) => onDeath(new Error(`A worker thread exited with code ${code}.`)));
  return {
    send: (job) => worker.postMessage(job),
    end: () => void worker.terminate(),
    setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
  };
};

/** Runs tasks on Node's worker threads. */
export const workerExecutor: Executor = poolExecutor(startThread, availableParallelism);
