import { rawString, stringify } from "../../interpreter/operations/operations.js";
import { formatHexadecimal } from "../../runtime/decimal.js";
import { MIN_INTEGER, toBigInt } from "../../runtime/long.js";
import { hasMinusSign, isInteger, toDouble } from "../../runtime/numbers.js";
import { checksum, substring } from "../../runtime/strings.js";
import { isNumber, rawEquals } from "../../runtime/values.js";
import { continueWith, Fault, pay, Price, runPausable, SUSPEND } from "../native.js";
import type { NativeBody, NativeCall, Outcome, Pausable, Suspend } from "../native.js";
import { textInPortions } from "../portions.js";
import { TextBuilder } from "../text-builder.js";
import { cached, MAX_CACHED_LENGTH } from "./cache.js";
import { mistakeInLua, partsOf, type Check, type Directive, type Part } from "./directive.js";
import { isSigned, pad, printFloat, printInteger } from "./printf.js";

/** After `SUSPEND`, the text arrives as the value that resumes the call. */
export type Text = string | Suspend;

export interface Format {
  check: Check;
  missingArgument(call: NativeCall, position: number): Fault;
  convert(call: NativeCall, position: number, directive: Directive): Text;
}

export const LUA_FORMAT: Format = {
  check: mistakeInLua,
  missingArgument: (call, position) => call.badArgument(position, "no value"),
  convert,
};

export function formatting({ check, missingArgument, convert }: Format): NativeBody {
  const read = cached((template) => [...partsOf(template, check)]);

  function fill(call: NativeCall, position: number, directive: Directive): Text {
    if (position > call.args.length) throw missingArgument(call, position);
    if (directive.mistake !== undefined) throw new Fault(directive.mistake);
    pay(Price.key);
    return convert(call, position, directive);
  }

  /** The pausable path: for a long template, or for the rest of one after a suspension. */
  function* goOn(
    call: NativeCall,
    parts: Iterable<Part>,
    position: number,
    output: TextBuilder,
  ): Pausable {
    for (const part of parts) {
      const text = typeof part === "string" ? part : fill(call, ++position, part);
      output.add(text ?? ((yield) as string));
      if (call.pace(0) === SUSPEND) yield;
    }
    return output.toString();
  }

  function goOnLater(
    call: NativeCall,
    parts: Part[],
    position: number,
    output: TextBuilder,
  ): Outcome {
    return continueWith(call, SUSPEND, (text) => {
      output.add(text as string);
      return runPausable(call, goOn(call, parts, position, output));
    });
  }

  return (call) => {
    const template = call.string(1);
    const output = new TextBuilder(call);
    if (template.length > MAX_CACHED_LENGTH) {
      call.reserve(template.length);
      return runPausable(call, goOn(call, partsOf(template, check), 1, output));
    }
    const parts = read(call.machine, template);
    for (let index = 0, position = 1; index < parts.length; index++) {
      const part = parts[index];
      const text = typeof part === "string" ? part : fill(call, ++position, part);
      if (text === SUSPEND) return goOnLater(call, parts.slice(index + 1), position, output);
      output.add(text);
    }
    return output.toString();
  };
}

/** `tostring`, except that a string's or a number's metatable is ignored. */
export function textOf(call: NativeCall, position: number): Text {
  const { machine } = call;
  const value = call.arg(position);
  if (typeof value === "string" || isNumber(value)) return rawString(machine, value);
  return stringify(call, machine.nativeSite, value);
}

export function fit(directive: Directive, text: string): string {
  const { precision } = directive;
  return pad(directive, precision === undefined ? text : substring(text, 0, precision));
}

function fitWithoutZeros(
  call: NativeCall,
  position: number,
  directive: Directive,
  text: Text,
): Text {
  if (text === SUSPEND) return fitLater(call, position, directive);
  pay(Price.scan * text.length);
  if (text.includes("\0")) throw call.badArgument(position, "string contains zeros");
  return fit(directive, text);
}

function fitLater(call: NativeCall, position: number, directive: Directive): Text {
  return continueWith(call, SUSPEND, (text) =>
    fitWithoutZeros(call, position, directive, text as string),
  ) as Suspend;
}

function convert(call: NativeCall, position: number, directive: Directive): Text {
  switch (directive.conversion) {
    case "s": {
      const text = textOf(call, position);
      if (directive.width === 0 && directive.precision === undefined) return text;
      return fitWithoutZeros(call, position, directive, text);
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
  if (typeof integer === "number" && (isSigned || integer >= 0)) return integer;
  pay(Price.object);
  return isSigned ? toBigInt(integer) : BigInt.asUintN(64, toBigInt(integer));
}

function address(call: NativeCall, position: number): string {
  const value = call.arg(position);
  if (typeof value === "object" && !isNumber(value)) return call.machine.addresses.of(value);
  if (typeof value !== "string") return "(null)";
  // JavaScript strings have no identity, so equal strings share an address.
  pay(Price.byte * value.length);
  return `0x7f00${checksum(value)}`;
}

/** `%q`: source text that reads back as the same value. */
function literal(call: NativeCall, position: number): Text {
  const value = call.arg(position);
  if (typeof value === "string") return quote(call, value, /["\\\0-\x1f\x7f]/g, escapeInLua);
  if (isInteger(value) && rawEquals(value, MIN_INTEGER)) return "0x8000000000000000";
  if (isInteger(value) || value === undefined || typeof value === "boolean")
    return textOf(call, position);
  if (!isNumber(value)) throw call.badArgument(position, "value has no literal form");
  const double = toDouble(value);
  if (Number.isNaN(double)) return "(0/0)";
  const magnitude = Number.isFinite(double) ? `0x${formatHexadecimal(Math.abs(double))}` : "1e9999";
  return hasMinusSign(double) ? `-${magnitude}` : magnitude;
}

/** Gives the escape sequence for the byte at `offset`. */
type Escape = (text: string, offset: number) => string;

const escapeInLua: Escape = (text, offset) => {
  if ('"\\\n'.includes(text[offset])) return `\\${text[offset]}`;
  const following = text.charAt(offset + 1);
  const width = following >= "0" && following <= "9" ? 3 : 1;
  return `\\${String(text.charCodeAt(offset)).padStart(width, "0")}`;
};

/** @param special matches each byte that needs an escape */
export function quote(call: NativeCall, text: string, special: RegExp, escape: Escape): Text {
  // The longest escape, `\ddd`, takes four bytes.
  call.reserve(4 * text.length);
  return textInPortions(call, text.length, (start, end) => {
    const escaped = text.slice(start, end).replace(special, (_, offset: number) => {
      pay(Price.piece);
      return escape(text, start + offset);
    });
    return `${start === 0 ? '"' : ""}${escaped}${end === text.length ? '"' : ""}`;
  }) as Text;
}
