import { INTERNALS } from "../embed/bridge.js";
import { Lua as SandboxedLua } from "../embed/lua.js";
import { INSTANCE_OPTIONS, NODE_OPTIONS } from "../embed/option-names.js";
import type { LuaOptions } from "../embed/options.js";
import { chooseCModules } from "../stdlib/c-modules/c-modules.js";
import { findersOf } from "../stdlib/package/finders.js";
import { SYSTEM_C_MODULES } from "./c-modules/c-modules.js";
import { SYSTEM_PROFILES } from "./dialects.js";
import { connectOutput } from "./host.js";
import { openIo } from "./io/io.js";
import { openLoading } from "./loading.js";
import { LUAU_PATHS, moduleFolders } from "./module-finders.js";
import { openSystem } from "./system/os.js";

/** For the `Lua` of `moonwalk-lua/node`. */
export interface NodeLuaOptions extends LuaOptions {
  /** Folders in which `require` finds a module by its name, at any depth. */
  moduleFolders?: readonly string[] | undefined;
  /** Ignore `LUA_PATH` and `LUA_CPATH`. */
  ignoreEnvironment?: boolean | undefined;
}

/**
 * A Lua state with the operating system: `io`, all of `os`, `debug`, binary chunks and modules from
 * disk. It is no sandbox.
 */
export class Lua extends SandboxedLua {
  /** @internal */
  static override readonly optionNames = [...INSTANCE_OPTIONS, ...NODE_OPTIONS];

  constructor(options: NodeLuaOptions = {}) {
    super(options);
    const { machine } = this[INTERNALS];
    openIo(machine, ...connectOutput(machine.host, options));
    openSystem(machine);
    chooseCModules(machine, SYSTEM_C_MODULES);
    const profile = SYSTEM_PROFILES[machine.dialect.name];
    profile.trusted(machine);
    openLoading(machine, profile, options.ignoreEnvironment);
    profile.amend?.(machine);
    if (!profile.hasFinders) return;
    findersOf(machine).push(LUAU_PATHS);
    if (options.moduleFolders?.length)
      findersOf(machine).push(moduleFolders(options.moduleFolders));
  }
}
