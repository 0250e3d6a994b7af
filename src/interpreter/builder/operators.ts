import type { BinaryOperator } from "../../parser/ast.js";
import type { Dialect } from "../model/dialect.js";
import type { Event } from "../model/events.js";
import type { Site } from "../model/site.js";
import * as arithmetic from "../nodes/arithmetic.js";
import * as bitwise from "../nodes/bitwise.js";
import * as comparison from "../nodes/comparison.js";
import * as doubles from "../nodes/double-arithmetic.js";
import type { Expression, Operand } from "../nodes/node.js";
import { Concatenate } from "../nodes/strings.js";

type NodeClass = new (left: Operand, right: Operand, site: Site) => Expression;

export type ComputingOperator =
  Exclude<BinaryOperator, "and" | "or" | "==" | "~="> | "unary -" | "unary ~";

/** The metamethod, the node, and the node for a dialect without integers if that differs. */
const OPERATORS: Record<ComputingOperator, [Event, NodeClass, NodeClass?]> = {
  "+": ["add", arithmetic.Add, doubles.AddDoubles],
  "-": ["sub", arithmetic.Subtract, doubles.SubtractDoubles],
  "*": ["mul", arithmetic.Multiply, doubles.MultiplyDoubles],
  "/": ["div", arithmetic.Divide, doubles.DivideDoubles],
  "//": ["idiv", arithmetic.FloorDivide, doubles.FloorDivideDoubles],
  "%": ["mod", arithmetic.Modulo, doubles.ModuloDoubles],
  "^": ["pow", arithmetic.Power, doubles.PowerDoubles],
  "unary -": ["unm", arithmetic.Negate, doubles.NegateDouble],
  "&": ["band", bitwise.BitwiseAnd, doubles.BitwiseDoubles],
  "|": ["bor", bitwise.BitwiseOr, doubles.BitwiseDoubles],
  "~": ["bxor", bitwise.BitwiseXor, doubles.BitwiseDoubles],
  "<<": ["shl", bitwise.ShiftLeft, doubles.BitwiseDoubles],
  ">>": ["shr", bitwise.ShiftRight, doubles.BitwiseDoubles],
  "unary ~": ["bnot", bitwise.BitwiseNot],
  "..": ["concat", Concatenate],
  "<": ["lt", comparison.Less],
  "<=": ["le", comparison.LessOrEqual],
  ">": ["lt", comparison.Greater],
  ">=": ["le", comparison.GreaterOrEqual],
};

export function operatorNode(
  dialect: Dialect,
  operator: ComputingOperator,
  left: Operand,
  right: Operand,
  siteFor: (event: Event) => Site,
): Expression {
  const [event, forIntegers, forDoubles = forIntegers] = OPERATORS[operator];
  return new (dialect.hasIntegers ? forIntegers : forDoubles)(left, right, siteFor(event));
}
