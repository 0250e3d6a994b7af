import { pay, Price } from "./prices.js";

/**
 * Exact 64-bit integers, computed on 32-bit halves. Hash code leaves the range of a double and
 * comes back all the time, and a `BigInt` costs a call into V8's runtime at each crossing.
 */
const TWO_TO_32 = 0x1_0000_0000;
const TWO_TO_21 = 0x20_0000;

/** An integer outside ±(2^53 − 1). Both halves are signed 32-bit numbers. */
export class Long {
  constructor(
    readonly high: number,
    readonly low: number,
  ) {}

  get typeName(): "number" {
    return "number";
  }

  toBigInt(): bigint {
    return (BigInt(this.high) << 32n) | BigInt(this.low >>> 0);
  }

  /** The nearest double. */
  toNumber(): number {
    return this.high * TWO_TO_32 + (this.low >>> 0);
  }
}

export type Integer = number | Long;

export const MIN_INTEGER = new Long(1 << 31, 0);
export const MAX_INTEGER = new Long(0x7fff_ffff, -1);

export function lowHalf(integer: Integer): number {
  return typeof integer === "number" ? integer | 0 : integer.low;
}

export function highHalf(integer: Integer): number {
  return typeof integer === "number" ? Math.floor(integer / TWO_TO_32) | 0 : integer.high;
}

/** The integer with these signed 32-bit halves, in canonical form. */
export function fromHalves(high: number, low: number): Integer {
  if (high === 0) return low >>> 0;
  if (high === -1 && low < 0) return low;
  if (high < TWO_TO_21 && (high > -TWO_TO_21 || (high === -TWO_TO_21 && low !== 0))) {
    return high * TWO_TO_32 + (low >>> 0);
  }
  return new Long(high, low);
}

/** Wraps round at 64 bits. */
export function fromBigInt(value: bigint): Integer {
  return fromHalves(Number(BigInt.asIntN(32, value >> 32n)), Number(BigInt.asIntN(32, value)));
}

export function toBigInt(integer: Integer): bigint {
  pay(Price.piece);
  return typeof integer === "number" ? BigInt(integer) : integer.toBigInt();
}

/** The integer equal to a double, if there is one. */
export function fromDouble(value: number): Integer | undefined {
  if (!Number.isInteger(value) || value < -(2 ** 63) || value >= 2 ** 63) return undefined;
  return fromHalves(Math.floor(value / TWO_TO_32) | 0, value | 0);
}

/** The high half of `a + b + carry`, from the halves of both. */
export function highOfSum(
  aHigh: number,
  aLow: number,
  bHigh: number,
  bLow: number,
  carry: 0 | 1,
): number {
  const low = (aLow + bLow + carry) | 0;
  return (aHigh + bHigh + (((aLow & bLow) | ((aLow | bLow) & ~low)) >>> 31)) | 0;
}

/** The high half of `a * b`. The low halves are multiplied in digits of 16 bits. */
export function highOfProduct(aHigh: number, aLow: number, bHigh: number, bLow: number): number {
  const middle =
    (Math.imul(aLow >>> 16, bLow & 0xffff) + (Math.imul(aLow & 0xffff, bLow & 0xffff) >>> 16)) | 0;
  const other = (Math.imul(aLow & 0xffff, bLow >>> 16) + (middle & 0xffff)) | 0;
  const carry = Math.imul(aLow >>> 16, bLow >>> 16) + (middle >>> 16) + (other >>> 16);
  return (carry + Math.imul(aHigh, bLow) + Math.imul(aLow, bHigh)) | 0;
}

/** Whether any sum or difference of two such integers is exact in a double. */
function isModest(integer: Integer): integer is number {
  return typeof integer === "number" && integer < 2 ** 52 && integer > -(2 ** 52);
}

export function add(a: Integer, b: Integer): Integer {
  if (isModest(a) && isModest(b)) return a + b;
  const aLow = lowHalf(a);
  const bLow = lowHalf(b);
  return fromHalves(highOfSum(highHalf(a), aLow, highHalf(b), bLow, 0), (aLow + bLow) | 0);
}

export function subtract(a: Integer, b: Integer): Integer {
  if (isModest(a) && isModest(b)) return a - b;
  const aLow = lowHalf(a);
  const bLow = lowHalf(b);
  return fromHalves(highOfSum(highHalf(a), aLow, ~highHalf(b), ~bLow, 1), (aLow - bLow) | 0);
}

export function multiply(a: Integer, b: Integer): Integer {
  const aLow = lowHalf(a);
  const bLow = lowHalf(b);
  return fromHalves(highOfProduct(highHalf(a), aLow, highHalf(b), bLow), Math.imul(aLow, bLow));
}

/** `b` is not 0. */
export function floorDivide(a: Integer, b: Integer): Integer {
  // The quotient of two safe integers is never close enough to a whole number to round up to it.
  if (typeof a === "number" && typeof b === "number") return Math.floor(a / b) + 0;
  return fromBigInt((toBigInt(a) - toBigInt(modulo(a, b))) / toBigInt(b));
}

/** Takes the sign of `b`, which is not 0. */
export function modulo(a: Integer, b: Integer): Integer {
  if (typeof b === "number") {
    if (typeof a === "number") {
      if (a >= 0 && b > 0) return remainder(a, b);
      const rest = a % b;
      return rest !== 0 && rest < 0 !== b < 0 ? rest + b : rest + 0;
    }
    // These bounds on `b` keep every intermediate value under 2^53.
    if (b > 0 && b <= TWO_TO_21 / 2)
      return remainder(remainder(a.high, b) * TWO_TO_32 + (a.low >>> 0), b);
    if (b > 0 && b <= 2 ** 36) {
      // Long division, 16 bits at a time.
      const upper = remainder(remainder(a.high, b) * 0x10000 + (a.low >>> 16), b);
      return remainder(upper * 0x10000 + (a.low & 0xffff), b);
    }
  }
  const divisor = toBigInt(b);
  const rest = toBigInt(a) % divisor;
  return fromBigInt(rest !== 0n && rest < 0n !== divisor < 0n ? rest + divisor : rest);
}

/** Several times faster than `%`, which calls `fmod` for anything past 32 bits. */
function remainder(a: number, b: number): number {
  return a - Math.floor(a / b) * b;
}

export function and(a: Integer, b: Integer): Integer {
  return fromHalves(highHalf(a) & highHalf(b), lowHalf(a) & lowHalf(b));
}

export function or(a: Integer, b: Integer): Integer {
  return fromHalves(highHalf(a) | highHalf(b), lowHalf(a) | lowHalf(b));
}

export function xor(a: Integer, b: Integer): Integer {
  return fromHalves(highHalf(a) ^ highHalf(b), lowHalf(a) ^ lowHalf(b));
}

export function shiftLeft(a: Integer, count: Integer): Integer {
  if (typeof count !== "number" || count >= 64) return 0;
  if (count <= 0) return count === 0 ? a : shiftRight(a, -count);
  const low = lowHalf(a);
  if (count >= 32) return fromHalves(low << (count - 32), 0);
  return fromHalves((highHalf(a) << count) | (low >>> (32 - count)), low << count);
}

/** Fills with zeros. */
export function shiftRight(a: Integer, count: Integer): Integer {
  if (typeof count !== "number" || count >= 64) return 0;
  if (count <= 0) return count === 0 ? a : shiftLeft(a, -count);
  const high = highHalf(a);
  if (count >= 32) return high >>> (count - 32);
  return fromHalves((high >>> count) | 0, (lowHalf(a) >>> count) | (high << (32 - count)));
}
