import type { NativeCall } from "../../native.js";
import { FLOAT_FLAGS, type Check, type Directive } from "../../string/directive.js";
import { fit, LUA_FORMAT, quote, type Format, type Text } from "../../string/format.js";
import { pad, printInteger } from "../../string/printf.js";

const mistakeIn: Check = (text) => {
  const [, flags, conversion] = /^%([-+ #0]*)\d{0,2}(?:\.\d{0,2})?(.?)/s.exec(text)!;
  if (flags.length > FLOAT_FLAGS.length) return "invalid format (repeated flags)";
  if (/\d/.test(conversion)) return "invalid format (width or precision too long)";
  if (/[cdieEfgGoqsuxX]/.test(conversion)) return undefined;
  return `invalid option '%${conversion.replace("\0", "")}' to 'format'`;
};

const ESCAPES: Record<string, string | undefined> = { "\r": "\\r", "\0": "\\000" };
const escape = (text: string, offset: number) => ESCAPES[text[offset]] ?? `\\${text[offset]}`;

export function quoted(call: NativeCall, position: number): Text {
  return quote(call, call.string(position), /["\\\n\r\0]/g, escape);
}

/** A string this long does not go through C's `sprintf`, and so keeps its zero bytes. */
const LONG_STRING = 100;

function convert(call: NativeCall, position: number, directive: Directive): Text {
  const { conversion, precision } = directive;
  if (conversion === "q") return quoted(call, position);
  if (conversion === "s") {
    const text = call.unreadString(position);
    if (precision === undefined && text.length >= LONG_STRING) return text;
    return fit(directive, call.name(position));
  }
  const number = call.double(position);
  if (conversion === "c") {
    const code = Math.abs(number) < 2 ** 31 ? number & 0xff : 0;
    return pad(directive, String.fromCharCode(code)).split("\0")[0];
  }
  if ("ouxX".includes(conversion) && number >= 2 ** 63)
    return printInteger(directive, number < 2 ** 64 ? BigInt(number) : 0);
  return LUA_FORMAT.convert(call, position, directive);
}

export const lua51Format = (): Format => ({ ...LUA_FORMAT, check: mistakeIn, convert });
