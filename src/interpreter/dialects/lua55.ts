/** Lua 5.5, in which `global` is a keyword only where it starts a declaration, as in a stock build. */
import { Lua55Sizing } from "../../runtime/border.js";
import { formatGeneral } from "../../runtime/decimal.js";
import { formatNumber as formatAsLua54 } from "../../runtime/number-text.js";
import { isInteger, toDouble } from "../../runtime/numbers.js";
import type { LuaNumber } from "../../runtime/values.js";
import type { Dialect } from "../model/dialect.js";
import { nameOfCallee, qualifiedName } from "../model/names.js";
import type { Wording } from "../model/wording.js";
import { LUA_WORDING } from "./lua54-wording.js";
import { LUA54 } from "./lua54.js";

/** `%.15g` if that reads back the same, and otherwise `%.17g`. */
function formatNumber(number: LuaNumber): string {
  const value = toDouble(number);
  if (isInteger(number) || value === 0 || !Number.isFinite(value)) return formatAsLua54(number);
  const magnitude = Math.abs(value);
  const short = formatGeneral(magnitude, 15);
  const digits = Number(short) === magnitude ? short : formatGeneral(magnitude, 17);
  return `${value < 0 ? "-" : ""}${digits}${/[.e]/.test(digits) ? "" : ".0"}`;
}

const WORDING: Wording = {
  ...LUA_WORDING,
  badArgument(call, position, reason) {
    const { extraArguments } = call.site;
    if (position > extraArguments)
      return LUA_WORDING.badArgument(call, position - extraArguments, reason);
    const name = nameOfCallee(call.site)?.name ?? qualifiedName(call.machine, call.callee) ?? "?";
    return `bad extra argument #${position} to '${name}' (${reason})`;
  },
  rephrase: (message) =>
    message === "'__call' chain too long; possible loop" ? "'__call' chain too long" : message,
  nilError: "<no error object>",
  unknownLine: "?",
  prefersCallersName: true,
};

export const LUA55: Dialect = {
  ...LUA54,
  name: "lua55",
  family: "5.5",
  syntax: {
    ...LUA54.syntax,
    globalDeclarations: true,
    prefixedAttributes: true,
    namedVarargs: true,
    constantLoopVariables: true,
    blamesNextToken: false,
    rephrase: (message) =>
      message
        .replace(/^break outside loop at line \d+$/, "break outside loop near 'break'")
        .replace(/^(<goto .* jumps into the scope of) local/, "$1"),
  },
  wording: WORDING,
  bytecode: { isFrom51: false, testsAfterThen: false },
  Sizing: Lua55Sizing,
  maxCallChain: 15,
  pairsCloses: true,
  closesWithNil: false,
  derivesLessOrEqual: false,
  shownLoopState: { numeric: [1, 2], generic: [0, 1, 3] },
  formatNumber,
};
