/** `string.format`. */
import type { NativeCall } from "../../interpreter/calling/native-call.js";
import type { NativeBody } from "../../interpreter/model/native-function.js";
import { formatHexadecimal } from "../../runtime/decimal.js";
import { Fault } from "../../runtime/fault.js";
import { Long, MIN_INTEGER, toBigInt } from "../../runtime/long.js";
import { hasMinusSign, isInteger, toDouble } from "../../runtime/numbers.js";
import { checksum } from "../../runtime/strings.js";
import { isNumber, rawEquals } from "../../runtime/values.js";
import { stringify } from "../metamethods.js";
import { TextBuilder } from "../text-builder.js";
import { MAX_CACHED_LENGTH } from "./cache.js";
import { mistakeInLua, templateReader, type Directive } from "./directive.js";
import { isSigned, pad, printFloat, printInteger } from "./printf.js";

/** How a dialect reads a template, and lays out one argument. */
export interface Format {
  read(template: string): (string | Directive)[];
  missingArgument(call: NativeCall, position: number): Fault;
  convert(call: NativeCall, position: number, directive: Directive): string;
}

export const LUA_FORMAT: Format = {
  read: templateReader(mistakeInLua),
  missingArgument: (call, position) => call.badArgument(position, "no value"),
  convert,
};

export function formatting({ read, missingArgument, convert }: Format): NativeBody {
  return (call) => {
    const template = call.string(1);
    if (template.length > MAX_CACHED_LENGTH) call.reserve(template.length * 8);
    const output = new TextBuilder(call);
    let position = 1;
    for (const part of read(template)) {
      if (typeof part === "string") {
        output.add(part);
        continue;
      }
      if (++position > call.args.length) throw missingArgument(call, position);
      if (part.mistake !== undefined) throw new Fault(part.mistake);
      output.add(convert(call, position, part));
    }
    return output.toString();
  };
}

function convert(call: NativeCall, position: number, directive: Directive): string {
  switch (directive.conversion) {
    case "s": {
      const text = stringify(call, call.arg(position));
      if (directive.width === 0 && directive.precision === undefined) return text;
      if (text.includes("\0")) throw call.badArgument(position, "string contains zeros");
      return pad(directive, text.slice(0, directive.precision));
    }
    case "d":
    case "i":
    case "u":
    case "o":
    case "x":
    case "X":
      return printInteger(directive, integerArgument(call, position, isSigned(directive)));
    case "c":
      return pad(directive, String.fromCharCode(call.int32(position) & 0xff));
    case "p":
      return pad(directive, address(call, position));
    case "q":
      return literal(call, position);
    default:
      return printFloat(directive, call.double(position), true);
  }
}

function integerArgument(call: NativeCall, position: number, isSigned: boolean): number | bigint {
  const integer = call.exactInteger(position);
  if (isSigned) return integer instanceof Long ? integer.toBigInt() : integer;
  if (typeof integer === "number" && integer >= 0) return integer;
  return BigInt.asUintN(64, toBigInt(integer));
}

function address(call: NativeCall, position: number): string {
  const value = call.arg(position);
  if (typeof value === "object" && !isNumber(value)) return call.machine.addresses.of(value);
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
