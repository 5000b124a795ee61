/** Repairs to the way in which tslab carries variables from one cell to the next. */
import type { Node } from 'typescript';
import { createConverter, ts, type Converter } from './tslab.js';

const MODULE_NOT_FOUND = 2307;
const IMPORT_AS_GETTER =
  /^Object\.defineProperty\(exports, ("[^"]+"), \{ enumerable: true, get: function \(\) \{ return (.+); \} \}\);$/gm;

/**
 * Writes `{ seed }` as `{ seed: seed }` for the given names. tslab does not see that the short
 * form reads a variable, so it throws a ReferenceError when an earlier cell declared it.
 */
function expandShorthand(code: string, variables: object): string {
  let expanded = '';
  let copied = 0;
  const visit = (node: Node): void => {
    if (ts.isShorthandPropertyAssignment(node) && Object.hasOwn(variables, node.name.text)) {
      expanded += `${code.slice(copied, node.name.end)}: ${node.name.text}`;
      copied = node.name.end;
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('cell.ts', code, ts.ScriptTarget.Latest));
  return expanded + code.slice(copied);
}

/** tslab's compiler, and the variables that its cells have declared. */
export class Compiler {
  readonly converter: Converter;
  /**
   * tslab keeps these behind a proxy, so that a later cell can replace an import. That makes a loop
   * over them a hundred times slower. Here imports are assigned, and a plain object will do.
   */
  readonly variables: Record<string, unknown> = {};
  private lastExpression?: string;

  constructor() {
    const tslab = createConverter();
    this.converter = {
      ...tslab,
      convert: (declarations, code) => {
        const result = tslab.convert(declarations, expandShorthand(code, this.variables));
        if (result.diagnostics.some((diagnostic) => diagnostic.code === MODULE_NOT_FOUND)) {
          // The miss is remembered until a cell imports something else, even once the module exists.
          tslab.convert(declarations, `import 'lexis-lab';`);
        }
        this.lastExpression = result.lastExpressionVar;
        return { ...result, output: result.output?.replace(IMPORT_AS_GETTER, 'exports[$1] = $2;') };
      },
    };
  }

  /** The value of the latest cell's last expression, which is then forgotten. */
  takeLastValue(): unknown {
    if (!this.lastExpression) return undefined;
    const value = this.variables[this.lastExpression];
    this.variables[this.lastExpression] = undefined;
    return value;
  }
}
