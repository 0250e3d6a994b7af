import { bridges } from "../embed/bridge.js";
import { Lua as SandboxedLua } from "../embed/lua.js";
import type { LuaOptions } from "../embed/options.js";
import type { Host } from "../interpreter/host.js";
import { DEBUG } from "../stdlib/debug/debug.js";
import { openDump } from "../stdlib/dump.js";
import { defineModule } from "../stdlib/library.js";
import { findersOf } from "../stdlib/package/finders.js";
import { debugPrompt } from "./debug-prompt.js";
import { openIo } from "./io.js";
import { openLoading } from "./loading.js";
import { LUAU_PATHS, moduleFolders } from "./module-finders.js";
import { openSystem } from "./os.js";
import { flushAll, mayBeTerminal, Stream } from "./stream.js";

/** For the `Lua` of `moonwalk-lua/node`. */
export interface NodeLuaOptions extends LuaOptions {
  /** Folders in which `require` finds a module by its name, at any depth. */
  moduleFolders?: readonly string[];
  /** Ignore `LUA_PATH` and `LUA_CPATH`. */
  ignoreEnvironment?: boolean;
}

/** Sends a host's output to the process's own, byte for byte, unless the options take it. */
export function connectOutput(host: Host, options: LuaOptions = {}): [Stream, Stream] {
  const stdout = new Stream(1, "w");
  const stderr = new Stream(2, "w");
  const { write, writeError, schedule } = host;
  stdout.buffering = mayBeTerminal(1) ? "line" : "full";
  stderr.buffering = "no";
  if (options.stdout) stdout.sink = write;
  if (options.stderr) stderr.sink = writeError;
  host.write = (bytes) => stdout.write(bytes);
  host.writeError = (bytes) => {
    stdout.flush();
    stderr.write(bytes);
  };
  host.schedule = (callback, delayMs) => {
    if (delayMs > 0) flushAll();
    return schedule(callback, delayMs);
  };
  // `performance.now` would load a module of its own.
  host.now = () => process.uptime() * 1000;
  host.flush = () => stdout.flush();
  // What `io.stderr` writes must follow what was printed before it.
  const luaStderr = new Stream(2, "w");
  luaStderr.sink = host.writeError;
  return [stdout, luaStderr];
}

/**
 * A Lua state with the operating system: `io`, all of `os`, `debug`, binary chunks and modules from
 * disk. It is no sandbox.
 */
export class Lua extends SandboxedLua {
  constructor(options: NodeLuaOptions = {}) {
    super(options);
    const { machine } = bridges.get(this)!;
    const stdin = new Stream(0, "r");
    openIo(machine, stdin, ...connectOutput(machine.host, options));
    openSystem(machine);
    if (!machine.dialect.isLuau)
      defineModule(machine, "debug", DEBUG, { debug: debugPrompt(stdin) });
    openDump(machine);
    openLoading(machine, options.ignoreEnvironment ? {} : process.env);
    if (!machine.dialect.isExtended) return;
    findersOf(machine).push(LUAU_PATHS);
    if (options.moduleFolders?.length)
      findersOf(machine).push(moduleFolders(options.moduleFolders));
  }
}
