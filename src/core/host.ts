import { requireWhole } from './errors.js';
import {
  serialExecutor,
  type Executor,
  type MapOptions,
  type Progress,
  type Task,
  type WorkOptions,
} from './executor.js';
import { LIMITS } from './limits.js';
import type { Store } from './store.js';

/** What the surroundings (Node, a kernel, the command line) lend to the portable layers. */
export interface Host {
  executor: Executor;
  /** The cache of finished fits. */
  store?: Store;
  /** Shows progress when the caller gives no `onProgress`. */
  onProgress?: (progress: Progress) => void;
  /** Shows a warning at once. The result that it concerns carries it too. */
  onWarning: (message: string) => void;
  /** The signal for work that starts now, such as a kernel's interrupt. */
  signal?: () => AbortSignal;
}

/** The current surroundings. Entry points replace its members. */
export const host: Host = {
  executor: serialExecutor,
  onWarning: (message) => console.warn(`Warning: ${message}`),
};

/** Long work in hand: the caller's options, completed by the host's. */
export interface Work {
  readonly signal: AbortSignal;
  /** Takes the fraction done, and throws if the work was stopped. */
  report(fraction: number): void;
  /** Runs tasks on the executor, with the work's signal, threads and progress. */
  map<Input, Output>(
    task: Task<Input, Output>,
    inputs: readonly Input[],
    options?: Pick<MapOptions<Output>, 'onResult' | 'onFraction' | 'keys'>,
  ): Promise<Output[]>;
}

/** Runs `body` as long work named `label`, and closes its progress however it ends. */
export async function withWork<Result>(
  label: string,
  options: WorkOptions,
  body: (work: Work) => Promise<Result> | Result,
): Promise<Result> {
  const { threads, executor = host.executor, onProgress = host.onProgress } = options;
  if (threads !== undefined) requireWhole('threads', threads, 1, LIMITS.threads);
  const signal = AbortSignal.any([options.signal, host.signal?.()].filter((s) => s !== undefined));
  let shown = -1;
  const onFraction = (fraction: number): void => {
    const percent = Math.min(99, Math.floor(100 * fraction));
    if (percent <= shown) return;
    shown = percent;
    onProgress?.({ label, fraction: percent / 100 });
  };
  signal.throwIfAborted();
  try {
    return await body({
      signal,
      report(fraction) {
        signal.throwIfAborted();
        onFraction(fraction);
      },
      map: (task, inputs, more) =>
        executor.map(task, inputs, { signal, threads, onFraction, ...more }),
    });
  } finally {
    if (shown >= 0) onProgress?.({ label, fraction: 1 });
  }
}
