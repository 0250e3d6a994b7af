/** Lua 5.4 alone. */
import type { Syntax } from "../../lexer/syntax.js";
import { Sizing } from "../../runtime/border.js";
import { formatNumber, parseNumber } from "../../runtime/number-text.js";
import * as numbers from "../../runtime/numbers.js";
import type { Dialect } from "../model/dialect.js";
import { LUA_WORDING } from "./lua54-wording.js";

const SYNTAX: Syntax = {
  gotoStatements: true,
  integerOperators: true,
  variableAttributes: true,
  extendedEscapes: true,
  hexadecimalFractions: true,
  nestedLongBrackets: true,
  breakEndsBlock: false,
  implicitArg: false,
  globalDeclarations: false,
  prefixedAttributes: false,
  namedVarargs: false,
  constantLoopVariables: false,
  blamesNextToken: true,
  reservesGoto: true,
  loopNames: false,
  compoundAssignment: false,
  ifExpressions: false,
  interpolation: false,
  extendedNumerals: false,
  functionAttributes: false,
  constStatement: false,
  types: false,
  typeInstantiation: false,
  lenientEscapes: false,
  emptyStatements: true,
  leadingSemicolons: true,
  presumesAssignment: false,
  callsAcrossLines: true,
  environment: "_ENV",
};

/** What the default dialect adds. */
export const ADDED_SYNTAX = {
  loopNames: true,
  compoundAssignment: true,
  ifExpressions: true,
  interpolation: true,
  extendedNumerals: true,
  functionAttributes: true,
  constStatement: true,
  types: true,
} satisfies Partial<Syntax>;

export const LUA54: Dialect = {
  name: "lua54",
  family: "5.4",
  syntax: SYNTAX,
  wording: LUA_WORDING,
  bytecode: { isFrom51: false, testsAfterThen: true },
  iteratesValues: false,
  showsTypeNames: true,
  hasStrictLength: false,
  hasIntegers: true,
  Sizing,
  hasTableLength: true,
  finalizedTypes: ["table", "userdata"],
  raisesFinalizerErrors: false,
  hasEphemerons: true,
  hasTailCalls: true,
  shownTailCalls: 0,
  maxCallChain: 2000,
  closesWithNil: true,
  derivesLessOrEqual: true,
  shownLoopState: { numeric: [0, 1, 2], generic: [0, 1, 2, 3] },
  mainYields: false,
  chunkNameWidth: 59,
  convertsStrings: false,
  comparesLikeWithLike: false,
  comparesWithItself: false,
  operators: {
    add: numbers.add,
    sub: numbers.subtract,
    mul: numbers.multiply,
    div: numbers.divide,
    idiv: numbers.floorDivide,
    mod: numbers.modulo,
    pow: numbers.power,
    unm: numbers.negate,
  },
  float: numbers.float,
  integer: (value) => value,
  toIntegerArgument: numbers.toInteger,
  parseNumber,
  formatNumber,
};
