/** `string.format`. */
import type { NativeCall } from "../../interpreter/native-call.js";
import { formatHexadecimal } from "../../runtime/decimal.js";
import { Fault } from "../../runtime/fault.js";
import { Long, MIN_INTEGER, toBigInt } from "../../runtime/long.js";
import { hasMinusSign, isInteger, toDouble } from "../../runtime/numbers.js";
import { checksum } from "../../runtime/strings.js";
import { isNumber, rawEquals } from "../../runtime/values.js";
import { stringify } from "../metamethods.js";
import { TextBuilder } from "../text-builder.js";
import { MAX_CACHED_LENGTH } from "./cache.js";
import { readLuaTemplate, readLuauTemplate, type Directive } from "./directive.js";
import { isSigned, pad, printFloat, printInteger } from "./printf.js";

export function format(call: NativeCall): string {
  const { isLuau } = call.dialect;
  const template = call.string(1);
  if (template.length > MAX_CACHED_LENGTH) call.reserve(template.length * 8);
  const output = new TextBuilder(call);
  let position = 1;
  for (const part of isLuau ? readLuauTemplate(template) : readLuaTemplate(template)) {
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
    output.add(convert(call, position, part));
  }
  return output.toString();
}

function convert(call: NativeCall, position: number, directive: Directive): string {
  const { isLuau } = call.dialect;
  switch (directive.conversion) {
    case "s": {
      const text = isLuau ? call.string(position) : stringify(call, call.arg(position));
      if (directive.width === 0 && directive.precision === undefined) return text;
      if (!isLuau && text.includes("\0")) throw call.badArgument(position, "string contains zeros");
      return pad(directive, text.slice(0, directive.precision));
    }
    case "d":
    case "i":
    case "u":
    case "o":
    case "x":
    case "X":
      return printInteger(directive, integerArgument(call, position, isSigned(directive)));
    case "*":
      return stringify(call, call.arg(position));
    case "c":
      return pad(directive, String.fromCharCode(call.int32(position) & 0xff));
    case "p":
      return pad(directive, address(call, position));
    case "q":
      return isLuau ? quoteForLuau(call, call.string(position)) : literal(call, position);
    default:
      return printFloat(directive, call.double(position), !isLuau);
  }
}

function integerArgument(call: NativeCall, position: number, isSigned: boolean): number | bigint {
  const integer = call.exactInteger(position);
  if (isSigned) return integer instanceof Long ? integer.toBigInt() : integer;
  if (typeof integer === "number" && integer >= 0) return integer;
  const double = call.double(position);
  const isPastSigned = call.dialect.isLuau && double >= 2 ** 63 && double < 2 ** 64;
  return isPastSigned ? BigInt(double) : BigInt.asUintN(64, toBigInt(integer));
}

function address(call: NativeCall, position: number): string {
  const value = call.arg(position);
  if (typeof value === "object" && !isNumber(value)) return call.machine.addressOf(value);
  if (typeof value !== "string") return "(null)";
  // JavaScript strings have no identity, so equal strings share an address.
  call.charge(value.length / 16);
  return `0x7f00${checksum(value)}`;
}

/** `%q`: source text that reads back as the same value. */
function literal(call: NativeCall, position: number): string {
  const value = call.arg(position);
  if (typeof value === "string") return quote(call, value);
  if (isInteger(value) && rawEquals(value, MIN_INTEGER)) return "0x8000000000000000";
  if (isInteger(value) || value === undefined || typeof value === "boolean")
    return stringify(call, value);
  if (!isNumber(value)) throw call.badArgument(position, "value has no literal form");
  const double = toDouble(value);
  if (Number.isNaN(double)) return "(0/0)";
  const magnitude = Number.isFinite(double) ? `0x${formatHexadecimal(Math.abs(double))}` : "1e9999";
  return hasMinusSign(double) ? `-${magnitude}` : magnitude;
}

function quote(call: NativeCall, text: string): string {
  call.reserve(4 * text.length);
  const escape = (character: string, offset: number) => {
    if ('"\\\n'.includes(character)) return `\\${character}`;
    const width = /\d/.test(text.charAt(offset + 1)) ? 3 : 1;
    return `\\${String(character.charCodeAt(0)).padStart(width, "0")}`;
  };
  return `"${text.replace(/["\\\0-\x1f\x7f]/g, escape)}"`;
}

function quoteForLuau(call: NativeCall, text: string): string {
  call.reserve(4 * text.length);
  const escaped = text.replace(/["\\\n]/g, "\\$&");
  return `"${escaped.replaceAll("\r", "\\r").replaceAll("\0", "\\000")}"`;
}
