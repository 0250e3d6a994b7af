/** Numbers to and from text, as Lua 5.4 and as Luau do it. */
import { formatGeneral, scaleByPowerOfTwo } from "./decimal.js";
import { fromBigInt, Long } from "./long.js";
import { float, hasMinusSign, toDouble } from "./numbers.js";
import { pay, Price } from "./prices.js";
import type { LuaNumber } from "./values.js";

/** Up to 15 digits are always exact in a double. */
const DIGITS = /^\d{1,15}$/;
const DECIMAL = /^[ \t-\r]*([+-]?(?:\d+(\.\d*)?|(\.\d+))(e[+-]?\d+)?)[ \t-\r]*$/i;
const HEXADECIMAL = /^[ \t-\r]*([+-]?)0x([\da-f]*)(?:\.([\da-f]*))?(?:p([+-]?\d+))?[ \t-\r]*$/i;
const NOT_FINITE = /^[ \t-\r]*([+-]?)(?:(inf|infinity)|nan)[ \t-\r]*$/i;

function payForNumeral({ length }: string): void {
  pay(Price.number + Price.byte * length);
}

/** `tonumber`. A decimal integer that overflows becomes a float, and a hexadecimal one wraps round. */
export function parseNumber(text: string): LuaNumber | undefined {
  if (DIGITS.test(text)) return Number(text);
  payForNumeral(text);
  const decimal = DECIMAL.exec(text);
  if (decimal === null) return parseHexadecimal(text, true);
  const value = Number(decimal[1]);
  if (decimal[2] ?? decimal[3] ?? decimal[4]) return float(value);
  if (Number.isSafeInteger(value)) return value + 0;
  if (Math.abs(value) > 2 ** 63) return float(value);
  const exact = BigInt(decimal[1]);
  return exact === BigInt.asIntN(64, exact) ? fromBigInt(exact) : float(value);
}

/** Luau's `tonumber`. */
export function parseDouble(text: string): number | undefined {
  payForNumeral(text);
  if (DECIMAL.test(text)) return Number(text);
  const special = NOT_FINITE.exec(text);
  if (special) return special[2] ? Number(`${special[1]}Infinity`) : NaN;
  const value = parseHexadecimal(text, false);
  return value === undefined ? undefined : toDouble(value);
}

function parseHexadecimal(text: string, allowInteger: boolean): LuaNumber | undefined {
  const match = HEXADECIMAL.exec(text);
  if (match === null) return undefined;
  const [, sign, whole, fraction, exponent] = match as (string | undefined)[];
  const digits = `${whole}${fraction ?? ""}`;
  if (digits === "") return undefined;
  if (allowInteger && fraction === undefined && exponent === undefined) {
    const magnitude = BigInt(`0x${digits.slice(-16)}`);
    return fromBigInt(sign === "-" ? -magnitude : magnitude);
  }
  pay(4 * Price.number);
  const significant = digits.replace(/^0+/, "");
  // C Lua also reads only 30 significant digits.
  const kept = significant.slice(0, 30);
  const twos =
    Number(exponent ?? 0) + 4 * (significant.length - kept.length - (fraction?.length ?? 0));
  const magnitude = scaleByPowerOfTwo(Number(BigInt(`0x0${kept}`)), twos);
  return float(sign === "-" ? -magnitude : magnitude);
}

/** `tostring`: `%.14g`, with `.0` added to a float that would pass for an integer. */
export function formatNumber(number: LuaNumber): string {
  if (typeof number === "number" && Number.isInteger(number)) return `${number}`;
  pay(Price.number);
  if (number instanceof Long) return number.toBigInt().toString();
  const text = formatFloat(toDouble(number));
  return /[.en]/.test(text) ? text : `${text}.0`;
}

/** `%.14g`. JavaScript hides a NaN's sign, so each prints as C prints that of `0/0` on x86. */
export function formatFloat(value: number): string {
  if (Number.isNaN(value)) return "-nan";
  const magnitude = Math.abs(value);
  if (magnitude >= 1e-4 && magnitude < 1e14) {
    // Here JavaScript's own text equals `%.14g`, unless it is too long.
    const shortest = `${value}`;
    if (shortest.length <= 14) return shortest;
  }
  const text = magnitude === Infinity ? "inf" : formatGeneral(magnitude, 14);
  return hasMinusSign(value) ? `-${text}` : text;
}

/** Luau's `tostring`: the fewest digits that read back as the same double. */
export function formatDouble(number: LuaNumber): string {
  const value = toDouble(number);
  if (value === 0 || Math.abs(value) === Infinity) return formatFloat(value);
  if (Number.isNaN(value)) return "nan";
  if ((value | 0) !== value) pay(Price.number);
  const text = `${value}`;
  return text.at(-3) === "e" ? `${text.slice(0, -1)}0${text.at(-1)}` : text;
}
