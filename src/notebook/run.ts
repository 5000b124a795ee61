import { join } from 'node:path';
import { host } from '../core/host.js';
import { writeAtomically } from '../data/atomic.js';
import { tryPinnedOnce } from '../data/fetch/pinned.js';
import { executeNotebook } from './execute.js';
import { writeFigures } from './figures.js';
import { findNotebooks } from './find.js';
import { formatNotebook, readNotebook } from './nbformat.js';

export interface RunOptions {
  out: string;
  timings?: boolean;
}

/** Runs notebooks one after another, and writes them to `out`. The first failing cell throws. */
export async function runNotebooks(args: readonly string[], options: RunOptions): Promise<void> {
  const { out } = options;
  const files = findNotebooks(args, out);
  const sources = await Promise.all(files.map(({ path }) => readNotebook(path)));
  const signal = host.signal?.();
  await tryPinnedOnce();
  for (const [index, { path, name }] of files.entries()) {
    const started = performance.now();
    const { notebook, error } = await executeNotebook(sources[index], path, {
      signal,
      onProgress: host.onProgress,
      onCell(cell, seconds) {
        if (options.timings) console.error(`${name}, cell ${cell}: ${seconds.toFixed(2)} s`);
      },
    });
    await writeAtomically(join(out, `${name}.ipynb`), formatNotebook(notebook));
    const figures = await writeFigures(notebook, name, out);
    if (error) throw error;
    const seconds = (performance.now() - started) / 1000;
    console.log(`${name}: ${seconds.toFixed(1)} s, ${figures} figures`);
  }
}
