import path, { type PlatformPath } from 'node:path';
import { compilerHostMaker } from './compiler-host.js';
import { withTypedImports, type Imports } from './imports.js';
import { createConverter, type Conversion, type Converter } from './tslab.js';
import { shareVariables } from './variables.js';

/** TypeScript's complaints that the type of a variable or a function cannot be written down. */
const CANNOT_BE_NAMED = [2742, 4023, 4058];

/** tslab's converter, which here stops at an ES module with every name as the cell wrote it. */
export function createCellConverter(paths: PlatformPath = path): Converter {
  return createConverter({
    createWatchCompilerHost: compilerHostMaker(paths),
    // tslab calls these two only to redirect earlier cells' names, and to make CommonJS.
    visitEachChild: <Node>(node: Node) => node,
    transpileModule: (outputText) => ({ outputText }),
  });
}

/** Compiles cells in turn, and holds the variables that they have declared. */
export class Compiler {
  /** What tslab's executor is given. Its `convert` hands over the cell that was last compiled. */
  readonly converter: Converter;
  /** tslab keeps these behind a proxy, which makes a loop over them a hundred times slower. */
  readonly variables: Record<string, unknown> = {};
  private readonly tslab = createCellConverter();
  private readonly names = new Set<string>();
  /** The user's modules that have changed. tslab gives each only once, so they wait for a cell to run. */
  private readonly unlinked = new Map<string, string>();
  private declarations = '';
  private cell: Conversion & { names?: string[] } = { diagnostics: [] };

  constructor(
    private readonly folder: string,
    private readonly imports: Imports,
  ) {
    const convert = (): Conversion => {
      for (const { path } of this.cell.sideOutputs ?? []) this.unlinked.delete(path);
      return this.cell;
    };
    this.converter = { ...this.tslab, convert };
  }

  /** Checks and compiles a cell, and loads the packages that it imports. */
  async compile(code: string, signal: AbortSignal): Promise<void> {
    let cell = this.tslab.convert(this.declarations, code);
    const { diagnostics } = cell;
    if (diagnostics.length > 0 && diagnostics.every(({ code }) => CANNOT_BE_NAMED.includes(code))) {
      const typed = this.tslab.convert(this.declarations, withTypedImports(code));
      if (typed.diagnostics.length === 0) cell = typed;
    }
    if (!cell.output) {
      this.cell = cell;
      return;
    }
    for (const { path, data } of cell.sideOutputs ?? []) this.unlinked.set(path, data);
    const shared = shareVariables(cell.output, this.names);
    const output = await this.imports.link(shared.code, path.join(this.folder, 'cell.js'));
    const sideOutputs = [];
    for (const [path, data] of this.unlinked) {
      sideOutputs.push({ path, data: await this.imports.link(data, path) });
    }
    signal.throwIfAborted();
    this.cell = { ...cell, output, sideOutputs, names: shared.names };
  }

  /** Lets later cells use what the compiled cell declared, and gives its last expression's value. */
  accept(): unknown {
    const { declOutput = '', names = [], lastExpressionVar: last } = this.cell;
    this.declarations = declOutput;
    for (const name of names) this.names.add(name);
    if (!last) return undefined;
    const value = this.variables[last];
    this.variables[last] = undefined;
    return value;
  }
}
