/** Running whole scripts, as the command line and the harness both do. */
import path from "node:path";
import { bridges, type Bridge } from "../embed/bridge.js";
import { LuaError } from "../embed/errors.js";
import { Lua as SandboxedLua } from "../embed/lua.js";
import { instantiate } from "../interpreter/compile.js";
import type { Closure } from "../interpreter/closure.js";
import { runFinalizers } from "../interpreter/finalizers.js";
import { NativeFunction } from "../interpreter/native-function.js";
import { toText } from "../runtime/strings.js";
import { undump } from "../stdlib/dump.js";
import { connectOutput, Lua, type NodeLuaOptions } from "./lua.js";
import { isFolder } from "./source-file.js";

export function createState(
  options: NodeLuaOptions & { sandbox?: boolean; script?: string },
): Bridge {
  const beside = path.join(path.dirname(options.script ?? ""), "modules");
  const moduleFolders =
    options.moduleFolders ?? (options.script !== undefined && isFolder(beside) ? [beside] : []);
  const bridge = bridges.get(
    options.sandbox ? new SandboxedLua(options) : new Lua({ ...options, moduleFolders }),
  )!;
  if (options.sandbox) connectOutput(bridge.machine.host, options);
  return bridge;
}

/** @param name a chunk name, in bytes like the source */
export function loadScript(bridge: Bridge, source: string, name: string): Closure {
  const { machine } = bridge;
  if (source[0] !== "\x1b")
    return instantiate(bridge.compile(source, name), machine.ownRealm.globals);
  const loaded = undump(machine, source, machine.ownRealm.globals);
  if (typeof loaded === "string")
    throw new LuaError(toText(`${name.slice(1)}: bad binary format (${loaded})`));
  return loaded;
}

const FINALIZE_ALL = new NativeFunction((call) => {
  const { collector, nativeSite } = call.machine;
  for (const object of collector.finalizable) collector.doomed.push(object);
  collector.finalizable.clear();
  return runFinalizers(call, nativeSite);
});

/** Runs every `__gc` that is still to come, as closing a Lua state does. */
export function closeState(bridge: Bridge): void {
  bridge.run(FINALIZE_ALL, [], { limits: bridge.limits });
}
