/**
 * Cells run as CommonJS, whose `require` cannot load a package that awaits at its top level, or
 * that offers itself only to `import`. Such packages are imported before the cell runs.
 */
import Module, { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type { CallExpression, Node } from 'typescript';
import { parse, rewrite } from './edits.js';
import { ts } from './tslab.js';

const NEEDS_IMPORT = [
  'ERR_REQUIRE_ASYNC_MODULE',
  'ERR_REQUIRE_ESM',
  'ERR_PACKAGE_PATH_NOT_EXPORTED',
];

const isRelative = (name: string): boolean => name.startsWith('.');

const keyOf = (name: string, file: string): string => `${dirname(file)}\n${name}`;

const isDynamicImport = (node: Node): node is CallExpression =>
  ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;

/**
 * Gives each `import('name')` a type that can be written down for later cells. The one that
 * TypeScript infers for a CommonJS module, such as `node:fs`, cannot.
 */
export function withTypedImports(code: string): string {
  return rewrite(parse(code), (node, text) => {
    if (!isDynamicImport(node) || !ts.isStringLiteralLike(node.arguments[0])) return undefined;
    const type = `typeof import(${JSON.stringify(node.arguments[0].text)})`;
    const withDefault = `${type} extends { default: {} } ? ${type} : ${type} & { default: ${type} }`;
    // It begins with a word, as the call did, so that it cannot continue the line before.
    return `Promise.resolve<${withDefault}>(${text} as any)`;
  });
}

/** Loads a module with `require`, unless it needs `import`. */
function canRequire(name: string, file: string): boolean {
  try {
    createRequire(file)(name);
    return true;
  } catch (error) {
    if (NEEDS_IMPORT.includes((error as NodeJS.ErrnoException)?.code ?? '')) return false;
    throw error;
  }
}

/** `import(name)`, as if it were written in `file`. */
function importFrom(file: string, name: string): Promise<object> {
  const importer = new Module(file) as Module & { _compile(code: string, file: string): void };
  importer._compile('module.exports = (name) => import(name);', file);
  return importer.exports(name);
}

/** Loads what cells, and the user's modules, import. */
export class Imports {
  private readonly imported = new Map<string, object>();
  /** A failure is thrown where the package is required, so that it stops only the cells that do. */
  private readonly failures = new Map<string, unknown>();

  constructor(private readonly isLent: (name: string) => boolean) {}

  /** Loads the imports of an ES module that stands at `file`, and gives the module as CommonJS. */
  async link(code: string, file: string): Promise<string> {
    const tree = parse(code);
    for (const statement of tree.statements) {
      if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) continue;
      const name = statement.moduleSpecifier;
      if (name && ts.isStringLiteral(name)) await this.load(name.text, file);
    }
    const awaiting = rewrite(tree, (node, text) =>
      isDynamicImport(node)
        ? text.replace('import', '((name) => require.load(name).then(() => import(name)))')
        : undefined,
    );
    const compilerOptions = {
      module: ts.ModuleKind.CommonJS,
      target: ts.ScriptTarget.ES2022,
      esModuleInterop: true,
      noImplicitUseStrict: true,
    };
    const { outputText } = ts.transpileModule(awaiting, { fileName: 'cell.js', compilerOptions });
    return `require = __tslab__.imports.extend(require, ${JSON.stringify(file)}); ${outputText}`;
  }

  /** A `require` that also knows the imported packages. Linked code calls this. */
  extend(require: NodeJS.Require, file: string): NodeJS.Require {
    const extended = (name: string): unknown => {
      const key = keyOf(name, file);
      if (this.failures.has(key)) throw this.failures.get(key);
      return this.imported.get(key) ?? require(name);
    };
    return Object.assign(extended, require, { load: (name: string) => this.load(name, file) });
  }

  private async load(name: string, file: string): Promise<void> {
    // tslab supplies itself, and compiles the user's other modules.
    if (name === 'tslab' || (isRelative(name) && !name.endsWith('.mjs'))) return;
    const key = keyOf(name, file);
    this.failures.delete(key);
    try {
      if (this.imported.has(key) || canRequire(name, file)) return;
      const namespace = await (this.isLent(name) ? import(name) : importFrom(file, name));
      this.imported.set(
        key,
        Object.defineProperty({ ...namespace }, '__esModule', { value: true }),
      );
    } catch (error) {
      this.failures.set(key, error);
    }
  }
}
