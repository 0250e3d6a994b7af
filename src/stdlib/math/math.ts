import type { Single } from "../../interpreter/control/suspension.js";
import { numberFrom } from "../../interpreter/model/dialect.js";
import { scaleByPowerOfTwo } from "../../runtime/decimal.js";
import { fromBigInt, fromDouble, MAX_INTEGER, MIN_INTEGER, toBigInt } from "../../runtime/long.js";
import {
  doubleOf,
  float,
  isInteger,
  isSmallInteger,
  lessThan,
  negate,
  pow,
  toDouble,
  toInteger,
} from "../../runtime/numbers.js";
import { isNumber, type LuaNumber, type Results, type Value } from "../../runtime/values.js";
import { members } from "../library.js";
import * as operations from "../metamethods.js";
import { SUSPEND, withQuickPath } from "../native.js";
import type { NativeBody, NativeCall, NativeFunction } from "../native.js";
import { createRandom, randomseed } from "./random.js";

function onFloat(compute: (x: number) => number): NativeFunction {
  return withQuickPath(
    (value, _b, _c, _count, { dialect }) => {
      const x = doubleOf(value);
      return Number.isNaN(x) ? undefined : dialect.float(compute(x));
    },
    (call) => call.float(compute(call.double(1))),
  );
}

/** A whole float as an integer, if the dialect has integers and the value fits. */
function whole(call: NativeCall, value: number): LuaNumber {
  return call.dialect.hasIntegers ? (fromDouble(value) ?? float(value)) : value;
}

export function rounding(round: (x: number) => number): NativeBody {
  return (call) => {
    const x = call.number(1);
    return isInteger(x) ? x : whole(call, round(toDouble(x)));
  };
}

/** For quick paths: declines a huge result, and -0, whose meaning depends on the dialect. */
function ifPlain(rounded: number): number | undefined {
  return Math.abs(rounded) < 2 ** 53 && !Object.is(rounded, -0) ? rounded : undefined;
}

/** @param read how to take each argument. Lua 5.4 compares whatever it is given. */
export function extreme(isMaximum: boolean, read: "any" | "number"): NativeFunction {
  function bestFrom(call: NativeCall, start: number, best: Value): Single {
    for (let position = start; position <= call.args.length; position++) {
      const next = call[read](position);
      const isBetter = operations.lessThan(call, isMaximum ? best : next, isMaximum ? next : best);
      if (isBetter === SUSPEND) return goOnLater(call, position + 1, best, next);
      if (isBetter) best = next;
    }
    return best;
  }
  const goOnLater = (call: NativeCall, start: number, best: Value, next: Value) =>
    operations.after(call, SUSPEND, (isBetter) => bestFrom(call, start, isBetter ? next : best));
  return withQuickPath(
    (a, b, _c, count) => {
      const lead = doubleOf(b) - doubleOf(a);
      if (count !== 2 || Number.isNaN(lead)) return undefined;
      return (isMaximum ? lead > 0 : lead < 0) ? b : a;
    },
    (call) => bestFrom(call, 2, call[read](1)),
  );
}

function abs(call: NativeCall): LuaNumber {
  const x = call.arg(1);
  if (!isInteger(x) || !call.dialect.hasIntegers) return call.float(Math.abs(call.double(1)));
  return lessThan(x, 0) ? negate(x) : x;
}

function fmod(call: NativeCall): LuaNumber {
  const a = call.arg(1);
  const b = call.arg(2);
  if (!isInteger(a) || !isInteger(b) || !call.dialect.hasIntegers)
    return call.float(call.double(1) % call.double(2));
  if (b === 0) throw call.badArgument(2, "zero");
  return typeof a === "number" && typeof b === "number"
    ? (a % b) + 0
    : fromBigInt(toBigInt(a) % toBigInt(b));
}

function modf(call: NativeCall): Results {
  if (isInteger(call.arg(1))) return [call.arg(1), call.float(0)];
  const x = call.double(1);
  const truncated = Math.trunc(x);
  return [whole(call, truncated), call.float(x === truncated ? 0 : x - truncated)];
}

function atan(call: NativeCall): LuaNumber {
  return call.float(Math.atan2(call.double(1), call.double(2, 1)));
}

function frexp(call: NativeCall): Results {
  const x = call.double(1);
  if (x === 0 || !Number.isFinite(x)) return [call.float(x), 0];
  let exponent = Math.floor(Math.log2(Math.abs(x))) + 1;
  if (Math.abs(scaleByPowerOfTwo(x, -exponent)) < 0.5) exponent--;
  return [scaleByPowerOfTwo(x, -exponent), exponent];
}

function log(call: NativeCall): LuaNumber {
  const x = call.double(1);
  if (call.arg(2) === undefined) return call.float(Math.log(x));
  const base = call.double(2);
  return call.float(
    base === 2 ? Math.log2(x) : base === 10 ? Math.log10(x) : Math.log(x) / Math.log(base),
  );
}

export const MATH = members({
  abs: withQuickPath((x) => (typeof x === "number" ? Math.abs(x) : undefined), abs),
  acos: onFloat(Math.acos),
  asin: onFloat(Math.asin),
  atan,
  atan2: atan,
  ceil: withQuickPath((x) => ifPlain(Math.ceil(doubleOf(x))), rounding(Math.ceil)),
  cos: onFloat(Math.cos),
  cosh: onFloat(Math.cosh),
  deg: onFloat((x) => x * (180 / Math.PI)),
  exp: onFloat(Math.exp),
  floor: withQuickPath((x) => ifPlain(Math.floor(doubleOf(x))), rounding(Math.floor)),
  fmod: withQuickPath(
    (a, b) => (isSmallInteger(a) && isSmallInteger(b) && a > 0 && b > 0 ? a % b : undefined),
    fmod,
  ),
  frexp,
  huge: Infinity,
  ldexp: (call) => call.float(scaleByPowerOfTwo(call.double(1), call.int32(2))),
  log,
  log10: onFloat(Math.log10),
  max: extreme(true, "any"),
  min: extreme(false, "any"),
  modf,
  pi: Math.PI,
  pow: (call) => call.float(pow(call.double(1), call.double(2))),
  rad: onFloat((x) => x * (Math.PI / 180)),
  random: createRandom(() => 1),
  randomseed,
  sin: onFloat(Math.sin),
  sinh: onFloat(Math.sinh),
  sqrt: onFloat(Math.sqrt),
  tan: onFloat(Math.tan),
  tanh: onFloat(Math.tanh),
});

export const INTEGER_MATH = members({
  maxinteger: MAX_INTEGER,
  mininteger: MIN_INTEGER,
  tointeger(call) {
    const number = numberFrom(call.dialect, call.any(1));
    return number === undefined ? undefined : toInteger(number);
  },
  type: (call) =>
    isInteger(call.any(1)) ? "integer" : isNumber(call.arg(1)) ? "float" : undefined,
  ult: (call) =>
    BigInt.asUintN(64, toBigInt(call.exactInteger(1))) <
    BigInt.asUintN(64, toBigInt(call.exactInteger(2))),
});
