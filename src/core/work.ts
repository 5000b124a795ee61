import type { MapOptions, Task, WorkOptions } from './executor.js';
import { host } from './host.js';
import { checkOptions, WORK_RULES } from './options.js';
import type { Store } from './store.js';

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
  checkOptions(options, WORK_RULES);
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

/** The store that an option `cache` asks for. It warns if that is the host's, and there is none. */
export function chosenStore(cache: boolean | Store | undefined): Store | undefined {
  if (cache !== true) return cache || undefined;
  if (!host.store) host.onWarning('There is no cache here: give the option `cache` a Store.');
  return host.store;
}
