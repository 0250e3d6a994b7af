import { INTERNALS } from "../embed/bridge.js";
import { freshGlobalsOf, Lua as SandboxedLua } from "../embed/lua.js";
import { INSTANCE_OPTIONS, NODE_OPTIONS } from "../embed/option-names.js";
import type { LuaOptions } from "../embed/options.js";
import { hostStreams } from "../embed/streams.js";
import { chooseCModules } from "../stdlib/c-modules/c-modules.js";
import { openDump, rebuild } from "../stdlib/dump.js";
import { isSystemLibrary, openedModule } from "../stdlib/library.js";
import type { LibraryName, SystemLibraryName } from "../stdlib/library.js";
import type { Machine } from "../stdlib/native.js";
import { findersOf } from "../stdlib/package/finders.js";
import { cModulesFor } from "./c-modules/c-modules.js";
import { SYSTEM_PROFILES } from "./dialects.js";
import { connectOutput } from "./host.js";
import { openSystemIo } from "./io/io.js";
import { stderr, stdin, stdout } from "./io/standard-streams.js";
import { openFileLoading, openSearchers } from "./loading.js";
import { LUAU_PATHS, moduleFolders } from "./module-finders.js";
import { openSystem } from "./system/os.js";

/** For the `Lua` of `moonwalk-lua/node`. */
export interface NodeLuaOptions extends Omit<LuaOptions, "libraries"> {
  /** Which libraries to open, `io` and `debug` among them. All by default. */
  libraries?: readonly (LibraryName | SystemLibraryName)[] | undefined;
  /** Folders in which `require` finds a module by its name, at any depth. */
  moduleFolders?: readonly string[] | undefined;
  /** Ignore `LUA_PATH` and `LUA_CPATH`. */
  ignoreEnvironment?: boolean | undefined;
}

/** Malformed options are passed on unchanged, for the base class to reject. */
function withoutSystemLibraries(options: NodeLuaOptions): LuaOptions {
  if (!Array.isArray(options?.libraries)) return options as LuaOptions;
  return { ...options, libraries: options.libraries.filter((name) => !isSystemLibrary(name)) };
}

/** Removes a library such as Luau's `debug`, which opens with `base`. A host's own global is kept. */
function closeModule(machine: Machine, name: string): void {
  const { globals, loaded } = machine.ownRealm;
  if (globals.get(name) === openedModule(machine, name)) globals.setName(name, undefined);
  loaded.setName(name, undefined);
}

const systemGlobals = freshGlobalsOf((dialect) => new Lua({ dialect }));

/**
 * A Lua state with the operating system: `io`, all of `os`, `debug`, binary chunks and modules from
 * disk. It is no sandbox.
 */
export class Lua extends SandboxedLua {
  /** @internal */
  static override readonly optionNames = [...INSTANCE_OPTIONS, ...NODE_OPTIONS];

  constructor(options: NodeLuaOptions = {}) {
    super(withoutSystemLibraries(options));
    const { machine, twin } = this[INTERNALS];
    this[INTERNALS].twin = [Lua, { ...twin[1], libraries: options.libraries }];
    const profile = SYSTEM_PROFILES[machine.dialect.name];
    const wants = (name: LibraryName | SystemLibraryName) =>
      options.libraries?.includes(name) ?? true;
    connectOutput(machine.host, options);
    machine.host.freshGlobals = systemGlobals;
    if (wants("io")) {
      const given = hostStreams(this[INTERNALS], options);
      openSystemIo(machine, {
        stdin: options.stdin === undefined ? stdin : given.stdin,
        stdout: options.stdout ? given.stdout : stdout,
        stderr: options.stderr ? given.stderr : stderr,
      });
    }
    if (wants("os")) openSystem(machine);
    if (wants("string")) openDump(machine);
    if (wants("package")) openSearchers(machine, profile, options.ignoreEnvironment);
    // Either library can run a file anyway.
    if (wants("io") || wants("package")) openFileLoading(machine, profile);
    if (wants("debug")) profile.openDebug?.(machine);
    else if (!options.debug) closeModule(machine, "debug");
    // `load` is in the base library, so it takes binary chunks even without `string.dump`.
    machine.readBinary = rebuild;
    chooseCModules(machine, cModulesFor(wants));
    profile.amend?.(machine);
    if (!profile.hasFinders) return;
    findersOf(machine).push(LUAU_PATHS);
    if (options.moduleFolders?.length)
      findersOf(machine).push(moduleFolders(options.moduleFolders));
  }
}
