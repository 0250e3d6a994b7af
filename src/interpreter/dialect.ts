/**
 * How the dialects differ at run time. The other places that know about dialects are the grammar,
 * the builder's choice of arithmetic nodes, and the libraries, which ask `isLuau`.
 */
import type { DialectName } from "../lexer/dialect-name.js";
import { fromDouble, MIN_INTEGER, type Integer } from "../runtime/long.js";
import { formatDouble, formatNumber, parseDouble, parseNumber } from "../runtime/number-text.js";
import * as numbers from "../runtime/numbers.js";
import { toDouble } from "../runtime/numbers.js";
import { isNumber, type LuaNumber, type Value } from "../runtime/values.js";
import type { ArithmeticEvent } from "./events.js";
import { LUA_WORDING, LUAU_WORDING, type Wording } from "./wording.js";

type Operator = (a: LuaNumber, b: LuaNumber) => LuaNumber | undefined;

export interface Dialect {
  name: DialectName;
  wording: Wording;
  /** Whether the libraries beyond Lua 5.4 exist, and a `for` can walk a table directly. */
  isExtended: boolean;
  /** Whether library functions behave as Luau's do, where those differ. */
  isLuau: boolean;
  /** If not, every number is a plain double. */
  hasIntegers: boolean;
  hasFinalizers: boolean;
  hasTailCalls: boolean;
  /** Whether the script itself can yield. */
  mainYields: boolean;
  /** The longest that a chunk's name is shown. */
  chunkNameWidth: number;
  /** Whether arithmetic converts strings itself. In 5.4 the string metatable does it. */
  convertsStrings: boolean;
  /** Whether a comparison needs both operands to have the same metamethod. */
  comparesLikeWithLike: boolean;
  /** Each gives undefined for an integer division by zero. */
  operators: Record<ArithmeticEvent, Operator>;
  float(value: number): LuaNumber;
  integer(value: Integer): LuaNumber;
  /** The integer that a library function takes this number for, if any. */
  toIntegerArgument(value: LuaNumber): Integer | undefined;
  parseNumber(text: string): LuaNumber | undefined;
  formatNumber(value: LuaNumber): string;
}

const LUA: Dialect = {
  name: "lua",
  wording: LUA_WORDING,
  isExtended: true,
  isLuau: false,
  hasIntegers: true,
  hasFinalizers: true,
  hasTailCalls: true,
  mainYields: false,
  chunkNameWidth: 59,
  convertsStrings: false,
  comparesLikeWithLike: false,
  operators: {
    add: numbers.add,
    sub: numbers.subtract,
    mul: numbers.multiply,
    div: numbers.divide,
    idiv: numbers.floorDivide,
    mod: numbers.modulo,
    pow: numbers.power,
    unm: numbers.negate,
  },
  float: numbers.float,
  integer: (value) => value,
  toIntegerArgument: numbers.toInteger,
  parseNumber,
  formatNumber,
};

function onDoubles(operator: (a: number, b: number) => number): Operator {
  return (a, b) => operator(toDouble(a), toDouble(b));
}

const LUAU: Dialect = {
  name: "luau",
  wording: LUAU_WORDING,
  isExtended: true,
  isLuau: true,
  hasIntegers: false,
  hasFinalizers: false,
  hasTailCalls: false,
  mainYields: true,
  chunkNameWidth: 255,
  convertsStrings: true,
  comparesLikeWithLike: true,
  operators: {
    add: onDoubles((a, b) => a + b),
    sub: onDoubles((a, b) => a - b),
    mul: onDoubles((a, b) => a * b),
    div: onDoubles((a, b) => a / b),
    idiv: onDoubles((a, b) => Math.floor(a / b)),
    mod: onDoubles((a, b) => a - Math.floor(a / b) * b),
    pow: onDoubles(numbers.pow),
    unm: onDoubles((a) => -a),
  },
  float: (value) => value,
  integer: toDouble,
  toIntegerArgument: (value) => fromDouble(Math.trunc(toDouble(value))) ?? MIN_INTEGER,
  parseNumber: parseDouble,
  formatNumber: formatDouble,
};

export const DIALECTS: Record<DialectName, Dialect> = {
  lua: LUA,
  lua54: { ...LUA, name: "lua54", isExtended: false },
  luau: LUAU,
};

/** A number, or the number that a string spells. */
export function numberFrom(dialect: Dialect, value: Value): LuaNumber | undefined {
  if (typeof value === "string") return dialect.parseNumber(value);
  return isNumber(value) ? value : undefined;
}
