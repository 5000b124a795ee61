import { InputError } from '../core/errors.js';
import type { Executor } from '../core/executor.js';
import type { StartThread } from '../core/lane.js';
import { poolExecutor } from '../core/pool.js';

/** The part of a browser's `Worker` that is used, so that a program for Node needs no DOM types. */
export interface WebWorker {
  /** Sends the worker a job. */
  postMessage(message: unknown): void;
  /** Listens for its messages and errors. */
  addEventListener(type: string, listener: (event: object) => void): void;
  /** Ends it at once. */
  terminate(): void;
}

/**
 * Runs fits and back-tests on Web Workers, so that the page stays responsive. It needs no special
 * headers. Workers start when they are needed, and end when they are idle or their work is stopped.
 *
 * @param startWorker - Makes a worker whose script is `import 'lexis-lab/worker'`.
 * @example
 * ```ts
 * const executor = webWorkerExecutor(() => new Worker('worker.js', { type: 'module' }));
 * const fit = await mixture().fit(surface, { executor, signal, onProgress });
 * ```
 */
export function webWorkerExecutor(startWorker: () => WebWorker): Executor {
  if (typeof startWorker !== 'function') {
    throw new InputError('webWorkerExecutor starts its own workers: pass `() => new Worker(…)`.');
  }
  const startThread: StartThread = (onReply, onDeath) => {
    const worker = startWorker();
    worker.addEventListener('message', (event) => onReply((event as MessageEvent).data));
    worker.addEventListener('messageerror', () =>
      onDeath(new Error("A Web Worker's result could not be copied.")),
    );
    worker.addEventListener('error', (event) => {
      const { message = 'its script did not load' } = event as Partial<ErrorEvent>;
      onDeath(
        new Error(
          `A Web Worker failed (${message}): check that its URL is of a script that imports 'lexis-lab/worker'.`,
        ),
      );
    });
    return { send: (job) => worker.postMessage(job), end: () => worker.terminate() };
  };
  const coreCount = (): number => navigator.hardwareConcurrency || 2;
  return { ...poolExecutor(startThread, coreCount), takesWholeFits: true };
}
