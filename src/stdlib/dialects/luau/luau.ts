/** What Luau adds to the default dialect's libraries, and what it replaces. */
import { extended, globalsOf, inTurn, moduleOf } from "../../library.js";
import type { Libraries, Library } from "../../library.js";
import { requiring } from "../../package/package.js";
import { LUA_LIBRARIES } from "../lua.js";
import { luauBase, luauCoroutine } from "./base.js";
import { bufferMembers } from "./buffer.js";
import { luauDebug } from "./debug.js";
import { environments } from "./environments.js";
import { luauMath } from "./math.js";
import { LUAU_CONVENTION } from "./modules.js";
import { luauOs } from "./os.js";
import { luauString, luauUtf8 } from "./string.js";
import { luauTable } from "./table.js";
import { vectorMembers } from "./vector.js";

const turnWarningsOn: Library = (machine) => void (machine.ownRealm.warningsOn = true);

export function luauLibraries(): Libraries {
  const table = luauTable();
  return extended(LUA_LIBRARIES, {
    base: inTurn(
      globalsOf(luauBase(), environments()),
      moduleOf("debug", luauDebug()),
      turnWarningsOn,
    ),
    package: requiring(LUAU_CONVENTION),
    coroutine: moduleOf("coroutine", luauCoroutine()),
    table: inTurn(moduleOf("table", table), globalsOf({ unpack: table.unpack })),
    string: moduleOf("string", luauString()),
    math: moduleOf("math", luauMath()),
    utf8: moduleOf("utf8", luauUtf8()),
    os: moduleOf("os", luauOs()),
    buffer: moduleOf("buffer", bufferMembers()),
    vector: moduleOf("vector", vectorMembers()),
  });
}
