import type { NativeCall } from "../../interpreter/native-call.js";
import { withQuickPath, type NativeFunction } from "../../interpreter/native-function.js";
import { scaleByPowerOfTwo } from "../../runtime/decimal.js";
import { fromBigInt, fromDouble, MAX_INTEGER, MIN_INTEGER, toBigInt } from "../../runtime/long.js";
import {
  float,
  isInteger,
  lessThan,
  negate,
  pow,
  toDouble,
  toInteger,
} from "../../runtime/numbers.js";
import { Float, isNumber, type LuaNumber, type Results, type Value } from "../../runtime/values.js";
import * as operations from "../metamethods.js";
import { defineModule, isSmallInteger, members, type Library } from "../library.js";
import { noise } from "./noise.js";
import { random, randomseed } from "./random.js";

function onFloat(compute: (x: number) => number): NativeFunction {
  return withQuickPath(
    (x, _b, _c, _count, machine) =>
      typeof x === "number" ? machine.dialect.float(compute(x)) : undefined,
    (call) => call.float(compute(call.double(1))),
  );
}

/** The result is an integer if it can be. */
function rounding(round: (x: number) => number): NativeFunction {
  return withQuickPath(
    (x) => (typeof x === "number" && x > 0 && x < 2 ** 52 ? round(x) : undefined),
    (call) => {
      const x = call.number(1);
      if (!call.machine.dialect.hasIntegers) return round(toDouble(x));
      return isInteger(x) ? x : (fromDouble(round(toDouble(x))) ?? float(round(toDouble(x))));
    },
  );
}

function extreme(isMaximum: boolean): NativeFunction {
  return withQuickPath(
    (a, b, _c, count) => {
      if (count !== 2 || typeof a !== "number" || typeof b !== "number") return undefined;
      return (isMaximum ? a < b : b < a) ? b : a;
    },
    (call) => {
      // Lua compares whatever it is given, and Luau converts to numbers first.
      const { hasIntegers } = call.machine.dialect;
      let best: Value = hasIntegers ? call.any(1) : call.number(1);
      for (let position = 2; position <= call.args.length; position++) {
        const next = hasIntegers ? call.arg(position) : call.number(position);
        if (
          isMaximum ? operations.lessThan(call, best, next) : operations.lessThan(call, next, best)
        )
          best = next;
      }
      return best;
    },
  );
}

function abs(call: NativeCall): LuaNumber {
  const x = call.arg(1);
  if (!isInteger(x) || !call.machine.dialect.hasIntegers)
    return call.float(Math.abs(call.double(1)));
  return lessThan(x, 0) ? negate(x) : x;
}

function fmod(call: NativeCall): LuaNumber {
  const [a, b] = [call.arg(1), call.arg(2)];
  if (!isInteger(a) || !isInteger(b) || !call.machine.dialect.hasIntegers)
    return call.float(call.double(1) % call.double(2));
  if (b === 0) throw call.badArgument(2, "zero");
  return typeof a === "number" && typeof b === "number"
    ? (a % b) + 0
    : fromBigInt(toBigInt(a) % toBigInt(b));
}

function modf(call: NativeCall): Results {
  const { hasIntegers } = call.machine.dialect;
  if (hasIntegers && isInteger(call.arg(1))) return [call.arg(1), new Float(0)];
  const x = call.double(1);
  const whole = Math.trunc(x);
  return [
    hasIntegers ? (fromDouble(whole) ?? float(whole)) : whole,
    call.float(x === whole ? 0 : x - whole),
  ];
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

const MATH = members({
  abs: withQuickPath((x) => (typeof x === "number" ? Math.abs(x) : undefined), abs),
  acos: onFloat(Math.acos),
  asin: onFloat(Math.asin),
  atan: (call) => call.float(Math.atan2(call.double(1), call.double(2, 1))),
  atan2: (call) => call.float(Math.atan2(call.double(1), call.double(2, 1))),
  ceil: rounding(Math.ceil),
  cos: onFloat(Math.cos),
  cosh: onFloat(Math.cosh),
  deg: onFloat((x) => x * (180 / Math.PI)),
  exp: onFloat((x) => (x === 1 ? Math.E : Math.exp(x))),
  floor: withQuickPath(
    (x) => (typeof x === "number" && x >= 0 ? Math.floor(x) : undefined),
    rounding(Math.floor).body,
  ),
  fmod: withQuickPath(
    (a, b) => (isSmallInteger(a) && isSmallInteger(b) && a > 0 && b > 0 ? a % b : undefined),
    fmod,
  ),
  frexp,
  huge: Infinity,
  ldexp: (call) => call.float(scaleByPowerOfTwo(call.double(1), call.integer(2))),
  log,
  log10: onFloat(Math.log10),
  max: extreme(true),
  min: extreme(false),
  modf,
  pi: Math.PI,
  pow: (call) => call.float(pow(call.double(1), call.double(2))),
  rad: onFloat((x) => x * (Math.PI / 180)),
  random,
  randomseed,
  sin: onFloat(Math.sin),
  sinh: onFloat(Math.sinh),
  sqrt: onFloat(Math.sqrt),
  tan: onFloat(Math.tan),
  tanh: onFloat(Math.tanh),
});

const INTEGERS = members({
  maxinteger: MAX_INTEGER,
  mininteger: MIN_INTEGER,
  tointeger(call) {
    const value = call.any(1);
    const number = typeof value === "string" ? call.machine.dialect.parseNumber(value) : value;
    return isNumber(number) ? toInteger(number) : undefined;
  },
  type: (call) =>
    isInteger(call.any(1)) ? "integer" : isNumber(call.arg(1)) ? "float" : undefined,
  ult: (call) =>
    BigInt.asUintN(64, toBigInt(call.exactInteger(1))) <
    BigInt.asUintN(64, toBigInt(call.exactInteger(2))),
});

const EXTENSIONS = members({
  clamp(call) {
    const [x, low, high] = [call.number(1), call.number(2), call.number(3)];
    if (!(toDouble(low) <= toDouble(high)))
      throw call.badArgument(3, "max must be greater than or equal to min");
    return lessThan(x, low) ? low : lessThan(high, x) ? high : x;
  },
  lerp(call) {
    const [a, b, t] = [call.double(1), call.double(2), call.double(3)];
    return call.float(t === 1 ? b : a + (b - a) * t);
  },
  map(call) {
    const [x, fromLow, fromHigh, toLow, toHigh] = [1, 2, 3, 4, 5].map((position) =>
      call.double(position),
    );
    return call.float(toLow + ((x - fromLow) * (toHigh - toLow)) / (fromHigh - fromLow));
  },
  round: rounding((x) => Math.sign(x) * Math.round(Math.abs(x))),
  sign: (call) => Math.sign(call.double(1)) || 0,
});

const LUAU = members({
  e: Math.E,
  isfinite: (call) => Number.isFinite(call.double(1)),
  isinf: (call) => Math.abs(call.double(1)) === Infinity,
  isnan: (call) => Number.isNaN(call.double(1)),
  nan: NaN,
  noise: (call) => noise(call.double(1), call.double(2, 0), call.double(3, 0)),
  phi: (1 + Math.sqrt(5)) / 2,
  sqrt2: Math.SQRT2,
  tau: 2 * Math.PI,
});

export const openMath: Library = (machine) => {
  const { isExtended, hasIntegers } = machine.dialect;
  defineModule(machine, "math", MATH, hasIntegers ? INTEGERS : LUAU, isExtended ? EXTENSIONS : {});
};
