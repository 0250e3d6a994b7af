/** What Luau adds to the default dialect's libraries, and what it replaces. */
import { extended, globalsOf, inTurn, moduleOf } from "../../library.js";
import { requiring } from "../../package/package.js";
import { LUA_LIBRARIES } from "../lua.js";
import { LUAU_BASE, LUAU_COROUTINE } from "./base.js";
import { BUFFER } from "./buffer.js";
import { LUAU_DEBUG } from "./debug.js";
import { ENVIRONMENTS } from "./environments.js";
import { LUAU_MATH } from "./math.js";
import { LUAU_CONVENTION } from "./modules.js";
import { LUAU_OS } from "./os.js";
import { LUAU_STRING, LUAU_UTF8 } from "./string.js";
import { LUAU_TABLE } from "./table.js";
import { VECTOR } from "./vector.js";

export const LUAU_LIBRARIES = extended(LUA_LIBRARIES, {
  base: inTurn(globalsOf(LUAU_BASE, ENVIRONMENTS), moduleOf("debug", LUAU_DEBUG)),
  package: requiring(LUAU_CONVENTION),
  coroutine: moduleOf("coroutine", LUAU_COROUTINE),
  table: inTurn(moduleOf("table", LUAU_TABLE), globalsOf({ unpack: LUAU_TABLE.unpack })),
  string: moduleOf("string", LUAU_STRING),
  math: moduleOf("math", LUAU_MATH),
  utf8: moduleOf("utf8", LUAU_UTF8),
  os: moduleOf("os", LUAU_OS),
  buffer: moduleOf("buffer", BUFFER),
  vector: moduleOf("vector", VECTOR),
});
