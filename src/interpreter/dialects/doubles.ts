/** The numbers of the dialects that have no integers. */
import { fromDouble, MIN_INTEGER } from "../../runtime/long.js";
import { parseDouble } from "../../runtime/number-text.js";
import { pow, toDouble } from "../../runtime/numbers.js";
import type { Dialect, Operator } from "../model/dialect.js";

function onDoubles(operator: (a: number, b: number) => number): Operator {
  return (a, b) => operator(toDouble(a), toDouble(b));
}

export const DOUBLES = {
  hasIntegers: false,
  operators: {
    add: onDoubles((a, b) => a + b),
    sub: onDoubles((a, b) => a - b),
    mul: onDoubles((a, b) => a * b),
    div: onDoubles((a, b) => a / b),
    idiv: onDoubles((a, b) => Math.floor(a / b)),
    mod: onDoubles((a, b) => a - Math.floor(a / b) * b),
    pow: onDoubles(pow),
    unm: onDoubles((a) => -a),
  },
  float: (value) => value,
  integer: toDouble,
  toIntegerArgument: (value) => fromDouble(Math.trunc(toDouble(value))) ?? MIN_INTEGER,
  parseNumber: parseDouble,
} satisfies Partial<Dialect>;
