/** Left-nested expressions, such as `a + b + c` and `a.b():c()`. */
import type * as ast from "./ast.js";

/** An operator or suffix. It has an operand on its left, which is evaluated first. */
export type Link =
  ast.Binary | ast.Field | ast.Index | ast.Call | ast.MethodCall | ast.Instantiation;

/** An expression with no left operand. */
export type Leaf = Exclude<ast.Expression, Link>;

function leftOperand(node: ast.Expression): ast.Expression | undefined {
  if (node.kind === "Binary") return node.left;
  if (node.kind === "Call") return node.callee;
  if (node.kind === "Instantiation") return node.expression;
  const hasObject = node.kind === "Field" || node.kind === "Index" || node.kind === "MethodCall";
  return hasObject ? node.object : undefined;
}

/**
 * An expression and its left operands, innermost first. There is no limit on their number, so a walk over
 * the tree loops over this instead of recursing.
 */
export function leftSpine(expression: ast.Expression): [Leaf, ...Link[]] {
  const spine = [expression];
  for (let left = leftOperand(expression); left; left = leftOperand(left)) spine.push(left);
  return spine.reverse() as [Leaf, ...Link[]];
}
