import { Lua, type DialectName, type LuaOptions } from "moonwalk-lua";

export const MEMORY_BYTES = 64e6;

/** There is no limit on steps or time, since there is a button to stop. */
export const openSandbox = (dialect: DialectName, options?: LuaOptions) =>
  new Lua({ dialect, io: true, debug: true, limits: { memoryBytes: MEMORY_BYTES }, ...options });
