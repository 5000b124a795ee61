import { setTimeout as delay } from 'node:timers/promises';
import { format } from 'node:util';
import { InputError } from '../../core/errors.js';
import { configureHost } from '../../core/host.js';
import { installNodeHost } from '../../node/host.js';
import { allShown, isShowable, show } from '../../teaching/show.js';
import type { Failure } from '../nbformat.js';
import { Compiler } from './compiler.js';
import { Feedback } from './feedback.js';
import { Imports } from './imports.js';
import {
  createAssistant,
  createExecutor,
  tagsOf,
  type Assistant,
  type CellExecutor,
} from './tslab.js';

/** How a cell ended: with a failure, or with the text of a last value that has not been shown. */
export interface Outcome {
  failure?: Failure;
  result?: string;
}

const INTERRUPTED = 'Interrupted.';
const KERNEL_FRAME = /^\s+at .*(node:|[\\/]tslab[\\/]|[\\/]notebook[\\/]kernel[\\/])/;
/** A place in a compiled cell, whose lines are not those that the user wrote. */
const CELL_PLACE = /evalmachine\.<anonymous>:\d+:\d+/;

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
      ...frames
        .filter((line) => /^\s+at /.test(line) && !KERNEL_FRAME.test(line))
        .map((line) => line.replace(CELL_PLACE, 'in a cell'))
        .filter((line) => !line.endsWith('in a cell')),
    ],
  };
}

/** tslab's executor, with tables for results, progress bars, warnings and work that can be stopped. */
export class Session {
  readonly assistant: Assistant;
  private readonly executor: CellExecutor;
  private readonly compiler: Compiler;
  private running = false;
  /** Why the latest cell failed. */
  private failure?: Failure;
  private interruption = new AbortController();
  private cell = new AbortController();
  private feedback = new Feedback();

  /** `isLent` tells whether an import is of a package that the kernel lends. */
  constructor(folder: string, isLent: (name: string) => boolean) {
    const imports = new Imports(isLent);
    this.compiler = new Compiler(folder, imports);
    const { converter: node, variables } = this.compiler;
    this.executor = createExecutor(
      folder,
      { node, browser: node, close: () => node.close() },
      { error: (...parts) => this.fail(parts) },
    );
    this.assistant = createAssistant(this.executor);
    // A compiled cell finds its variables and its packages here.
    Object.assign(Reflect.get(globalThis, '__tslab__'), { exports: variables, imports });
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
    if (!this.running) console.error(failure.traceback.join('\n'));
    else if (this.failure) this.failure.traceback.push(...failure.traceback);
    else this.failure = failure;
  }

  /** Runs a cell to its end, and never rejects. */
  async execute(code: string): Promise<Outcome> {
    this.cell = new AbortController();
    this.feedback = new Feedback();
    this.failure = undefined;
    this.running = true;
    let result: string | undefined;
    try {
      result = await this.present(await this.evaluate(code));
      // One turn of the event loop, in which Node reports rejections that nothing awaited.
      await new Promise(setImmediate);
    } catch (error) {
      this.fail([error]);
    }
    if (this.failure) this.cell.abort(new Error(INTERRUPTED));
    this.feedback.close();
    this.running = false;
    return { failure: this.failure, result };
  }

  /** Gives the value of a cell's last expression, and waits for it first if it is a promise. */
  private async evaluate(code: string): Promise<unknown> {
    const { signal } = this.interruption;
    const interrupted = new Promise((_, reject) => (signal.onabort = () => reject(signal.reason)));
    interrupted.catch(() => undefined);
    const tags = tagsOf(code);
    if (tags.module || tags.mode === 'browser') return void (await this.executor.execute(code));
    await Promise.race([this.compiler.compile(code, signal), interrupted]);
    // A signal that came while the compiler was busy is heard only when the event loop has turned.
    await Promise.race([delay(0).then(() => new Promise(setImmediate)), interrupted]);
    if (!(await this.executor.execute(code))) return undefined;
    return Promise.race([this.compiler.accept(), interrupted]);
  }

  /** Shows a value that is a chart or a result. Any other is given back as text. */
  private async present(value: unknown): Promise<string | undefined> {
    await allShown();
    const items = [value].flat();
    if (items.length > 0 && items.every(isShowable)) return void (await show(...items));
    return value === undefined || value === null ? undefined : format(value);
  }
}
