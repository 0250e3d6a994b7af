/** `string.format`, as C's `printf` would do it. */
import type { NativeCall } from "../../interpreter/native-call.js";
import { decompose, formatExponential, formatFixed, formatGeneral } from "../../runtime/decimal.js";
import { Fault } from "../../runtime/fault.js";
import { MIN_INTEGER, toBigInt } from "../../runtime/long.js";
import { isInteger, toDouble } from "../../runtime/numbers.js";
import { isNumber, rawEquals } from "../../runtime/values.js";
import { stringify } from "../metamethods.js";
import { TextBuilder } from "../text-builder.js";

interface Directive {
  flags: string;
  width: number;
  precision: number | undefined;
  conversion: string;
  /** Why it is not valid, if it is not. */
  mistake: string | undefined;
}

const FLOAT_FLAGS = /^[-+ #0]*$/;
const ALLOWED_FLAGS: Record<string, RegExp | undefined> = {
  c: /^-*$/, p: /^-*$/, s: /^-*$/, q: /^$/, d: /^[-+ 0]*$/, i: /^[-+ 0]*$/, u: /^[-0]*$/,
  o: /^[-#0]*$/, x: /^[-#0]*$/, X: /^[-#0]*$/, a: FLOAT_FLAGS, A: FLOAT_FLAGS, f: FLOAT_FLAGS,
  e: FLOAT_FLAGS, E: FLOAT_FLAGS, g: FLOAT_FLAGS, G: FLOAT_FLAGS,
}; // prettier-ignore

function parseDirective(text: string, isLuau: boolean): Directive {
  const conversion = text.slice(-1);
  const [whole, flags = "", width = "", precision] =
    (/^%([-+ #0]*)([1-9]\d?)?(?:\.(\d{0,2}))?.$/s.exec(text) ?? []) as (string | undefined)[];
  const allowed = ALLOWED_FLAGS[conversion];
  let mistake: string | undefined;
  if (text.length > 22 || (isLuau && flags.length > 5))
    mistake = "invalid format string to 'format' (too long)";
  else if (isLuau && text === "%*") mistake = undefined;
  else if (!allowed || text === "%")
    mistake = isLuau
      ? `invalid option '${text}' to 'format'`
      : `invalid conversion '${text}' to 'format'`;
  else if (conversion === "q" && text !== "%q" && !isLuau)
    mistake = "specifier '%q' cannot have modifiers";
  else if (
    !whole ||
    (!isLuau && (!allowed.test(flags) || (precision !== undefined && "cp".includes(conversion))))
  ) {
    mistake = `invalid conversion specification: '${text}'`;
  }
  return {
    flags,
    width: Number(width),
    precision: precision === undefined ? undefined : Number(precision),
    conversion,
    mistake,
  };
}

const MAX_CACHED = 256;

/** Makes the function for a dialect, with its own cache of parsed formats. */
export function formatter(isLuau: boolean): (call: NativeCall) => string {
  const cache = new Map<string, (string | Directive)[]>();
  const partsOf = (template: string) => {
    const parts = template
      .split(/(%[-+ #\d.]*.?)/s)
      .flatMap<string | Directive>((part, index) =>
        index % 2 === 0 ? part || [] : part === "%%" ? "%" : parseDirective(part, isLuau),
      );
    if (cache.size === MAX_CACHED) cache.clear();
    if (template.length <= MAX_CACHED) cache.set(template, parts);
    return parts;
  };
  return (call) => {
    const template = call.string(1);
    if (template.length > MAX_CACHED) call.reserve(template.length * 8);
    const output = new TextBuilder(call);
    let position = 1;
    for (const part of cache.get(template) ?? partsOf(template)) {
      if (typeof part === "string") {
        output.add(part);
        continue;
      }
      if (++position > call.args.length) {
        throw isLuau
          ? new Fault(`missing argument #${position}`)
          : call.badArgument(position, "no value");
      }
      if (part.mistake !== undefined) throw new Fault(part.mistake);
      output.add(convert(call, position, part, isLuau));
    }
    return output.toString();
  };
}

function convert(
  call: NativeCall,
  position: number,
  directive: Directive,
  isLuau: boolean,
): string {
  const value = call.arg(position);
  switch (directive.conversion) {
    case "s":
    case "*": {
      const text =
        isLuau && directive.conversion === "s" ? call.string(position) : stringify(call, value);
      if (directive.width === 0 && directive.precision === undefined) return text;
      if (text.includes("\0") && !isLuau) throw call.badArgument(position, "string contains zeros");
      return pad(directive, "", text.slice(0, directive.precision), false);
    }
    case "c":
      return pad(directive, "", String.fromCharCode(call.integer(position) & 0xff), false);
    case "p": {
      const hasAddress =
        typeof value === "string" || (typeof value === "object" && !isNumber(value));
      if (!hasAddress) return pad(directive, "", "(null)", false);
      return pad(
        directive,
        "",
        typeof value === "string" ? addressOfString(value) : call.machine.addressOf(value),
        false,
      );
    }
    case "q":
      return isLuau ? quoteForLuau(call.string(position)) : literal(call, position);
    case "d":
    case "i":
    case "u":
    case "o":
    case "x":
    case "X":
      return convertInteger(call, position, directive, isLuau);
    default:
      return convertFloat(call.double(position), directive, isLuau);
  }
}

/** JavaScript strings have no identity, so equal strings share an address. */
function addressOfString(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 16777619);
  return `0x7f00${(hash >>> 0).toString(16).padStart(8, "0")}`;
}

function pad(
  { flags, width }: Directive,
  prefix: string,
  body: string,
  mayUseZeros: boolean,
): string {
  if (prefix.length + body.length >= width) return prefix + body;
  if (flags.includes("-")) return (prefix + body).padEnd(width);
  return mayUseZeros && flags.includes("0")
    ? prefix + body.padStart(width - prefix.length, "0")
    : (prefix + body).padStart(width);
}

function signOf(isNegative: boolean, { flags }: Directive): string {
  return isNegative
    ? "-"
    : flags === ""
      ? ""
      : flags.includes("+")
        ? "+"
        : flags.includes(" ")
          ? " "
          : "";
}

function convertInteger(
  call: NativeCall,
  position: number,
  directive: Directive,
  isLuau: boolean,
): string {
  const { conversion, precision, flags } = directive;
  const isSigned = conversion === "d" || conversion === "i";
  const isHuge =
    isLuau && !isSigned && call.double(position) >= 2 ** 63 && call.double(position) < 2 ** 64;
  const integer = call.exactInteger(position);
  let number = isHuge
    ? BigInt(call.double(position))
    : typeof integer === "number"
      ? integer
      : integer.toBigInt();
  if (!isSigned && number < 0) number = BigInt.asUintN(64, toBigInt(integer));
  const radix = conversion === "o" ? 8 : conversion === "x" || conversion === "X" ? 16 : 10;
  let digits =
    precision === 0 && number === 0 ? "" : (number < 0 ? -number : number).toString(radix);
  if (precision !== undefined) digits = digits.padStart(precision, "0");
  let prefix = isSigned ? signOf(number < 0, directive) : "";
  if (flags.includes("#") && radix === 16 && number !== 0) prefix = `0${conversion}`;
  if (flags.includes("#") && radix === 8 && digits[0] !== "0") digits = `0${digits}`;
  return pad(
    directive,
    prefix,
    conversion === "X" ? digits.toUpperCase() : digits,
    precision === undefined,
  );
}

function convertFloat(value: number, directive: Directive, isLuau: boolean): string {
  const { conversion, precision, flags } = directive;
  const kind = conversion.toLowerCase();
  const magnitude = Math.abs(value);
  const isFinite = magnitude < Infinity;
  let prefix = signOf(
    value < 0 || Object.is(value, -0) || (Number.isNaN(value) && !isLuau),
    directive,
  );
  let body: string;
  if (!isFinite) body = Number.isNaN(value) ? "nan" : "inf";
  else if (kind === "f") body = formatFixed(magnitude, precision ?? 6);
  else if (kind === "e") body = formatExponential(magnitude, precision ?? 6);
  else if (kind === "g") body = formatGeneral(magnitude, precision ?? 6, flags.includes("#"));
  else [prefix, body] = [`${prefix}0x`, hexadecimal(magnitude, precision)];
  if (isFinite && flags.includes("#") && !body.includes("."))
    body = body.replace(/(?=[ep][+-]|$)/, ".");
  const text = pad(directive, prefix, body, isFinite);
  return kind === conversion ? text : text.toUpperCase();
}

/** `%a`, less the sign and the `0x`. */
function hexadecimal(magnitude: number, precision: number | undefined): string {
  const { mantissa, exponent } = decompose(magnitude);
  const kept = Math.min(precision ?? 13, 13);
  const dropped = BigInt(4 * (13 - kept));
  let rounded = mantissa >> dropped;
  const excess = 2n * (mantissa - (rounded << dropped)) - (1n << dropped);
  if (excess > 0n || (excess === 0n && rounded % 2n === 1n)) rounded++;
  const digits = rounded.toString(16).padStart(kept + 1, "0");
  const fraction =
    precision === undefined
      ? digits.slice(1).replace(/0+$/, "")
      : digits.slice(1).padEnd(precision, "0");
  const power = magnitude === 0 ? 0 : exponent + 52;
  return `${digits[0]}${fraction && "."}${fraction}p${power < 0 ? "" : "+"}${power}`;
}

/** `%q`: source text that reads back as the same value. */
function literal(call: NativeCall, position: number): string {
  const value = call.arg(position);
  if (typeof value === "string") {
    call.reserve(4 * value.length);
    const escape = (character: string, offset: number) => {
      if ('"\\\n'.includes(character)) return `\\${character}`;
      return `\\${String(character.charCodeAt(0)).padStart(/\d/.test(value.charAt(offset + 1)) ? 3 : 1, "0")}`;
    };
    return `"${value.replace(/["\\\0-\x1f\x7f]/g, escape)}"`;
  }
  if (isInteger(value) && rawEquals(value, MIN_INTEGER)) return "0x8000000000000000";
  if (isInteger(value) || value === undefined || typeof value === "boolean")
    return stringify(call, value);
  if (!isNumber(value)) throw call.badArgument(position, "value has no literal form");
  const double = toDouble(value);
  if (Number.isNaN(double)) return "(0/0)";
  const sign = double < 0 || Object.is(double, -0) ? "-" : "";
  return (
    sign + (Number.isFinite(double) ? `0x${hexadecimal(Math.abs(double), undefined)}` : "1e9999")
  );
}

function quoteForLuau(text: string): string {
  return `"${text
    .replace(/["\\\n]/g, "\\$&")
    .replaceAll("\r", "\\r")
    .replaceAll("\0", "\\000")}"`;
}
