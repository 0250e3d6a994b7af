/**
 * C's `%f`, `%e`, `%g` and `%a`, digit for digit, for finite numbers that are not negative. JavaScript's
 * own conversions are exact too, but round a tie up where C rounds it to even, and stop at 100 digits.
 */
import { pay, Price } from "./prices.js";

/** A finite double as `mantissa × 2^exponent`. */
function decompose(value: number): { mantissa: bigint; exponent: number } {
  const [bits] = new BigUint64Array(Float64Array.of(value).buffer);
  const biased = Number((bits >> 52n) & 0x7ffn);
  const fraction = BigInt.asUintN(52, bits);
  // IEEE 754: the exponent's bias is 1023, and the fraction has 52 bits.
  if (biased === 0) return { mantissa: fraction, exponent: -1074 };
  return { mantissa: fraction | (1n << 52n), exponent: biased - 1075 };
}

/** `2 ** exponent` for a whole exponent. V8 would call its general `pow`. */
export function powerOfTwo(exponent: number): number {
  // Each shift is by at most 30, so it stays positive.
  if (exponent >= 0 && exponent <= 60) return (1 << (exponent >> 1)) * (1 << ((exponent + 1) >> 1));
  return 2 ** exponent;
}

/** `value × 2^exponent`, even where the power alone would overflow. */
export function scaleByPowerOfTwo(value: number, exponent: number): number {
  // Past 2^±2200, every nonzero double overflows or underflows.
  const bounded = Math.max(-2200, Math.min(2200, exponent));
  const third = Math.trunc(bounded / 3);
  return value * 2 ** third * 2 ** third * 2 ** (bounded - 2 * third);
}

/** Rounds half to even. */
function roundedQuotient(numerator: bigint, denominator: bigint): bigint {
  const quotient = numerator / denominator;
  const excess = 2n * (numerator % denominator) - denominator;
  return excess > 0n || (excess === 0n && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

/** The digits of `value × 10^places`, rounded to an integer. */
function roundedDigits(value: number, places: number): string {
  const { mantissa, exponent } = decompose(value);
  pay(Price.service + Price.element * (Math.abs(exponent) + Math.abs(places)));
  const scale = (twos: number, tens: number) =>
    (10n ** BigInt(Math.max(tens, 0))) << BigInt(Math.max(twos, 0));
  return String(roundedQuotient(mantissa * scale(exponent, places), scale(-exponent, -places)));
}

/** A double lies halfway between two decimals only if its last set bit is worth 2^-(places + 1). */
function mayTie(value: number, places: number): boolean {
  if (places < 0) return true;
  const scaled = value * powerOfTwo(places);
  return Number.isInteger(2 * scaled) && !Number.isInteger(scaled);
}

export function formatFixed(value: number, places: number): string {
  pay(Price.piece + Price.comparison * places);
  // The limits of `toFixed`.
  if (value < 1e21 && places <= 100 && !mayTie(value, places)) return value.toFixed(places);
  const digits = roundedDigits(value, places).padStart(places + 1, "0");
  return places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

const payForDigits = (count: number) => pay(Price.object + Price.comparison * count);

/** The first `count` significant digits, rounded, and the power of ten of the first. */
function significantDigits(value: number, count: number): { digits: string; exponent: number } {
  payForDigits(count);

  const text = value.toExponential(Math.min(count - 1, 100));
  const split = text.indexOf("e");
  const exponent = Number(text.slice(split + 1));
  const digits = text[0] + text.slice(2, split);
  // Rounding up to a power of ten gives an even digit, so it is right for a tie as well.
  const isExact = count <= 101 && (!mayTie(value, count - 1 - exponent) || /^10*$/.test(digits));
  if (isExact) return { digits, exponent };
  return { digits: roundedDigits(value, count - 1 - exponent).padEnd(count, "0"), exponent };
}

function scientific(digits: string, exponent: number): string {
  const mantissa = digits.length > 1 ? `${digits[0]}.${digits.slice(1)}` : digits;
  return `${mantissa}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

export function formatExponential(value: number, places: number): string {
  const { digits, exponent } = significantDigits(value, places + 1);
  return scientific(digits, exponent);
}

/**
 * JavaScript's own text, if that is also what `%g` gives. It spares V8 from finding trailing zeros,
 * for which it needs big integers.
 */
function shortText(value: number, count: number): string | undefined {
  // Any decimal of 15 digits comes back from a double. More digits show the error, if it has one.
  const text = value >= 1e-4 && value < 1e15 ? `${value}` : undefined;
  if (text === undefined || text.length > Math.min(count, 15)) return undefined;
  const places = text.length - 1 - text.indexOf(".");
  if (count > 15 && !Number.isInteger(value * powerOfTwo(places))) return undefined;
  payForDigits(count);
  return text;
}

/** @param keepZeros C's `#` flag, without forcing a decimal point */
export function formatGeneral(value: number, precision: number, keepZeros = false): string {
  const count = Math.max(precision, 1);
  const short = keepZeros ? undefined : shortText(value, count);
  if (short !== undefined) return short;

  const { digits: all, exponent } = significantDigits(value, count);
  let length = count;
  while (!keepZeros && length > 1 && all[length - 1] === "0") length--;
  const digits = all.slice(0, length);
  if (exponent < -4 || exponent >= count) return scientific(digits, exponent);
  if (exponent < 0) return `0.${"0".repeat(-exponent - 1)}${digits}`;
  if (length <= exponent + 1) return all.slice(0, exponent + 1);
  return `${digits.slice(0, exponent + 1)}.${digits.slice(exponent + 1)}`;
}

/** Without the `0x`. With no precision, it has as many digits as it needs. */
export function formatHexadecimal(value: number, precision?: number): string {
  const { mantissa, exponent } = decompose(value);
  pay(Price.record);
  // A double's fraction has 13 hexadecimal digits.
  const kept = Math.min(precision ?? 13, 13);
  const rounded = roundedQuotient(mantissa, 1n << BigInt(4 * (13 - kept)));
  const digits = rounded.toString(16).padStart(kept + 1, "0");
  const fraction =
    precision === undefined
      ? digits.slice(1).replace(/0+$/, "")
      : digits.slice(1).padEnd(precision, "0");
  const power = value === 0 ? 0 : exponent + 52;
  return `${digits[0]}${fraction && "."}${fraction}p${power < 0 ? "" : "+"}${power}`;
}
