/** How far some long work has come. */
export interface Progress {
  /** What is being done, such as "mixture GBRTENW". */
  label: string;
  /** From 0 to 1. The last report of any work is 1, even when it fails. */
  fraction: number;
}

/** What all long work accepts. */
export interface WorkOptions {
  /** Stops the work: its promise rejects and its workers end. */
  signal?: AbortSignal;
  /** Replaces the default display of progress. */
  onProgress?: (progress: Progress) => void;
  /** The most threads to use. By default, one a core. Results do not depend on it. */
  threads?: number;
  /** Where the work runs. By default that is on worker threads in Node, and on the page's own thread in a browser. */
  executor?: Executor;
}

/**
 * A function that another thread can find and run: `module` must export this task as `name`.
 * Inputs and outputs are plain data (objects, arrays, typed arrays), since they are copied.
 */
export interface Task<Input, Output> {
  /** The module's URL: pass `import.meta.url`. */
  module: string;
  /** The name under which the module exports the task. */
  name: string;
  /** @internal The task is in the library's own table, where it is found by its name alone. */
  builtIn?: boolean;
  /** `report` takes the fraction done, and is cheap enough to call at every iteration. */
  run(input: Input, report: (fraction: number) => void): Output | Promise<Output>;
}

/** Options of {@link Executor.map}. */
export interface MapOptions<Output> {
  /** Stops the tasks: the promise rejects with the signal's reason. */
  signal?: AbortSignal;
  /** The most threads to use. */
  threads?: number;
  /** A digest of each input, by which a cluster's executor finds an earlier run's outputs. */
  keys?: readonly string[];
  /** Takes the fraction done, over all inputs. */
  onFraction?: (fraction: number) => void;
  /** Called as each input ends, in any order. */
  onResult?: (output: Output, index: number) => void | Promise<void>;
}

/** Runs a task once for each input, and gives the outputs in the inputs' order. */
export interface Executor {
  /** @internal Models without chains are sent to it too, so that the calling thread stays free. */
  readonly takesWholeFits?: boolean;
  /** Runs `task` on every input. It rejects as soon as one of them fails. */
  map<Input, Output>(
    task: Task<Input, Output>,
    inputs: readonly Input[],
    options?: MapOptions<Output>,
  ): Promise<Output[]>;
}

/** Waits for one turn of the event loop, in which an interrupt or a click can arrive. */
export function letEventsThrough(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

/** Serial work lets events through between inputs, once it has run for this long. */
const LONGEST_TURN_MS = 50;

/** Runs tasks one after another on the calling thread. */
export const serialExecutor: Executor = {
  async map(task, inputs, options = {}) {
    const outputs = [];
    let turnStart = performance.now();
    for (const [index, input] of inputs.entries()) {
      const report = (fraction: number): void => {
        options.signal?.throwIfAborted();
        options.onFraction?.((index + fraction) / inputs.length);
      };
      report(0);
      outputs.push(await task.run(input, report));
      await options.onResult?.(outputs[index], index);
      if (performance.now() - turnStart < LONGEST_TURN_MS) continue;
      await letEventsThrough();
      turnStart = performance.now();
    }
    return outputs;
  },
};
