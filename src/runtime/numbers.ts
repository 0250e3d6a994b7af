/** Lua 5.4's arithmetic on any two numbers. The evaluator's fast paths fall back on these. */
import { powerOfTwo } from "./decimal.js";
import * as int64 from "./long.js";
import { Long, type Integer } from "./long.js";
import { pay, Price } from "./prices.js";
import { Float, type LuaNumber, type Value } from "./values.js";

export function float(value: number): number | Float {
  return Number.isInteger(value) ? new Float(value) : value;
}

/** An integer that is not a `Long`. V8 tests a small one by its tag alone. */
export const isPlainInteger = Number.isInteger as (value: Value) => value is number;

export function isInteger(value: Value): value is Integer {
  return typeof value === "number" ? Number.isInteger(value) : value instanceof Long;
}

/** For fast paths: a 32-bit integer, or Luau's -0. */
export function isSmallInteger(value: Value): value is number {
  return typeof value === "number" && (value | 0) === value;
}

export function hasMinusSign(value: number): boolean {
  return value < 0 || Object.is(value, -0);
}

export function toDouble(value: LuaNumber): number {
  if (typeof value === "number") return value;
  return value instanceof Float ? value.value : value.toNumber();
}

/** For fast paths. Gives NaN for a `Long` or a non-number, which sends those to the slow path. */
export function doubleOf(value: Value): number {
  // `* 1` tells V8 that the result is a double, which it then does not box.
  if (typeof value === "number") return value * 1;
  return (value instanceof Float ? value.value : NaN) * 1;
}

/** The integer with exactly this value, if there is one. */
export function toInteger(value: LuaNumber): Integer | undefined {
  if (isSmallInteger(value)) return value | 0;
  return value instanceof Long ? value : int64.fromDouble(toDouble(value));
}

export function add(a: LuaNumber, b: LuaNumber): LuaNumber {
  return isInteger(a) && isInteger(b) ? int64.add(a, b) : float(toDouble(a) + toDouble(b));
}

export function subtract(a: LuaNumber, b: LuaNumber): LuaNumber {
  return isInteger(a) && isInteger(b) ? int64.subtract(a, b) : float(toDouble(a) - toDouble(b));
}

export function multiply(a: LuaNumber, b: LuaNumber): LuaNumber {
  return isInteger(a) && isInteger(b) ? int64.multiply(a, b) : float(toDouble(a) * toDouble(b));
}

export function divide(a: LuaNumber, b: LuaNumber): LuaNumber {
  return float(toDouble(a) / toDouble(b));
}

/** Undefined for an integer divided by the integer 0. */
export function floorDivide(a: LuaNumber, b: LuaNumber): LuaNumber | undefined {
  if (isInteger(a) && isInteger(b)) return b === 0 ? undefined : int64.floorDivide(a, b);
  return float(Math.floor(toDouble(a) / toDouble(b)));
}

/** Undefined for an integer divided by the integer 0. */
export function modulo(a: LuaNumber, b: LuaNumber): LuaNumber | undefined {
  if (isInteger(a) && isInteger(b)) return b === 0 ? undefined : int64.modulo(a, b);
  return float(floatModulo(toDouble(a), toDouble(b)));
}

export function floatModulo(a: number, b: number): number {
  const rest = floatRemainder(a, b);
  return rest !== 0 && rest < 0 !== b < 0 ? rest + b : rest;
}

/** C's `fmod`, whose time grows with the difference between the exponents. */
function floatRemainder(a: number, b: number): number {
  if (Math.abs(a) > 2 ** 64 * Math.abs(b)) pay(4 * Price.service);
  return a % b;
}

export function power(a: LuaNumber, b: LuaNumber): LuaNumber {
  return float(pow(toDouble(a), toDouble(b)));
}

export function negate(a: LuaNumber): LuaNumber {
  return isInteger(a) ? int64.subtract(0, a) : float(-toDouble(a));
}

export function lessThan(a: LuaNumber, b: LuaNumber): boolean {
  if (typeof a === "number" && typeof b === "number") return a < b;
  return needsBigInt(a, b) ? exactly(a) < exactly(b) : toDouble(a) < toDouble(b);
}

export function lessOrEqual(a: LuaNumber, b: LuaNumber): boolean {
  return needsBigInt(a, b) ? exactly(a) <= exactly(b) : toDouble(a) <= toDouble(b);
}

/** Rounding a `Long` to a double keeps the order, except that it can make a tie. */
function needsBigInt(a: LuaNumber, b: LuaNumber): boolean {
  return (a instanceof Long || b instanceof Long) && toDouble(a) === toDouble(b);
}

function exactly(value: LuaNumber): number | bigint {
  return value instanceof Long ? int64.toBigInt(value) : toDouble(value);
}

/**
 * C's `pow`. JavaScript's differs at the edges, and V8's is often wrong in the last place, even for
 * `10 ** 308`. So the common exponents are worked out in a way that rounds once.
 */
export function pow(base: number, exponent: number): number {
  if (exponent === 2) return base * base;
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  if (exponent === 0.5 && base > 0) return Math.sqrt(base);
  // Past ±1100, even a power of 2 overflows or underflows.
  if (!Number.isInteger(exponent) || Math.abs(exponent) > 1100) return base ** exponent;
  if (base === 2) return powerOfTwo(exponent);
  if (base === 10) return Number(`1e${exponent}`);
  const precise = integerPower(base, exponent);
  const size = Math.abs(precise);
  // Outside this range, the error terms might overflow or underflow.
  return size > 1e-140 && size < 1e140 ? precise : base ** exponent;
}

/** Square and multiply, carrying each product's rounding error in a second double. */
function integerPower(base: number, exponent: number): number {
  let high = 1;
  let low = 0;
  const count = Math.abs(exponent);
  for (let bit = 1 << (31 - Math.clz32(count | 1)); bit > 0; bit >>= 1) {
    low = productError(high, high) + 2 * high * low;
    high *= high;
    if ((count & bit) === 0) continue;
    low = productError(high, base) + low * base;
    high *= base;
  }
  if (exponent >= 0) return high + low;
  const inverse = 1 / high;
  return inverse + inverse * (1 - inverse * high - productError(inverse, high) - inverse * low);
}

/** The exact rounding error of `a * b` (Dekker's product). */
function productError(a: number, b: number): number {
  const aHigh = upperBits(a);
  const bHigh = upperBits(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

function upperBits(value: number): number {
  // Veltkamp's split: keeps the top 26 bits.
  const scaled = value * (2 ** 27 + 1);
  return scaled - (scaled - value);
}

/** A key that could be in an array part. */
type Index = number & { readonly isIndex: true };

export function isIndex(key: Value): key is Index {
  return typeof key === "number" && (key | 0) === key && key > 0;
}
