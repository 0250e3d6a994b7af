import path from "node:path";
import { INTERNALS, type Bridge } from "../../embed/bridge.js";
import { LuaError, LuaSyntaxError } from "../../embed/errors.js";
import { Lua as SandboxedLua } from "../../embed/lua.js";
import type { LuaScope } from "../../embed/scope.js";
import { memberNames, valueAtPath } from "../../hints/members.js";
import { UNSEEN_RETURN } from "../../hints/place.js";
import { pausable } from "../../interpreter/calling/callbacks.js";
import { runFinalizers } from "../../interpreter/calling/finalizers.js";
import { instantiate } from "../../interpreter/compile.js";
import { Interruption } from "../../interpreter/control/interruption.js";
import type { Machine } from "../../interpreter/machine.js";
import type { Closure } from "../../interpreter/model/closure.js";
import type { DialectName } from "../../interpreter/model/dialect-name.js";
import type { Cell } from "../../interpreter/model/frame.js";
import { NativeFunction } from "../../interpreter/model/native-function.js";
import type { ResultConverter } from "../../interpreter/run.js";
import { toText } from "../../runtime/strings.js";
import { Table } from "../../runtime/table.js";
import { first, listOf, NO_VALUES, type Results, type Value } from "../../runtime/values.js";
import { isBinary, undump } from "../../stdlib/load.js";
import { inspect, type Paint } from "../../stdlib/modules/inspect.js";
import { findersOf } from "../../stdlib/package/finders.js";
import { setting, SYSTEM_PROFILES } from "../dialects.js";
import { connectOutput } from "../host.js";
import { Lua } from "../lua.js";
import { moduleFolders as folderFinder } from "../module-finders.js";
import { readSourceFile } from "../source-file.js";
import { isFolder } from "../source-tree.js";
import { pathOf } from "../system-errors.js";
import { signalsHeard } from "../system/signals.js";
import { DormantJit } from "./dormant-jit.js";
import { InterruptWatch } from "./interrupts.js";

/** The command line's options, by the same names. */
export interface SessionSettings {
  dialect: DialectName;
  E?: boolean;
  modules?: string[];
  sandbox?: boolean;
  maxSteps?: number;
  timeout?: number;
  maxMemory?: number;
  jit?: boolean;
  printJit?: boolean;
  /** Called at once for each error in a task. The other tasks go on. */
  onTaskError?: (error: unknown) => void;
}

const FINALIZE_ALL = new NativeFunction((call) => {
  const { realm, nativeSite } = call.machine;
  realm.finalizers.doom(() => true);
  return runFinalizers(call, nativeSite);
});

function foldersBeside(script: string | undefined): string[] {
  return script === undefined ? [] : [path.join(path.dirname(script), "modules")].filter(isFolder);
}

export class Session {
  readonly lua: LuaScope;
  private readonly bridge: Bridge;
  private readonly machine: Machine;
  /** The top-level locals of the REPL. */
  private readonly locals = new Map<string, Cell>();

  /** @param script its path, as text */
  constructor(
    private readonly settings: SessionSettings,
    script?: string,
  ) {
    const { dialect, maxSteps: steps, timeout: timeMs, maxMemory: memoryBytes } = settings;
    const options = { dialect, limits: { steps, timeMs, memoryBytes } };
    const moduleFolders = settings.modules ?? foldersBeside(script);
    const lua = settings.sandbox
      ? new SandboxedLua(options)
      : new Lua({ ...options, moduleFolders, ignoreEnvironment: settings.E });
    this.lua = lua;
    this.bridge = lua[INTERNALS];
    const machine = (this.machine = this.bridge.machine);
    const { hasFinders, prepareCommand } = SYSTEM_PROFILES[dialect];
    machine.alwaysSuspend = process.env.MOONWALK_ALWAYS_SUSPEND === "1";
    machine.collector.roots.add({
      trace: (tracer) => this.locals.forEach((cell) => tracer.visit(cell.value)),
    });
    if (settings.jit !== false && !settings.sandbox)
      machine.jit = new DormantJit(machine, settings.printJit);
    if (settings.sandbox) connectOutput(machine.host);
    if (settings.sandbox && settings.modules && hasFinders)
      findersOf(machine).push(folderFinder(settings.modules, true));
    prepareCommand?.(machine.ownRealm);
  }

  private get converter(): ResultConverter<Results> {
    return this.bridge.converter((results) => results);
  }

  private get globals(): Table {
    return this.machine.ownRealm.globals;
  }

