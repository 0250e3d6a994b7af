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
  const pending: [object, SyntaxNode | undefined][] = [[root, undefined]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [item, parent] = next;
    const node = "kind" in item ? (item as SyntaxNode) : undefined;
    if (node && (visit(node, parent) === false || node.kind === "TypeFunction")) continue;
    for (const [key, child] of Object.entries(item).reverse()) {
      if (typeof child === "object" && !INERT.has(key)) pending.push([child, node ?? parent]);
    }
  }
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
