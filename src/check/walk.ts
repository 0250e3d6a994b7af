import type * as ast from "../parser/ast.js";

export type SyntaxNode = ast.Chunk | ast.Statement | ast.Expression;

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

/** Visits each node with its parent, in source order, without recursion. `false` skips its children. */
export function walk(
  root: object,
  visit: (node: SyntaxNode, parent: SyntaxNode | undefined) => boolean | void,
): void {
  const pending = [root];
  const parents: (SyntaxNode | undefined)[] = [undefined];
  for (let item = pending.pop(); item; item = pending.pop()) {
    const parent = parents.pop();
    const node = "kind" in item ? (item as SyntaxNode) : undefined;
    if (node && (visit(node, parent) === false || node.kind === "TypeFunction")) continue;
    for (const child of Array.isArray(item) ? item.toReversed() : childrenOf(item)) {
      if (typeof child !== "object") continue;
      pending.push(child);
      parents.push(node ?? parent);
    }
  }
}

/** The last comes first. */
function childrenOf(item: object): unknown[] {
  const children: unknown[] = [];
  for (const key in item) {
    const child = item[key as keyof object];
    if (typeof child === "object" && !INERT.has(key)) children.push(child);
  }
  return children.reverse();
}

/** The statements of the node's own blocks. */
export function statementsIn(node: SyntaxNode): ast.Statement[] {
  if (node.kind === "If")
    return [...node.clauses.flatMap(({ body }) => body), ...(node.otherwise ?? [])];
  return "body" in node ? node.body : [];
}

/** What a statement assigns to, or declares as a global. */
export function targetsOf(node: SyntaxNode): ast.Target[] {
  if (node.kind === "Assignment") return node.targets;
  if (node.kind === "Global") return node.variables.map(({ name }) => name);
  if (node.kind === "GlobalFunction") return [node.name];
  return node.kind === "FunctionDeclaration" ? [node.target] : [];
}

/** The parts of `object.name` or `object["name"]`. */
export function fieldOf(
  node: ast.Expression,
): { object: ast.Expression; name: string } | undefined {
  if (node.kind === "Field") return { object: node.object, name: node.field.name };
  return node.kind === "Index" && node.key.kind === "String"
    ? { object: node.object, name: node.key.value }
    : undefined;
}
