import { dirname } from 'node:path';
import { messageOf } from '../../core/errors.js';
import type { Progress } from '../../core/executor.js';
import { KERNEL } from '../kernel/kernelspec.js';
import { textOf, type Notebook, type Output } from '../nbformat.js';
import { KernelClient } from './client.js';
import { OutputRecorder } from './outputs.js';

export interface ExecuteOptions {
  signal?: AbortSignal;
  /** Takes the progress of long work inside a cell. */
  onProgress?: (progress: Progress) => void;
  /** Called after each code cell, with its place among all cells, from 1. */
  onCell?: (cell: number, seconds: number) => void;
}

/** A notebook with its outputs, as far as it ran, and why it stopped if it did. */
export interface Execution {
  notebook: Notebook;
  error?: string;
}

function withoutOutputs(notebook: Notebook): Notebook {
  const cells = notebook.cells.map((cell) =>
    cell.cell_type === 'code' ? { ...cell, execution_count: null, outputs: [] } : cell,
  );
  return { ...notebook, metadata: { ...notebook.metadata, kernelspec: KERNEL }, cells };
}

/** Runs a notebook from top to bottom in a fresh kernel, in the folder of `path`. */
export async function executeNotebook(
  source: Notebook,
  path: string,
  { signal, onProgress, onCell }: ExecuteOptions = {},
): Promise<Execution> {
  const notebook = withoutOutputs(source);
  const recorder = new OutputRecorder(onProgress);
  const kernel = await KernelClient.start(dirname(path), signal);
  try {
    for (const [index, cell] of notebook.cells.entries()) {
      const code = textOf(cell.source);
      if (cell.cell_type !== 'code' || !code.trim()) continue;
      const outputs: Output[] = (cell.outputs = []);
      const started = performance.now();
      try {
        const reply = await kernel.request('execute_request', { code, silent: false }, (message) =>
          recorder.record(outputs, message),
        );
        cell.execution_count = Number(reply.execution_count);
        if (reply.status !== 'ok') throw new Error([reply.traceback].flat().join('\n'));
      } catch (cause) {
        signal?.throwIfAborted();
        const place = `${path}, cell ${index + 1} (${code.trim().split('\n')[0]})`;
        return { notebook, error: `${place} failed:\n${messageOf(cause)}` };
      }
      onCell?.(index + 1, (performance.now() - started) / 1000);
    }
    return { notebook };
  } finally {
    await kernel.stop();
  }
}
