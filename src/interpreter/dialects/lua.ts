/** The default: Lua 5.4 with labeled loops and Luau's syntax. */
import type { Dialect } from "../model/dialect.js";
import { ADDED_SYNTAX, LUA54 } from "./lua54.js";

export const LUA: Dialect = {
  ...LUA54,
  name: "lua",
  syntax: { ...LUA54.syntax, ...ADDED_SYNTAX },
  iteratesValues: true,
};
