/** What is known before a chunk runs: the values of literals, and of arithmetic on them. */
import type * as ast from "../../parser/ast.js";
import { Long } from "../../runtime/long.js";
import { isInteger, toDouble, toInteger } from "../../runtime/numbers.js";
import type { LuaNumber, Value } from "../../runtime/values.js";
import type { Dialect } from "../model/dialect.js";
import type { ArithmeticEvent, BitwiseEvent } from "../model/events.js";
import { BITWISE } from "./operations.js";

function numberOf(dialect: Dialect, { text }: ast.NumberLiteral): LuaNumber {
  const plain = dialect.parseNumber(text);
  if (plain !== undefined) return plain;
  const digits = text.replaceAll("_", "");
  return dialect.parseNumber(/^0b/i.test(digits) ? `0x${BigInt(digits).toString(16)}` : digits)!;
}

export function valueOf(dialect: Dialect, node: Exclude<ast.Literal, ast.StringLiteral>): Value {
  if (node.kind === "Nil") return undefined;
  return node.kind === "Boolean" ? node.value : numberOf(dialect, node);
}

// prettier-ignore
const EVENT_OF: Record<string, ArithmeticEvent | BitwiseEvent | undefined> = {
  "+": "add", "-": "sub", "*": "mul", "/": "div", "//": "idiv", "%": "mod", "^": "pow",
  "&": "band", "|": "bor", "~": "bxor", "<<": "shl", ">>": "shr",
  "unary -": "unm", "unary ~": "bnot",
};

const isBitwise = (event: string): event is BitwiseEvent => event in BITWISE;

function compute(
  dialect: Dialect,
  event: ArithmeticEvent | BitwiseEvent,
  a: LuaNumber,
  b: LuaNumber,
): LuaNumber | undefined {
  if (isBitwise(event)) {
    const [x, y] = [toInteger(a), toInteger(b)];
    return x === undefined || y === undefined ? undefined : dialect.integer(BITWISE[event](x, y));
  }
  const divides = event === "div" || event === "idiv" || event === "mod";
  return divides && toDouble(b) === 0 ? undefined : dialect.operators[event](a, b);
}

/** Text that gives exactly this number, both as source and to `tonumber`. */
function numeral(dialect: Dialect, number: LuaNumber): string {
  if (number instanceof Long) return `0x${BigInt.asUintN(64, number.toBigInt()).toString(16)}`;
  if (dialect.hasIntegers && isInteger(number)) return `${number}`;
  return toDouble(number).toExponential().replace("Infinity", "1e999");
}

/**
 * The numeral for an operation on numerals, in the cases where Lua's compiler computes it: not if
 * it fails or divides by zero, or gives NaN or a float zero.
 */
export function foldNumerals(
  dialect: Dialect,
  node: ast.Unary | ast.Binary,
  left: ast.NumberLiteral,
  right: ast.NumberLiteral,
): ast.NumberLiteral | undefined {
  const event = EVENT_OF[node.kind === "Unary" ? `unary ${node.operator}` : node.operator];
  const result =
    event && compute(dialect, event, numberOf(dialect, left), numberOf(dialect, right));
  if (result === undefined) return undefined;
  if (!toDouble(result) && !(dialect.hasIntegers && isInteger(result))) return undefined;
  return { kind: "Number", text: numeral(dialect, result), span: node.span };
}
