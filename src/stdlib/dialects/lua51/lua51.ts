/** The libraries of Lua 5.1, as those of Lua 5.4 with members added, replaced and removed. */
import { extended, globalsOf, moduleOf, type Libraries } from "../../library.js";
import { LUA54_LIBRARIES } from "../lua54.js";
import { keptInLuau, lua51Base } from "./base.js";
import { lua51Coroutine } from "./coroutine.js";
import { lua51Environments } from "./environments.js";
import { lua51Math } from "./math.js";
import { lua51Package } from "./modules.js";
import { lua51Os } from "./os.js";
import { lua51String } from "./string.js";
import { lua51Table, lua51Unpack } from "./table.js";

export function lua51Libraries(): Libraries {
  const { base, coroutine, table, string, os } = LUA54_LIBRARIES;
  return extended(
    { base, coroutine, table, string, os },
    {
      base: globalsOf(keptInLuau(), lua51Base(), lua51Environments(), { unpack: lua51Unpack() }),
      package: lua51Package(),
      coroutine: moduleOf("coroutine", lua51Coroutine()),
      table: moduleOf("table", lua51Table()),
      string: moduleOf("string", lua51String()),
      math: moduleOf("math", lua51Math()),
      os: moduleOf("os", lua51Os()),
    },
  );
}
