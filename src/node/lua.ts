import { bridges } from "../embed/bridge.js";
import { Lua as SandboxedLua } from "../embed/lua.js";
import type { LuaOptions } from "../embed/options.js";
import { DEBUG } from "../stdlib/debug/debug.js";
import { openDump } from "../stdlib/dump.js";
import { defineModule } from "../stdlib/library.js";
import { findersOf } from "../stdlib/package/finders.js";
import { DEBUG_PROMPT } from "./debug-prompt.js";
import { connectOutput } from "./host.js";
import { openIo } from "./io/io.js";
import { openLoading } from "./loading.js";
import { LUAU_PATHS, moduleFolders } from "./module-finders.js";
import { openSystem } from "./system/os.js";

/** For the `Lua` of `moonwalk-lua/node`. */
export interface NodeLuaOptions extends LuaOptions {
  /** Folders in which `require` finds a module by its name, at any depth. */
  moduleFolders?: readonly string[];
  /** Ignore `LUA_PATH` and `LUA_CPATH`. */
  ignoreEnvironment?: boolean;
}

/**
 * A Lua state with the operating system: `io`, all of `os`, `debug`, binary chunks and modules from
 * disk. It is no sandbox.
 */
export class Lua extends SandboxedLua {
  constructor(options: NodeLuaOptions = {}) {
    super(options);
    const { machine } = bridges.get(this)!;
    openIo(machine, ...connectOutput(machine.host, options));
    openSystem(machine);
    if (!machine.dialect.isLuau) defineModule(machine, "debug", DEBUG, DEBUG_PROMPT);
    openDump(machine);
    openLoading(machine, options.ignoreEnvironment ? {} : process.env);
    if (!machine.dialect.isExtended) return;
    findersOf(machine).push(LUAU_PATHS);
    if (options.moduleFolders?.length)
      findersOf(machine).push(moduleFolders(options.moduleFolders));
  }
}
