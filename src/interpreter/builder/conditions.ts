import type * as ast from "../../parser/ast.js";
import type { ExpressionBuilder } from "./expressions.js";
import { join, type LooseEnd, type Sequence } from "./sequence.js";

/**
 * Builds a condition as branches, so that `and`, `or` and `not` need no nodes. The sequence goes on
 * where the condition holds, and the result leads to where it does not.
 */
export function branchOn(
  node: ast.Expression,
  sequence: Sequence,
  expressions: ExpressionBuilder,
): LooseEnd[] {
  sequence.probe(expressions.layout.probe("before", node));
  if (node.kind === "Parenthesized") return branchOn(node.expression, sequence, expressions);
  if (node.kind === "Unary" && node.operator === "not") {
    return sequence.switchTo(branchOn(node.operand, sequence, expressions));
  }
  const links: ast.Binary[] = [];
  for (
    ;
    node.kind === "Binary" && (node.operator === "and" || node.operator === "or");
    node = node.left
  ) {
    links.push(node);
  }
  if (links.length === 0) return [sequence.branch(expressions.operand(node))];
  let whenFalse = branchOn(node, sequence, expressions);
  for (const { operator, right } of links.reverse()) {
    if (operator === "and") {
      whenFalse = join(whenFalse, branchOn(right, sequence, expressions));
    } else {
      const whenTrue = sequence.switchTo(whenFalse);
      whenFalse = branchOn(right, sequence, expressions);
      sequence.looseEnds = join(sequence.looseEnds, whenTrue);
    }
  }
  return whenFalse;
}
