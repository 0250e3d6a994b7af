/** Chains such as `a.b + c + d`, which lean to the left and can be too long to recurse on. */
import type { Expression } from "./ast.js";

/** The operand on the left of an operator or suffix, which is evaluated first. */
export function leftOperand(expression: Expression): Expression | undefined {
  switch (expression.kind) {
    case "Binary":
      return expression.left;
    case "Field":
    case "Index":
    case "MethodCall":
      return expression.object;
    case "Call":
      return expression.callee;
    case "Instantiation":
      return expression.expression;
    default:
      return undefined;
  }
}

/**
 * An expression and its left operands, innermost first. `a + b + c + …` and `a.b():c()…` lean left
 * with no limit on their depth, so a walk over the tree loops over this instead of recursing.
 */
export function leftSpine(expression: Expression): Expression[] {
  const spine = [expression];
  for (let left = leftOperand(expression); left; left = leftOperand(left)) spine.push(left);
  return spine.reverse();
}
