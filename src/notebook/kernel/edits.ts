import type { Node, SourceFile } from 'typescript';
import { ts } from './tslab.js';

/** A text's syntax tree. */
export function parse(code: string): SourceFile {
  return ts.createSourceFile('cell.ts', code, ts.ScriptTarget.Latest, true);
}

/** The nodes of one kind within a tree, in order. */
export function nodesIn<Kind extends Node>(root: Node, is: (node: Node) => node is Kind): Kind[] {
  const found: Kind[] = [];
  const visit = (node: Node): void => {
    if (is(node)) found.push(node);
    ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

/**
 * A tree's text, with some nodes rewritten. `change` gets each node with its text, in which the
 * node's children have been rewritten already, and gives nothing to leave it so.
 */
export function rewrite(
  file: SourceFile,
  change: (node: Node, text: string) => string | undefined,
): string {
  const textOf = (node: Node, start: number): string => {
    let text = '';
    let copied = start;
    ts.forEachChild(node, (child) => {
      const childStart = child.getStart(file);
      text += file.text.slice(copied, childStart) + textOf(child, childStart);
      copied = child.end;
    });
    text += file.text.slice(copied, node.end);
    return change(node, text) ?? text;
  };
  return textOf(file, 0);
}
