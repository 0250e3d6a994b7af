/** What differs between the dialects in a state that has the operating system. */
import { DEFAULT_DIALECT } from "../interpreter/dialects/dialects.js";
import type { DialectName } from "../interpreter/model/dialect-name.js";
import type { Realm } from "../interpreter/model/realm.js";
import type { Table } from "../runtime/table.js";
import { DEBUG } from "../stdlib/debug/debug.js";
import { addLoader } from "../stdlib/dialects/lua51/modules.js";
import { checkingMode } from "../stdlib/dialects/lua55/lua55.js";
import { hideLaterGlobals } from "../stdlib/dialects/luau/modules.js";
import { withFirstOnly } from "../stdlib/io/dialects.js";
import { moduleOf, type Adapter, type Library } from "../stdlib/library.js";
import type { NativeFunction } from "../stdlib/native.js";
import { DEBUG_PROMPT } from "./debug-prompt.js";
import { amendForLua51 } from "./lua51.js";
import { amendForLua55 } from "./lua55.js";
import { environmentVariable } from "./system/process-bytes.js";

export interface SystemProfile {
  /** Undefined if the dialect's `debug` is safe in a sandbox, and so is already open. */
  openDebug: Library | undefined;
  /** As in the names of the standard module folders and of variables such as `LUA_PATH_5_4`. */
  version: string;
  /** What the default `package.path` looks for in the current folder, after Lua's files. */
  extraTemplates: string[];
  /** Whether `require` takes Luau paths and searches module folders. */
  hasFinders: boolean;
  /** Whether the default paths start with the current folder, and on Windows name no version. */
  hasOldPaths?: boolean;
  /** Replaces the default of appending to `package.searchers`. */
  addSearcher?(library: Table, searcher: NativeFunction): void;
  /** The dialect's `loadfile`, if it differs from Lua 5.4's. */
  loadfile?: Adapter;
  /** Adjusts the libraries after all have been opened. */
  amend?: Library;
  /** What the dialect's own command does to a new state. */
  prepareCommand?(realm: Realm): void;
}

const LUA54_SYSTEM: SystemProfile = {
  openDebug: moduleOf("debug", DEBUG, DEBUG_PROMPT),
  version: "5.4",
  extraTemplates: [],
  hasFinders: false,
};

export const SYSTEM_PROFILES: Record<DialectName, SystemProfile> = {
  lua51: {
    ...LUA54_SYSTEM,
    version: "5.1",
    hasOldPaths: true,
    addSearcher: addLoader,
    loadfile: withFirstOnly,
    amend: amendForLua51,
  },
  lua54: LUA54_SYSTEM,
  lua55: { ...LUA54_SYSTEM, version: "5.5", loadfile: checkingMode(2), amend: amendForLua55 },
  lua: { ...LUA54_SYSTEM, hasFinders: true },
  luau: {
    ...LUA54_SYSTEM,
    openDebug: undefined,
    extraTemplates: ["?.luau", "?/init.luau"],
    hasFinders: true,
    prepareCommand: hideLaterGlobals,
  },
};

/** The version of Lua that a dialect stands in for. */
export function luaVersionOf(dialect: DialectName = DEFAULT_DIALECT.name): string {
  return SYSTEM_PROFILES[dialect].version;
}

/** The name and value of an environment variable, trying `NAME_5_4` before `NAME`. */
export function setting({ version }: SystemProfile, name: string): [string, string] | undefined {
  for (const variable of [`${name}_${version.replace(".", "_")}`, name]) {
    const value = environmentVariable(variable);
    if (value !== undefined) return [variable, value];
  }
  return undefined;
}
