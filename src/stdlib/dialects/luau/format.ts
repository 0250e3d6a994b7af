import { Fault, type NativeCall } from "../../native.js";
import {
  FLOAT_FLAGS,
  MAX_DIRECTIVE_LENGTH,
  TOO_LONG,
  WELL_FORMED,
  type Check,
  type Directive,
} from "../../string/directive.js";
import { fit, LUA_FORMAT, textOf, type Format, type Text } from "../../string/format.js";
import { printFloat, printInteger } from "../../string/printf.js";
import { quoted } from "../lua51/format.js";

const mistakeIn: Check = (text, { flags, conversion }) => {
  if (text.length > MAX_DIRECTIVE_LENGTH || flags.length > FLOAT_FLAGS.length) return TOO_LONG;
  if (text === "%*") return undefined;
  if (!"cdieEfgGoqsuxX".includes(conversion)) return `invalid option '%${conversion}' to 'format'`;
  return WELL_FORMED.test(text) ? undefined : `invalid conversion specification: '${text}'`;
};

function convert(call: NativeCall, position: number, directive: Directive): Text {
  const { conversion } = directive;
  if (conversion === "*") return textOf(call, position);
  if (conversion === "s") return fit(directive, call.unreadString(position));
  if (conversion === "q") return quoted(call, position);
  const number = call.double(position);
  if ("eEfgG".includes(conversion)) return printFloat(directive, number, false);
  const isPastSigned = "ouxX".includes(conversion) && number >= 2 ** 63 && number < 2 ** 64;
  return isPastSigned
    ? printInteger(directive, BigInt(number))
    : LUA_FORMAT.convert(call, position, directive);
}

export const LUAU_FORMAT: Format = {
  check: mistakeIn,
  missingArgument: (_call, position) => new Fault(`missing argument #${position}`),
  convert,
};
