/**
 * Moves a cell's top-level variables into the one object that all cells share. No cell then has a
 * copy, so a function always sees the latest value, whichever cell assigned or declared it.
 */
import type * as Syntax from 'typescript';
import { nodesIn, parse, rewrite } from './edits.js';
import { ts } from './tslab.js';

/** tslab passes the object as `exports`, which a cell's own names could hide. */
const SHARED = '__variables';

const shared = (name: string): string => `${SHARED}.${name}`;
const share = (name: string): string => `${shared(name)} = ${name};`;

const isVar = (list: Syntax.VariableDeclarationList): boolean =>
  !(list.flags & ts.NodeFlags.BlockScoped);

/** Whether a list declares variables of the whole cell, as a `var` does even from inside a block. */
function isTopLevel(node: Syntax.Node): node is Syntax.VariableDeclarationList {
  if (!ts.isVariableDeclarationList(node)) return false;
  if (!isVar(node))
    return ts.isVariableStatement(node.parent) && ts.isSourceFile(node.parent.parent);
  return !ts.findAncestor(node, (outer) => ts.isFunctionLike(outer) || ts.isClassLike(outer));
}

function namesIn(binding: Syntax.BindingName): Syntax.Identifier[] {
  if (ts.isIdentifier(binding)) return [binding];
  return [...binding.elements].flatMap((part) =>
    ts.isBindingElement(part) ? namesIn(part.name) : [],
  );
}

/** The names that a function, a class or an import declares. */
function namesOf(statement: Syntax.Node): Syntax.Identifier[] {
  if (ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement)) {
    return statement.name ? [statement.name] : [];
  }
  if (!ts.isImportDeclaration(statement)) return [];
  return nodesIn(statement, ts.isIdentifier).filter(
    (name) => Reflect.get(name.parent, 'name') === name && !ts.isAssertEntry(name.parent),
  );
}

/** Whether an identifier reads or writes a variable, and does not name a property or a label. */
function isReference(node: Syntax.Identifier): boolean {
  if (ts.isShorthandPropertyAssignment(node.parent)) return true;
  return ['name', 'propertyName', 'label'].every((role) => Reflect.get(node.parent, role) !== node);
}

function checkerOf(file: Syntax.SourceFile): Syntax.TypeChecker {
  const options = { noLib: true, noResolve: true, types: [], target: ts.ScriptTarget.Latest };
  const host = { ...ts.createCompilerHost(options), getSourceFile: () => file };
  return ts.createProgram([file.fileName], options, host).getTypeChecker();
}

/** The identifiers that stand for a variable of this cell's top level, or of an earlier cell. */
function referencesIn(
  file: Syntax.SourceFile,
  declared: readonly Syntax.Identifier[],
  earlier: ReadonlySet<string>,
): Syntax.Identifier[] {
  const checker = checkerOf(file);
  const declarations = new Set(declared.map(({ parent }) => parent));
  const meaning = ts.SymbolFlags.Value | ts.SymbolFlags.ExportValue | ts.SymbolFlags.Alias;
  return nodesIn(file, ts.isIdentifier).filter((node) => {
    if (!isReference(node)) return false;
    const symbol = checker.resolveName(node.text, node, meaning, true);
    if (!symbol) return earlier.has(node.text);
    // A class uses its own name for its static members, before it can be shared.
    const isOwnClass = (declaration: Syntax.Node): boolean =>
      ts.isClassDeclaration(declaration) &&
      declaration.pos <= node.pos &&
      node.end <= declaration.end;
    return symbol.declarations?.some((place) => declarations.has(place) && !isOwnClass(place));
  });
}

/** An identifier as a property of the shared object. */
function asProperty(node: Syntax.Identifier): string {
  const { parent, text } = node;
  const isShorthand = ts.isBindingElement(parent)
    ? ts.isObjectBindingPattern(parent.parent) && !parent.propertyName && !parent.dotDotDotToken
    : ts.isShorthandPropertyAssignment(parent);
  if (isShorthand && Reflect.get(parent, 'name') === node) return `${text}: ${shared(text)}`;
  const isCalled = ts.isCallExpression(parent)
    ? parent.expression === node
    : ts.isTaggedTemplateExpression(parent);
  // A plain call must not get the shared object as its `this`.
  return isCalled ? `(0, ${shared(text)})` : shared(text);
}

/** A function takes its name from a variable or a key, but not from a property that it is given to. */
function withName(node: Syntax.Node, text: string): string | undefined {
  const { parent } = node;
  if (!ts.isVariableDeclaration(parent) || parent.initializer !== node) return undefined;
  if (!ts.isIdentifier(parent.name) || !isTopLevel(parent.parent)) return undefined;
  return `{ ${parent.name.text}: ${text} }.${parent.name.text}`;
}

/** A declaration of variables as an assignment, which takes the same patterns. */
function asAssignment(list: Syntax.VariableDeclarationList, text: string): string {
  const assignment = text.replace(/^(var|let|const)\b/, '');
  return ts.isVariableStatement(list.parent) ? `void (${assignment})` : assignment;
}

/** Rewrites a cell that has been compiled to an ES module. It also gives the names that it declares. */
export function shareVariables(
  code: string,
  earlier: ReadonlySet<string>,
): { code: string; names: string[] } {
  const file = parse(code);
  const variables = nodesIn(file, isTopLevel).flatMap(({ declarations }) => [...declarations]);
  const bindings = variables.flatMap(({ name }) => namesIn(name));
  const declared = [...bindings, ...file.statements.flatMap(namesOf)];
  const moved = new Set<Syntax.Node>([...bindings, ...referencesIn(file, declared, earlier)]);

  const body = rewrite(file, (node, text) => {
    if (ts.isIdentifier(node)) return moved.has(node) ? asProperty(node) : undefined;
    if (isTopLevel(node)) return asAssignment(node, text);
    if (ts.isArrowFunction(node) || ts.isFunctionExpression(node) || ts.isClassExpression(node)) {
      return withName(node, text);
    }
    if (node.parent !== file) return undefined;
    if (ts.isExportDeclaration(node)) return '';
    // tslab exports the last expression's value as a variable.
    if (ts.isVariableStatement(node)) return text.replace(/^export /, '');
    if (ts.isFunctionDeclaration(node)) return undefined;
    return [text, ...namesOf(node).map((name) => share(name.text))].join(' ');
  });

  const hoisted = [
    `const ${SHARED} = exports;`,
    // A variable with no value must not keep the one from the cell's last run.
    ...variables
      .filter(({ initializer }) => !initializer)
      .flatMap(({ name }) => namesIn(name))
      .map(({ text }) => `${shared(text)} = undefined;`),
    ...file.statements
      .filter(ts.isFunctionDeclaration)
      .flatMap(namesOf)
      .map(({ text }) => share(text)),
  ];
  return {
    code: `${hoisted.join(' ')}\n${body}\nexport {};`,
    names: declared.map(({ text }) => text),
  };
}
