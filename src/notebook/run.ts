import { join } from 'node:path';
import { host } from '../core/host.js';
import { writeAtomically } from '../data/atomic.js';
import { tryPinnedOnce } from '../data/fetch/pinned.js';
import { writeAssets } from './book/assets.js';
import type { BookEntry } from './book/chapter.js';
import { writeBook } from './book/write.js';
import { saveOutputs } from './committed.js';
import { executeNotebook } from './execute.js';
import { writeFigures } from './figures.js';
import { findNotebooks, type NotebookFile } from './find.js';
import { formatNotebook, readNotebook, type Notebook } from './nbformat.js';

export interface RunOptions {
  /** The book's folder. */
  out: string;
  /** Also write the outputs back into each notebook's own file. */
  save?: boolean;
  /** Print the time that each cell took. */
  timings?: boolean;
}

async function runOne(
  file: NotebookFile,
  source: Notebook,
  options: RunOptions,
): Promise<BookEntry> {
  const { path, name } = file;
  const started = performance.now();
  console.error(`Running ${path}`);
  const { notebook, error } = await executeNotebook(source, path, {
    signal: host.signal?.(),
    onProgress: host.onProgress,
    onCell(cell, seconds) {
      if (options.timings) console.error(`${name}, cell ${cell}: ${seconds.toFixed(2)} s`);
    },
  });
  await writeAtomically(join(options.out, `${name}.ipynb`), formatNotebook(notebook));
  const figures = await writeFigures(notebook, name, options.out);
  if (error) return { ...file, error };
  const seconds = (performance.now() - started) / 1000;
  console.log(`${name}: ${seconds.toFixed(1)} s, ${figures} figure${figures === 1 ? '' : 's'}`);
  if (options.save) await saveOutputs(notebook, path);
  return file;
}

/**
 * Runs notebooks one after another, and writes the book. The first failing cell stops the run, and
 * the book then holds what had been done.
 */
export async function runNotebooks(args: readonly string[], options: RunOptions): Promise<void> {
  const files = findNotebooks(args, options.out);
  const sources = await Promise.all(files.map(({ path }) => readNotebook(path)));
  // A folder that cannot be written to is refused now, and not after the first long fit.
  await writeAssets(options.out);
  await tryPinnedOnce();
  const ran: BookEntry[] = [];
  try {
    for (const [index, file] of files.entries()) {
      ran.push(await runOne(file, sources[index], options));
      if (ran[index].error) throw new Error(ran[index].error);
    }
  } finally {
    if (ran.length > 0) console.log(`The book is at ${await writeBook(ran, options.out)}`);
  }
}
