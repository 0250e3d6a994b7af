import path from "node:path";
import { bridges, type Bridge } from "../embed/bridge.js";
import { LuaError } from "../embed/errors.js";
import { Lua as SandboxedLua } from "../embed/lua.js";
import type { Closure } from "../interpreter/closure.js";
import { instantiate } from "../interpreter/compile.js";
import type { Failure } from "../interpreter/failure.js";
import { runFinalizers } from "../interpreter/finalizers.js";
import type { Cell } from "../interpreter/frame.js";
import { Interruption } from "../interpreter/interruption.js";
import type { Machine } from "../interpreter/machine.js";
import { NativeFunction } from "../interpreter/native-function.js";
import type { Realm } from "../interpreter/realm.js";
import type { DialectName } from "../lexer/dialect-name.js";
import { connectOutput } from "../node/host.js";
import { Lua } from "../node/lua.js";
import { moduleFolders as folderFinder } from "../node/module-finders.js";
import { isFolder } from "../node/source-tree.js";
import { toText } from "../runtime/strings.js";
import type { Results, Value } from "../runtime/values.js";
import { isBinary, undump } from "../stdlib/dump.js";
import { hideLaterGlobals } from "../stdlib/luau/modules.js";
import { findersOf } from "../stdlib/package/finders.js";
import { report } from "./report.js";
import { InterruptWatch } from "./signals.js";

/** Named as the options of the command line are. */
export interface SessionSettings {
  dialect: DialectName;
  E?: boolean;
  modules?: string[];
  sandbox?: boolean;
  maxSteps?: number;
  timeout?: number;
  maxMemory?: number;
}

const FINALIZE_ALL = new NativeFunction((call) => {
  const { collector, nativeSite } = call.machine;
  for (const object of collector.finalizable) collector.doomed.push(object);
  collector.finalizable.clear();
  return runFinalizers(call, nativeSite);
});

function foldersBeside(script: string | undefined): string[] {
  return script === undefined ? [] : [path.join(path.dirname(script), "modules")].filter(isFolder);
}

/** The Lua state of one command. */
export class Session {
  readonly machine: Machine;
  readonly realm: Realm;
  hasFailedTask = false;
  private readonly bridge: Bridge;

  constructor(settings: SessionSettings, script?: string) {
    const { dialect, maxSteps: steps, timeout: timeMs, maxMemory: memoryBytes } = settings;
    const options = { dialect, limits: { steps, timeMs, memoryBytes } };
    const moduleFolders = settings.modules ?? foldersBeside(script);
    const lua = settings.sandbox
      ? new SandboxedLua(options)
      : new Lua({ ...options, moduleFolders, ignoreEnvironment: settings.E });
    this.bridge = bridges.get(lua)!;
    this.machine = this.bridge.machine;
    this.realm = this.machine.ownRealm;
    this.machine.alwaysSuspend = process.env.MOONWALK_ALWAYS_SUSPEND === "1";
    if (settings.sandbox) connectOutput(this.machine.host);
    if (settings.sandbox && settings.modules && this.machine.dialect.isExtended)
      findersOf(this.machine).push(folderFinder(settings.modules, true));
    if (dialect === "luau") hideLaterGlobals(this.realm);
  }

  /**
   * @param source in bytes
   * @param name as for `load`, in bytes
   */
  load(source: string, name: string, sharedLocals?: Map<string, Cell>): Closure {
    const { globals } = this.realm;
    if (!isBinary(source))
      return instantiate(this.bridge.compile(source, name, sharedLocals), globals);
    const loaded = undump(this.machine, source, name, globals);
    if (typeof loaded === "string") throw new LuaError(toText(loaded));
    return loaded;
  }

  /**
   * An error in a task is shown at once, and lets the others go on. Ctrl-C raises an error, unless
   * the caller sees to it and gives a signal.
   */
  async call(callee: Value, args: Value[], signal?: AbortSignal): Promise<Results> {
    const { bridge, machine } = this;
    const onTaskFailure = (failure: Failure) => {
      report(bridge.publicError(failure));
      this.hasFailedTask = true;
    };
    const interruption = new Interruption();
    const watch = signal ? undefined : new InterruptWatch(() => interruption.request());
    machine.host.willStall = () => watch?.standAside();
    machine.host.forgetSignals = () => watch?.forget();
    try {
      const limits = { ...bridge.limits, signal };
      return await bridge.runAsync(callee, args, { limits, onTaskFailure, interruption });
    } finally {
      watch?.stop();
    }
  }

  runSource(source: string, name: string, args: Value[] = []): Promise<Results> {
    return this.call(this.load(source, name), args);
  }

  /** Runs every `__gc` that is still to come, as closing a Lua state does. */
  close(): void {
    this.bridge.run(FINALIZE_ALL, [], { limits: this.bridge.limits });
  }
}
