import type * as ast from "../parser/ast.js";

type Syntax = ast.Chunk | ast.Statement | ast.Expression;

/** The parts of a tree that never run. */
const INERT = new Set([
  "span",
  "type",
  "generics",
  "returnType",
  "varargType",
  "typeArguments",
  "attributes",
]);

/** Visits each node with its parent, with a list of its own so that depth is no problem. `false` skips a node's children. */
export function walk(
  root: object,
  visit: (node: Syntax, parent: Syntax | undefined) => boolean | void,
): void {
  const pending: [object, Syntax | undefined][] = [[root, undefined]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [item, parent] = next;
    const node = "kind" in item ? (item as Syntax) : undefined;
    if (node && (visit(node, parent) === false || node.kind === "TypeFunction")) continue;
    for (const [key, child] of Object.entries(item).reverse()) {
      if (typeof child === "object" && !INERT.has(key)) pending.push([child, node ?? parent]);
    }
  }
}
