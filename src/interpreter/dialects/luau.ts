/** Luau: the default dialect's syntax, with doubles and Luau's wording. */
import { fromDouble, MIN_INTEGER } from "../../runtime/long.js";
import { formatDouble, parseDouble } from "../../runtime/number-text.js";
import { pow, toDouble } from "../../runtime/numbers.js";
import type { Dialect, Operator } from "../model/dialect.js";
import { LUA } from "./lua.js";
import { LUAU_WORDING } from "./luau-wording.js";

function onDoubles(operator: (a: number, b: number) => number): Operator {
  return (a, b) => operator(toDouble(a), toDouble(b));
}

export const LUAU: Dialect = {
  name: "luau",
  family: "luau",
  syntax: {
    ...LUA.syntax,
    reservesGoto: false,
    typeInstantiation: true,
    lenientEscapes: true,
    emptyStatements: false,
    callsAcrossLines: false,
    environment: "function",
  },
  wording: LUAU_WORDING,
  claims: (path, source) =>
    path.endsWith(".luau") || /^\s?\s?--!(strict|nonstrict|nocheck|native)\b/.test(source),
  iteratesValues: true,
  showsTypeNames: false,
  hasStrictLength: true,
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
    pow: onDoubles(pow),
    unm: onDoubles((a) => -a),
  },
  float: (value) => value,
  integer: toDouble,
  toIntegerArgument: (value) => fromDouble(Math.trunc(toDouble(value))) ?? MIN_INTEGER,
  parseNumber: parseDouble,
  formatNumber: formatDouble,
};
