import { availableParallelism } from 'node:os';
import { requireWhole } from '../../core/errors.js';
import { host } from '../../core/host.js';
import { LIMITS } from '../../core/limits.js';
import { tryPinnedOnce } from '../../node/downloads/pinned.js';
import { requireWritable } from '../../node/files.js';
import { figuresOf } from '../book/figures.js';
import { writeBook, type Executed } from '../book/write.js';
import { findNotebooks, type NotebookFile } from '../find.js';
import { readNotebook, textOf, type Notebook } from '../nbformat.js';
import { saveOutputs } from './committed.js';
import { executeNotebook, type Execution } from './execute.js';

/** Compiling and drawing use one core, so a second notebook fills the gaps. Each costs memory. */
const DEFAULT_JOBS = 2;

export interface RunOptions {
  /** The book's folder. */
  out: string;
  /** How many notebooks run at once. */
  jobs?: number;
  /** Also write the outputs back into each notebook's own file. */
  save?: boolean;
  /** Print the time that each cell took. */
  timings?: boolean;
}

async function runOne(
  file: NotebookFile,
  source: Notebook,
  options: RunOptions,
  signal: AbortSignal,
): Promise<Execution> {
  const { path, name } = file;
  const started = performance.now();
  console.error(`Running ${path}`);
  const { notebook, error } = await executeNotebook(source, path, {
    signal,
    onProgress: host.onProgress,
    onCell(cell, seconds) {
      if (options.timings) console.error(`${name}, cell ${cell}: ${seconds.toFixed(2)} s`);
    },
  });
  if (error) return { notebook, error };
  const figures = figuresOf(notebook, name).size;
  const seconds = (performance.now() - started) / 1000;
  // Takes a progress bar off the terminal's line.
  host.onProgress?.({ label: name, fraction: 1 });
  console.log(`${name}: ${seconds.toFixed(1)} s, ${figures} figure${figures === 1 ? '' : 's'}`);
  return { notebook };
}

/**
 * Batches that can run side by side. Notebooks that cache fits make one batch, so that a later one
 * reuses what an earlier one fitted. They are the slow ones, so they go first.
 */
function inBatches<Item extends { source: Notebook }>(items: readonly Item[]): Item[][] {
  const caching = items.filter(({ source }) =>
    source.cells.some((cell) => /\bcache: true\b/.test(textOf(cell.source))),
  );
  return [caching, ...items.filter((item) => !caching.includes(item)).map((item) => [item])];
}

/**
 * Runs notebooks, and writes the book. The first failing cell stops them all, and the book then
 * holds what had been done.
 */
export async function runNotebooks(args: readonly string[], options: RunOptions): Promise<void> {
  const { out, jobs = Math.min(DEFAULT_JOBS, availableParallelism()) } = options;
  requireWhole('--jobs', jobs, 1, LIMITS.threads);
  const notebooks = await Promise.all(
    findNotebooks(args, out).map(async (file) => ({ file, source: await readNotebook(file.path) })),
  );
  // A folder that cannot be written to is refused now, and not after the first long fit.
  await requireWritable(out);
  await tryPinnedOnce();

  const failure = new AbortController();
  const signal = AbortSignal.any([failure.signal, ...(host.signal ? [host.signal()] : [])]);
  const waiting = jobs === 1 ? [notebooks] : inBatches(notebooks);
  const ran: Executed[] = [];
  async function takeNotebooks(): Promise<void> {
    for (let batch = waiting.shift(); batch; batch = waiting.shift()) {
      for (const { file, source } of batch) {
        signal.throwIfAborted();
        const { notebook, error } = await runOne(file, source, options, signal);
        ran.push({ entry: { ...file, error }, notebook });
        if (error) throw new Error(error);
        if (options.save) await saveOutputs(notebook, file.path);
      }
    }
  }
  await Promise.all(
    Array.from({ length: jobs }, () => takeNotebooks().catch((error) => failure.abort(error))),
  );
  if (ran.length > 0) console.log(`The book is at ${await writeBook(ran, out)}`);
  signal.throwIfAborted();
}
