import { instantiate } from "../interpreter/compile.js";
import { Machine } from "../interpreter/machine.js";
import type { Prototype } from "../interpreter/model/closure.js";
import { fromText } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import { openLibraries } from "../stdlib/dialects/dialects.js";
import { findersOf } from "../stdlib/package/finders.js";
import { Bridge, INTERNALS } from "./bridge.js";
import { LuaError } from "./errors.js";
import { createHost } from "./host.js";
import { hostModules } from "./modules.js";
import {
  checkedDialect,
  checkedLibraries,
  checkedLimits,
  sourceBytes,
  type CompileOptions,
  type LuaOptions,
  type RunOptions,
} from "./options.js";
import { PrivateRealm } from "./private-realm.js";

/** A script that has been parsed once, and can be run any number of times. */
export interface LuaScript {
  /** Gives the first result. */
  run<Result = unknown>(options?: RunOptions): Result;
  /** The same, awaiting promises and tasks. */
  runAsync<Result = unknown>(options?: RunOptions): Promise<Result>;
}

/** A Lua state. It has nothing to set up and nothing to dispose of. */
export class Lua {
  readonly #bridge: Bridge;
  /** One object for all the calls that change nothing, so that they can share a run. */
  readonly #usual: Parameters<Bridge["run"]>[2];

  constructor(options: LuaOptions = {}) {
    const machine = new Machine(
      checkedDialect(options.dialect),
      createHost(options.stdout, options.stderr),
    );
    const bridge = (this.#bridge = new Bridge(machine, checkedLimits(options.limits)));
    this.#usual = { realm: machine.ownRealm, limits: bridge.limits };
    openLibraries(machine, checkedLibraries(options.libraries));
    if (options.modules) findersOf(machine).push(hostModules(bridge, options.modules));
    for (const [name, value] of Object.entries(options.globals ?? {})) this.set(name, value);
  }

  /** @internal */
  get [INTERNALS](): Bridge {
    return this.#bridge;
  }

  /** Runs source and gives its first result. */
  eval<Result = unknown>(
    source: string | Uint8Array,
    options: RunOptions & CompileOptions = {},
  ): Result {
    return this.compile(source, options).run(options);
  }

  /** Runs source and gives all its results. */
  evalAll<Results extends unknown[] = unknown[]>(
    source: string | Uint8Array,
    options: RunOptions & CompileOptions = {},
  ): Results {
    return this.#bridge.toHostList(
      this.#bridge.run(...this.#prepare(this.#compile(source, options), options)),
    ) as Results;
  }

  /**
   * As `eval`, but awaits promises and tasks, and gives the event loop a turn every few
   * milliseconds.
   */
  async evalAsync<Result = unknown>(
    source: string | Uint8Array,
    options: RunOptions & CompileOptions = {},
  ): Promise<Result> {
    return this.compile(source, options).runAsync(options);
  }

  /** As `evalAsync`, with all the results. */
  async evalAllAsync<Results extends unknown[] = unknown[]>(
    source: string | Uint8Array,
    options: RunOptions & CompileOptions = {},
  ): Promise<Results> {
    return this.#bridge.toHostList(
      await this.#bridge.runAsync(...this.#prepare(this.#compile(source, options), options)),
    ) as Results;
  }

  /** Parses source for running later. */
  compile(source: string | Uint8Array, options: CompileOptions = {}): LuaScript {
    const bridge = this.#bridge;
    const prototype = this.#compile(source, options);
    return {
      run: <Result>(given: RunOptions = {}) =>
        bridge.toHost(bridge.run(...this.#prepare(prototype, given))) as Result,
      runAsync: async <Result>(given: RunOptions = {}) =>
        bridge.toHost(await bridge.runAsync(...this.#prepare(prototype, given))) as Result,
    };
  }

  /** Reads a global. */
  get<Result = unknown>(name: string): Result {
    const bridge = this.#bridge;
    bridge.forgetLastRun();
    return bridge.toHost(bridge.machine.ownRealm.globals.get(fromText(name))) as Result;
  }

  /** Sets a global. */
  set(name: string, value: unknown): void {
    const { globals } = this.#bridge.machine.ownRealm;
    if (globals.frozen) throw new LuaError("the globals are frozen");
    globals.set(fromText(name), this.#bridge.toLua(value));
  }

  /** The steps of the last call, and the bytes that are live now, which are measured when read. */
  get usage(): { readonly steps: number; readonly memoryBytes: number } {
    const { lastSteps, machine } = this.#bridge;
    return {
      steps: lastSteps,
      get memoryBytes() {
        return machine.run ? machine.memory.estimate : machine.collector.measure();
      },
    };
  }

  #compile(source: string | Uint8Array, { name }: CompileOptions): Prototype {
    const bytes = sourceBytes(source);
    return this.#bridge.compile(
      bytes,
      name === undefined ? bytes : fromText(/^[@=]/.test(name) ? name : `=${name}`),
    );
  }

  #prepare(
    prototype: Prototype,
    { args = [], env, limits, signal }: RunOptions,
  ): Parameters<Bridge["run"]> {
    const bridge = this.#bridge;
    const { ownRealm } = bridge.machine;
    const globals = env ? bridge.toLua(env) : ownRealm.globals;
    if (!(globals instanceof Table) || (env && globals.metatable) || !Array.isArray(args)) {
      throw new LuaError("'env' must be a plain object, and 'args' an array");
    }
    const script = instantiate(prototype, globals);
    if (!env && !limits && !signal) return [script, bridge.toLuaList(args), this.#usual];
    const realm = env ? new PrivateRealm(ownRealm, globals) : ownRealm;
    const own =
      limits || signal ? checkedLimits({ ...limits, signal: signal ?? limits?.signal }) : undefined;
    return [
      script,
      bridge.toLuaList(args),
      { realm, limits: own ? { ...bridge.limits, ...own } : bridge.limits },
    ];
  }
}
