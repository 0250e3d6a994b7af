import type * as ast from "../parser/ast.js";
import type { Resolution, Variable } from "../parser/resolver.js";
import { fieldOf, targetsOf, walk } from "./walk.js";

function isFunctionLiteral(node: ast.Expression | undefined): boolean {
  return node?.kind === "Parenthesized"
    ? isFunctionLiteral(node.expression)
    : node?.kind === "Function";
}

/**
 * Finds calls such as `table.find(t, function … end)`, which cannot succeed, as the function is new. A
 * named function may be in the table. A chunk that replaces `table.find` is not checked.
 */
export function searchesForNewFunctions(chunk: ast.Chunk, resolution: Resolution): ast.Call[] {
  const isLibrary = (node: ast.Expression) =>
    node.kind === "Name" &&
    node.name === "table" &&
    resolution.variableOf(node) === resolution.environment;
  const isFind = (node: ast.Expression) => {
    const field = fieldOf(node);
    return field?.name === "find" && isLibrary(field.object);
  };
  /** Locals that hold the function, as after `local find = table.find`. */
  const aliases = new Set<Variable>();
  const calls: ast.Call[] = [];
  let isReplaced = false;
  walk(chunk, (node) => {
    if (node.kind === "Call" && isFunctionLiteral(node.arguments[1])) calls.push(node);
    if (node.kind === "Local") {
      for (const [index, binding] of node.bindings.slice(0, node.values.length).entries())
        if (isFind(node.values[index])) aliases.add(resolution.variableOf(binding));
    }
    for (const target of targetsOf(node)) {
      isReplaced ||= isFind(target) || (node.kind !== "Global" && isLibrary(target));
      if (target.kind === "Name") aliases.delete(resolution.variableOf(target));
    }
  });
  const isAlias = (node: ast.Expression) =>
    node.kind === "Name" && aliases.has(resolution.variableOf(node));
  return isReplaced ? [] : calls.filter(({ callee }) => isFind(callee) || isAlias(callee));
}
