import {
  formatExponential,
  formatFixed,
  formatGeneral,
  formatHexadecimal,
} from "../../runtime/decimal.js";
import { hasMinusSign } from "../../runtime/numbers.js";
import type { Directive } from "./directive.js";

const DEFAULT_PRECISION = 6;

/** @param prefix the sign or `0x`, which goes before any padding zeros */
export function pad(
  { flags, width }: Directive,
  body: string,
  prefix = "",
  mayUseZeros = false,
): string {
  if (prefix.length + body.length >= width) return prefix + body;
  if (flags.includes("-")) return (prefix + body).padEnd(width);
  if (mayUseZeros && flags.includes("0")) return prefix + body.padStart(width - prefix.length, "0");
  return (prefix + body).padStart(width);
}

function signOf(isNegative: boolean, flags: string): string {
  if (isNegative) return "-";
  if (flags.includes("+")) return "+";
  return flags.includes(" ") ? " " : "";
}

export function isSigned({ conversion }: Directive): boolean {
  return conversion === "d" || conversion === "i";
}

/** @param value not negative, unless the conversion is signed */
export function printInteger(directive: Directive, value: number | bigint): string {
  const { conversion, precision, flags } = directive;
  const radix = conversion === "o" ? 8 : conversion === "x" || conversion === "X" ? 16 : 10;
  let digits = precision === 0 && value === 0 ? "" : (value < 0 ? -value : value).toString(radix);
  if (precision !== undefined) digits = digits.padStart(precision, "0");
  if (conversion === "X") digits = digits.toUpperCase();
  let prefix = isSigned(directive) ? signOf(value < 0, flags) : "";
  if (radix === 16 && value !== 0 && flags.includes("#")) prefix = `0${conversion}`;
  if (radix === 8 && digits[0] !== "0" && flags.includes("#")) digits = `0${digits}`;
  return pad(directive, digits, prefix, precision === undefined);
}

export function printFloat(directive: Directive, value: number, isNanNegative: boolean): string {
  const { conversion, precision, flags } = directive;
  const kind = conversion.toLowerCase();
  const magnitude = Math.abs(value);
  const isFinite = magnitude < Infinity;
  const forcesPoint = flags.includes("#");
  let prefix = signOf(Number.isNaN(value) ? isNanNegative : hasMinusSign(value), flags);
  let body: string;
  if (!isFinite) body = Number.isNaN(value) ? "nan" : "inf";
  else if (kind === "f") body = formatFixed(magnitude, precision ?? DEFAULT_PRECISION);
  else if (kind === "e") body = formatExponential(magnitude, precision ?? DEFAULT_PRECISION);
  else if (kind === "g")
    body = formatGeneral(magnitude, precision ?? DEFAULT_PRECISION, forcesPoint);
  else body = formatHexadecimal(magnitude, precision);
  if (isFinite && kind === "a") prefix += "0x";
  if (isFinite && forcesPoint && !body.includes(".")) body = body.replace(/(?=[ep][+-]|$)/, ".");
  const text = pad(directive, body, prefix, isFinite);
  return kind === conversion ? text : text.toUpperCase();
}
