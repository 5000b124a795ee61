import { format } from 'node:util';
import { InputError } from '../../core/errors.js';
import { configureHost } from '../../core/host.js';
import { installNodeHost } from '../../node/host.js';
import { allShown, isShowable, show } from '../../teaching/show.js';
import { Compiler } from './compiler.js';
import { Feedback } from './feedback.js';
import { createExecutor, type CellExecutor } from './tslab.js';

/** Why a cell failed, in the words of Jupyter's `execute_reply`. */
export interface Failure {
  ename: string;
  evalue: string;
  traceback: string[];
}

const INTERRUPTED = 'Interrupted.';
const KERNEL_FRAME = /^\s+at .*(node:|[\\/]tslab[\\/]|[\\/]notebook[\\/]kernel[\\/])/;

/** An error as a reader needs it: bad input in one line, and no frames of the kernel's own. */
function failureOf(error: unknown): Failure {
  if (!(error instanceof Error)) {
    return { ename: 'Error', evalue: format(error), traceback: [format(error)] };
  }
  if (/^(Interrupted|Script execution was interrupted)/.test(error.message)) {
    return { ename: 'Interrupt', evalue: INTERRUPTED, traceback: [INTERRUPTED] };
  }
  const frames = error instanceof InputError ? [] : (error.stack ?? '').split('\n');
  return {
    ename: error.name,
    evalue: error.message,
    traceback: [
      `${error.name}: ${error.message}`,
      ...frames.filter((line) => /^\s+at /.test(line) && !KERNEL_FRAME.test(line)),
    ],
  };
}

/** tslab's executor, with tables for results, progress bars, warnings and work that can be stopped. */
export class Session {
  readonly executor: CellExecutor;
  /** Why the latest cell failed. */
  failure?: Failure;
  private interruption = new AbortController();
  private cell = new AbortController();
  private feedback = new Feedback();
  private readonly compiler = new Compiler();

  constructor(folder: string) {
    const { converter: node, variables } = this.compiler;
    const tslab = createExecutor(
      folder,
      { node, browser: node, close: () => node.close() },
      { error: (...parts) => this.fail(parts) },
    );
    // A compiled cell finds its variables here.
    Reflect.get(globalThis, '__tslab__').exports = variables;
    this.executor = { ...tslab, execute: (code) => this.execute(tslab, code) };
    installNodeHost();
    configureHost({
      signal: () => AbortSignal.any([this.interruption.signal, this.cell.signal]),
      onProgress: (progress) => this.feedback.progress(progress),
      onWarning: (message) => this.feedback.warn(message),
    });
  }

  /** Stops the running cell, and all work that any cell began. */
  interrupt(): void {
    this.executor.interrupt();
    this.interruption.abort(new Error(INTERRUPTED));
    this.interruption = new AbortController();
  }

  /** Fails the running cell for an error that its code did not catch, such as an unawaited one. */
  fail(parts: unknown[]): void {
    let failure = failureOf(parts[0]);
    if (parts.length > 1) {
      const line = format(...parts);
      failure = { ename: 'CompileError', evalue: line, traceback: [line] };
    }
    // Stopped work rejects a moment after its cell has ended.
    if (failure.ename === 'Interrupt' && this.failure) return;
    console.error(failure.traceback.join('\n'));
    if (this.failure) this.failure.traceback.push(...failure.traceback);
    else this.failure = failure;
  }

  private async execute(tslab: CellExecutor, code: string): Promise<boolean> {
    this.cell = new AbortController();
    this.feedback = new Feedback();
    this.failure = undefined;
    try {
      await tslab.execute(code);
      await this.showLastValue();
      // One turn of the event loop, in which Node reports rejections that nothing awaited.
      await new Promise(setImmediate);
    } catch (error) {
      this.fail([error]);
    }
    if (this.failure) this.cell.abort(new Error(INTERRUPTED));
    this.feedback.close();
    return !this.failure;
  }

  /** Shows the cell's last expression, and waits for it first if it is a promise. */
  private async showLastValue(): Promise<void> {
    const { signal } = this.interruption;
    const value = await Promise.race([
      this.compiler.takeLastValue(),
      new Promise((_, reject) => (signal.onabort = () => reject(signal.reason))),
    ]);
    await allShown();
    const items = [value].flat();
    if (items.length > 0 && items.every(isShowable)) await show(...items);
    else if (value !== undefined && value !== null) console.log(value);
  }
}
