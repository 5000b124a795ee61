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
  /** Where the work runs. By default, on worker threads. */
  executor?: Executor;
}

/**
 * A function that another thread can find and run: `module` must export this task as `name`.
 * Inputs and outputs are plain data (objects, arrays, typed arrays), since they are copied.
 */
export interface Task<Input, Output> {
  /** The module's URL: pass `import.meta.url`. */
  module: string;
  name: string;
  /** `report` takes the fraction done, and is cheap enough to call at every iteration. */
  run(input: Input, report: (fraction: number) => void): Output | Promise<Output>;
}

/** Options of {@link Executor.map}. */
export interface MapOptions<Output> {
  signal?: AbortSignal;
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
  map<Input, Output>(
    task: Task<Input, Output>,
    inputs: readonly Input[],
    options?: MapOptions<Output>,
  ): Promise<Output[]>;
}

/** Runs tasks one after another on the calling thread. */
export const serialExecutor: Executor = {
  async map(task, inputs, options = {}) {
    const outputs = [];
    for (const [index, input] of inputs.entries()) {
      const report = (fraction: number): void => {
        options.signal?.throwIfAborted();
        options.onFraction?.((index + fraction) / inputs.length);
      };
      report(0);
      outputs.push(await task.run(input, report));
      await options.onResult?.(outputs[index], index);
    }
    return outputs;
  },
};
