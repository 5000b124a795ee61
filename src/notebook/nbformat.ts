import { readFile } from 'node:fs/promises';
import { InputError, messageOf } from '../core/errors.js';
import type { Display } from '../core/host.js';

/** A file may store text whole or as a list of lines. */
export type Text = string | string[];

/** Why a cell failed, in the words of Jupyter's messages and files. */
export interface Failure {
  ename: string;
  evalue: string;
  traceback: string[];
}

export type Output =
  | { output_type: 'stream'; name: string; text: Text }
  | ({ output_type: 'display_data' } & Display)
  | ({ output_type: 'execute_result'; execution_count: number } & Display)
  | ({ output_type: 'error' } & Failure);

export interface NotebookCell {
  cell_type: 'code' | 'markdown' | 'raw';
  metadata: Record<string, unknown>;
  source: Text;
  /** Images pasted into a Markdown cell, by name and MIME type. */
  attachments?: Record<string, Record<string, Text>>;
  execution_count?: number | null;
  outputs?: Output[];
}

/** A notebook in nbformat 4. */
export interface Notebook {
  nbformat: number;
  metadata: Record<string, unknown>;
  cells: NotebookCell[];
}

/** The whole of a text, however it was stored. */
export function textOf(text: unknown): string {
  return Array.isArray(text) ? text.join('') : String(text ?? '');
}

/** The rich outputs of a notebook, in order. */
export function displaysOf(notebook: Notebook): Display[] {
  return notebook.cells
    .flatMap((cell) => cell.outputs ?? [])
    .filter((output) => output.output_type === 'display_data');
}

function isCell(cell: Partial<NotebookCell> | null): boolean {
  const source = cell?.source;
  return (
    typeof cell?.cell_type === 'string' && (typeof source === 'string' || Array.isArray(source))
  );
}

/** Reads a notebook, and refuses anything else in one line. */
export async function readNotebook(path: string): Promise<Notebook> {
  let notebook: Partial<Notebook> | null;
  try {
    notebook = JSON.parse((await readFile(path, 'utf8')).replace(/^\uFEFF/, ''));
  } catch (error) {
    const cause = error instanceof SyntaxError ? 'it is not JSON' : messageOf(error);
    throw new InputError(`${path} cannot be read as a notebook (${cause}): give an .ipynb file.`);
  }
  if (notebook?.nbformat !== 4 || !Array.isArray(notebook.cells) || !notebook.cells.every(isCell)) {
    throw new InputError(`${path} is not a notebook in nbformat 4: save it again from Jupyter.`);
  }
  return { ...notebook, metadata: notebook.metadata ?? {} } as Notebook;
}

/** A notebook as Jupyter itself writes it (sorted keys, one space), so that diffs stay small. */
export function formatNotebook(notebook: Notebook): string {
  const sorted = (key: string, value: unknown): unknown => {
    if (key === 'text' || key.startsWith('text/')) return splitLines(value);
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
  };
  // A chart's specification is opaque: its keys keep their order, and its `text` stays whole.
  const opaque = new WeakSet<object>();
  const text = JSON.stringify(
    notebook,
    function (this: object, key, value: unknown) {
      if (!opaque.has(this) && key !== 'metadata' && !key.endsWith('json'))
        return sorted(key, value);
      if (typeof value === 'object' && value !== null) opaque.add(value);
      return value;
    },
    1,
  );
  return `${text}\n`;
}

function splitLines(text: unknown): unknown {
  return typeof text === 'string' ? text.split(/(?<=\n)/) : text;
}
