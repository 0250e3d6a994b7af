/** Lua 5.1, as Debian builds it. */
import { formatFloat } from "../../runtime/number-text.js";
import { toDouble } from "../../runtime/numbers.js";
import { pay, Price } from "../../runtime/prices.js";
import type { LuaNumber } from "../../runtime/values.js";
import type { Dialect } from "../model/dialect.js";
import { DOUBLES } from "./doubles.js";
import { rephraseCompileError } from "./lua51-phrases.js";
import { LUA51_WORDING } from "./lua51-wording.js";
import { LUA54 } from "./lua54.js";

function formatNumber(number: LuaNumber): string {
  const value = toDouble(number);
  if ((value | 0) === value && value !== 0) return `${value}`;
  pay(Price.number);
  return formatFloat(value);
}

export const LUA51: Dialect = {
  ...LUA54,
  ...DOUBLES,
  name: "lua51",
  family: "5.1",
  syntax: {
    ...LUA54.syntax,
    gotoStatements: false,
    integerOperators: false,
    variableAttributes: false,
    extendedEscapes: false,
    hexadecimalFractions: false,
    nestedLongBrackets: false,
    breakEndsBlock: true,
    implicitArg: true,
    reservesGoto: false,
    lenientEscapes: true,
    emptyStatements: false,
    leadingSemicolons: false,
    presumesAssignment: true,
    callsAcrossLines: false,
    environment: "function",
    rephrase: rephraseCompileError,
  },
  wording: LUA51_WORDING,
  bytecode: { isFrom51: true, testsAfterThen: false },
  showsTypeNames: false,
  hasTableLength: false,
  finalizedTypes: ["userdata"],
  raisesFinalizerErrors: true,
  hasEphemerons: false,
  shownTailCalls: 8,
  convertsStrings: true,
  comparesLikeWithLike: true,
  formatNumber,
};
