/** The parts of tslab that the kernel is put together from. They are internal, hence the pin. */
import { createRequire } from 'node:module';
import type TypeScript from 'typescript';
import type { Socket } from 'zeromq';

export interface Converter {
  convert(
    declarations: string,
    code: string,
  ): { output?: string; lastExpressionVar?: string; diagnostics: { code: number }[] };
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

interface Handler {
  handleExecute(...parts: unknown[]): Promise<{ status: string }>;
}

interface Server {
  shell: Socket;
  iopub: Socket;
  init(): Promise<void>;
  bindSocket(socket: Socket, port: number): Promise<void>;
  close(): void;
}

/** Loads modules as tslab itself would. */
export const requireFromTslab = createRequire(createRequire(import.meta.url).resolve('tslab'));

/** tslab's own compiler, TypeScript 5.0. */
export const ts: typeof TypeScript = requireFromTslab('@tslab/typescript-for-tslab');

export const createConverter: () => Converter = requireFromTslab('./converter.js').createConverter;

export const createExecutor: (
  folder: string,
  converters: { node: Converter; browser: Converter; close(): void },
  console: CellConsole,
) => CellExecutor = requireFromTslab('./executor.js').createExecutor;

export const JupyterHandler: new (executor: CellExecutor, isJavaScript: boolean) => Handler =
  requireFromTslab('./jupyter.js').JupyterHandlerImpl;

export const ZmqServer: new (handler: Handler, connectionFile: string) => Server =
  requireFromTslab('./jupyter.js').ZmqServer;
