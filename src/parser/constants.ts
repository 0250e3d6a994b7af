/** Which `<const>` variables stand for a literal, and so need no upvalue, as in Lua's compiler. */
import type * as ast from "./ast.js";
import { leftSpine } from "./spine.js";

/** Constant folding, supplied by the interpreter. A unary operator gets its operand twice. */
export type Fold = (
  node: ast.Unary | ast.Binary,
  left: ast.NumberLiteral,
  right: ast.NumberLiteral,
) => ast.NumberLiteral | undefined;

type Constant = ast.Literal | undefined;

const isTruthy = (literal: ast.Literal) =>
  literal.kind === "Boolean" ? literal.value : literal.kind !== "Nil";

/** @param named gives the literal that a name stands for */
export function constantOf(
  expression: ast.Expression,
  named: (name: ast.Name) => Constant,
  fold: Fold | undefined,
): Constant {
  const inner = (operand: ast.Expression) => constantOf(operand, named, fold);
  const computed = (node: ast.Unary | ast.Binary, a: Constant, b: Constant) =>
    a?.kind === "Number" && b?.kind === "Number" ? fold?.(node, a, b) : undefined;
  const withLeftOperand = (left: Constant, node: ast.Expression): Constant => {
    switch (node.kind) {
      case "Nil":
      case "Boolean":
      case "Number":
      case "String":
        return node;
      case "Name":
        return named(node);
      case "Parenthesized":
      case "Cast":
        return inner(node.expression);
      case "Unary": {
        const operand = inner(node.operand);
        if (node.operator !== "not") return computed(node, operand, operand);
        return operand && { kind: "Boolean", value: !isTruthy(operand), span: node.span };
      }
      case "Binary":
        if (left === undefined) return undefined;
        if (node.operator === (isTruthy(left) ? "and" : "or")) return inner(node.right);
        return computed(node, left, inner(node.right));
      case "Interpolation":
      case "Vararg":
      case "Function":
      case "Table":
      case "IfExpression":
      case "Field":
      case "Index":
      case "Call":
      case "MethodCall":
      case "Instantiation":
        return undefined;
    }
  };
  return leftSpine(expression).reduce<Constant>(withLeftOperand, undefined);
}
