/** Luau's `string.format`. */
import type { NativeCall } from "../../../interpreter/calling/native-call.js";
import { Fault } from "../../../runtime/fault.js";
import { stringify } from "../../metamethods.js";
import {
  FLOAT_FLAGS,
  MAX_DIRECTIVE_LENGTH,
  templateReader,
  TOO_LONG,
  WELL_FORMED,
  type Check,
  type Directive,
} from "../../string/directive.js";
import { LUA_FORMAT, type Format } from "../../string/format.js";
import { pad, printFloat, printInteger } from "../../string/printf.js";

const mistakeIn: Check = (text, { flags, conversion }) => {
  if (text.length > MAX_DIRECTIVE_LENGTH || flags.length > FLOAT_FLAGS.length) return TOO_LONG;
  if (text === "%*") return undefined;
  if (!"cdieEfgGoqsuxX".includes(conversion)) return `invalid option '%${conversion}' to 'format'`;
  return WELL_FORMED.test(text) ? undefined : `invalid conversion specification: '${text}'`;
};

function quote(call: NativeCall, text: string): string {
  call.reserve(4 * text.length);
  const escaped = text.replace(/["\\\n]/g, "\\$&");
  return `"${escaped.replaceAll("\r", "\\r").replaceAll("\0", "\\000")}"`;
}

function convert(call: NativeCall, position: number, directive: Directive): string {
  const { conversion, precision } = directive;
  if (conversion === "*") return stringify(call, call.arg(position));
  if (conversion === "s") return pad(directive, call.string(position).slice(0, precision));
  if (conversion === "q") return quote(call, call.string(position));
  const number = call.double(position);
  if ("eEfgG".includes(conversion)) return printFloat(directive, number, false);
  const isPastSigned = "ouxX".includes(conversion) && number >= 2 ** 63 && number < 2 ** 64;
  return isPastSigned
    ? printInteger(directive, BigInt(number))
    : LUA_FORMAT.convert(call, position, directive);
}

export const LUAU_FORMAT: Format = {
  read: templateReader(mistakeIn),
  missingArgument: (_call, position) => new Fault(`missing argument #${position}`),
  convert,
};