  /** Sets `arg`. The word at `zero` is the script, and those before it get negative indices. */
  setArguments(words: string[], zero: number): void {
    const table = new Table();
    words.forEach((word, index) => table.set(index - zero, word));
    this.globals.set("arg", table);
  }

  turnWarningsOn(): void {
    this.machine.ownRealm.warningsOn = true;
  }

  /** Runs what `LUA_INIT` holds or names. */
  async runInit(): Promise<void> {
    const [variable, init] = setting(SYSTEM_PROFILES[this.settings.dialect], "LUA_INIT") ?? [];
    if (!init) return;
    if (init[0] === "@") await this.run(readSourceFile(pathOf(init.slice(1))), init);
    else await this.run(init, `=${variable}`);
  }

  async require(module: string, global: string): Promise<void> {
    this.globals.set(global, first(await this.call(this.globals.get("require"), [module])));
  }

  /** @param name as for `load` */
  async run(source: string, name: string, args: string[] = []): Promise<void> {
    await this.call(this.load(source, name), args);
  }

  /**
   * Runs an input of the REPL, and prints its values. False if the input is unfinished.
   *
   * @param paint colours the text of a value of some type
   */
  async evaluate(input: string, signal: AbortSignal, paint: Paint): Promise<boolean> {
    const chunk = this.loadInput(input);
    if (chunk === undefined) return false;
    const results = listOf(await this.call(chunk, [], signal));
    const show = new NativeFunction(
      pausable(function* (call) {
        const texts = call.keep<string[]>([]);
        for (const value of call.args) texts.push(yield* inspect(call, value, paint));
        call.machine.host.write(`${texts.join("\t")}\n`);
        return NO_VALUES;
      }),
    );
    if (results.length > 0) await this.call(show, results, signal);
    return true;
  }

  /** For completion: the variables in scope, or the fields at the path `keys`. It runs no Lua code. */
  namesAt(keys: string[]): string[] {
    const { machine, locals, globals } = this;
    if (keys.length === 0)
      return [...new Set([...memberNames(machine, globals), ...locals.keys()])];
    const local = locals.get(keys[0]);
    const value = local
      ? valueAtPath(machine, local.value, keys.slice(1))
      : valueAtPath(machine, globals, keys);
    return memberNames(machine, value);
  }

  globalString(name: string): string | undefined {
    const value = this.globals.get(name);
    return typeof value === "string" ? value : undefined;
  }

  /** Runs every `__gc` that is still to come, as closing a Lua state does. */
  close(): void {
    this.bridge.run(FINALIZE_ALL, [], { limits: this.bridge.limits }, this.converter);
  }

  /** Compiles input as an expression, or else as statements. Undefined if it is unfinished. */
  private loadInput(source: string): Closure | undefined {
    const errors: unknown[] = [];
    for (const attempt of [UNSEEN_RETURN + source, source]) {
      try {
        return this.load(attempt, "=stdin", this.locals);
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.some((error) => error instanceof LuaSyntaxError && /<eof>'?$/.test(error.message)))
      return undefined;
    throw errors[1];
  }

  private load(source: string, name: string, sharedLocals?: Map<string, Cell>): Closure {
    const { globals } = this;
    if (!isBinary(source))
      return instantiate(this.bridge.compile(source, name, 0, sharedLocals), globals);
    const loaded = undump(this.machine, source, name, globals);
    if (typeof loaded === "string") throw new LuaError(toText(loaded));
    return loaded;
  }

  /** Ctrl-C raises a Lua error, unless the caller handles it and passes a `signal`. */
  private async call(callee: Value, args: Value[], signal?: AbortSignal): Promise<Results> {
    const { bridge, machine } = this;
    const { onTaskError } = this.settings;
    if (process.env.MOONWALK_ALWAYS_COMPILE === "1" && machine.jit instanceof DormantJit)
      await machine.jit.wake(true);
    const interruption = new Interruption();
    const watch = signal ? undefined : new InterruptWatch(() => interruption.request());
    machine.host.willStall = () => watch?.standAside();
    machine.host.forgetSignals = () => watch?.forget();
    try {
      const limits = { ...bridge.limits, signal };
      const options = { limits, onTaskError, interruption };
      const results = await bridge.runAsync(callee, args, options, this.converter);
      await signalsHeard();
      if (interruption.take()) throw new LuaError("interrupted!");
      return results;
    } finally {
      watch?.stop();
    }
  }
}
