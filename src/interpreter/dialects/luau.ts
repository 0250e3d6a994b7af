/** Luau: the default dialect's syntax, with doubles and Luau's wording. */
import { formatDouble } from "../../runtime/number-text.js";
import type { Dialect } from "../model/dialect.js";
import { DOUBLES } from "./doubles.js";
import { LUA } from "./lua.js";
import { LUAU_WORDING } from "./luau-wording.js";

export const LUAU: Dialect = {
  name: "luau",
  family: "luau",
  syntax: {
    ...LUA.syntax,
    reservesGoto: false,
    typeInstantiation: true,
    lenientEscapes: true,
    emptyStatements: false,
    callsAcrossLines: false,
    environment: "function",
  },
  wording: LUAU_WORDING,
  bytecode: LUA.bytecode,
  claims: (path, source) =>
    path.endsWith(".luau") || /^\s?\s?--!(strict|nonstrict|nocheck|native)\b/.test(source),
  iteratesValues: true,
  showsTypeNames: false,
  hasStrictLength: true,
  Sizing: LUA.Sizing,
  hasTableLength: true,
  finalizedTypes: [],
  raisesFinalizerErrors: false,
  hasEphemerons: true,
  hasTailCalls: false,
  shownTailCalls: 0,
  maxCallChain: LUA.maxCallChain,
  closesWithNil: true,
  derivesLessOrEqual: true,
  shownLoopState: LUA.shownLoopState,
  pairsCloses: false,
  mainYields: true,
  chunkNameWidth: 255,
  convertsStrings: true,
  comparesLikeWithLike: true,
  comparesWithItself: true,
  ...DOUBLES,
  formatNumber: formatDouble,
};
