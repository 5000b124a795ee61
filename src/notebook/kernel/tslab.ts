/** The parts of tslab that the kernel is put together from. They are internal, hence the pin. */
import { createRequire } from 'node:module';
import type TypeScript from 'typescript';

/** A cell as JavaScript, with the modules of the user's that it needs, or the reasons why not. */
export interface Conversion {
  output?: string;
  /** The types of all variables so far, which the next cell is checked against. */
  declOutput?: string;
  sideOutputs?: { path: string; data: string }[];
  lastExpressionVar?: string;
  diagnostics: { code: number }[];
}

export interface Converter {
  convert(declarations: string, code: string): Conversion;
  close(): void;
}

export interface CellExecutor {
  /** Resolves to whether the cell succeeded. */
  execute(code: string): Promise<boolean>;
  interrupt(): void;
}

/** Takes a thrown error, or a format and the parts of one of the compiler's complaints. */
export interface CellConsole {
  error(...parts: unknown[]): void;
}

/** Some code, and a place in it counted in UTF-16 units. */
export interface Cursor {
  code: string;
  cursor_pos: number;
}

/** Writes the replies to a front end's questions about code. */
export interface Assistant {
  handleKernel(): { language_info: object };
  handleIsComplete(request: { code: string }): object;
  handleInspect(request: Cursor): object;
  handleComplete(request: Cursor): { cursor_start: number; cursor_end: number };
}

/** Loads modules as tslab itself would. */
export const requireFromTslab = createRequire(createRequire(import.meta.url).resolve('tslab'));

const TYPESCRIPT = '@tslab/typescript-for-tslab';

/** tslab's own compiler, TypeScript 5.0. */
export const ts: typeof TypeScript = requireFromTslab(TYPESCRIPT);

export const TSLAB_VERSION: string = requireFromTslab('./util.js').getVersion();

/** Makes a converter that calls `replacements` in place of TypeScript's own functions. */
export function createConverter(replacements: Partial<typeof TypeScript>): Converter {
  const typescript = requireFromTslab.cache[requireFromTslab.resolve(TYPESCRIPT)]!;
  const converterPath = requireFromTslab.resolve('./converter.js');
  // The converter keeps the TypeScript that it was loaded with, so it is loaded afresh.
  delete requireFromTslab.cache[converterPath];
  typescript.exports = { ...ts, ...replacements };
  try {
    return requireFromTslab(converterPath).createConverter();
  } finally {
    typescript.exports = ts;
  }
}

/** The tags at the head of a cell. With `@module` or `@browser`, tslab does not run the cell. */
export const tagsOf: (code: string) => { module?: string; mode?: 'node' | 'browser' } =
  requireFromTslab('./metadata.js').getCodeMetadata;

export const createExecutor: (
  folder: string,
  converters: { node: Converter; browser: Converter; close(): void },
  console: CellConsole,
) => CellExecutor = requireFromTslab('./executor.js').createExecutor;

const jupyter = requireFromTslab('./jupyter.js');

export const createAssistant = (executor: CellExecutor): Assistant =>
  new jupyter.JupyterHandlerImpl(executor, false);

/** Sets where tslab's `display`, and so `show`, sends things. */
export function sendDisplaysTo(write: (display: object, update: boolean) => void): void {
  jupyter.lastWriteDisplayData = write;
}
