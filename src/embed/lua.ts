import { Machine } from "../interpreter/machine.js";
import type { Prototype } from "../interpreter/model/closure.js";
import type { Exit, RunOptions as RunSettings } from "../interpreter/run.js";
import { fromText } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import type { Value } from "../runtime/values.js";
import { openLibraries } from "../stdlib/dialects/dialects.js";
import { findersOf } from "../stdlib/package/finders.js";
import { Bridge, INTERNALS } from "./bridge.js";
import { LuaError } from "./errors.js";
import { createHost } from "./host.js";
import { hostModules } from "./modules.js";
import {
  COMPILE_OPTIONS,
  EVAL_OPTIONS,
  INSTANCE_OPTIONS,
  OptionChecker,
  RUN_OPTIONS,
} from "./option-names.js";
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
  readonly #usual: RunSettings;

  readonly #options = new OptionChecker();

  /** @internal */
  static readonly optionNames: readonly string[] = INSTANCE_OPTIONS;

  constructor(options: LuaOptions = {}) {
    this.#options.check(options, new.target.optionNames, "new Lua");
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
    return this.#run(this.#source(source, options), options, this.#bridge.first) as Result;
  }

  /** Runs source and gives all its results. */
  evalAll<Results extends unknown[] = unknown[]>(
    source: string | Uint8Array,
    options: RunOptions & CompileOptions = {},
  ): Results {
    return this.#run(this.#source(source, options), options, this.#bridge.all) as Results;
  }

  /**
   * As `eval`, but awaits promises and tasks, and gives the event loop a turn every few
   * milliseconds.
   */
  async evalAsync<Result = unknown>(
    source: string | Uint8Array,
    options: RunOptions & CompileOptions = {},
  ): Promise<Result> {
    return this.#runAsync(
      this.#source(source, options),
      options,
      this.#bridge.first,
    ) as Promise<Result>;
  }

  /** As `evalAsync`, with all the results. */
  async evalAllAsync<Results extends unknown[] = unknown[]>(
    source: string | Uint8Array,
    options: RunOptions & CompileOptions = {},
  ): Promise<Results> {
    return this.#runAsync(
      this.#source(source, options),
      options,
      this.#bridge.all,
    ) as Promise<Results>;
  }

  /** Parses source for running later. */
  compile(source: string | Uint8Array, options: CompileOptions = {}): LuaScript {
    const { first } = this.#bridge;
    this.#options.check(options, COMPILE_OPTIONS, "compile");
    const prototype = this.#compile(source, options);
    const checked = (given: RunOptions) => {
      this.#options.check(given, RUN_OPTIONS, "run");
      return given;
    };
    return {
      run: <Result>(given: RunOptions = {}) =>
        this.#run(prototype, checked(given), first) as Result,
      runAsync: async <Result>(given: RunOptions = {}) =>
        this.#runAsync(prototype, checked(given), first) as Promise<Result>,
    };
  }

  /** Reads a global. */
  get<Result = unknown>(name: string): Result {
    const bridge = this.#bridge;
    const { ownRealm } = bridge.machine;
    return bridge.inRealm(ownRealm, () =>
      bridge.first.results(ownRealm.globals.get(fromText(name))),
    ) as Result;
  }

  /** Sets a global. */
  set(name: string, value: unknown): void {
    const bridge = this.#bridge;
    const { ownRealm } = bridge.machine;
    bridge.inRealm(ownRealm, () => {
      if (ownRealm.globals.frozen) throw new LuaError("the globals are frozen");
      ownRealm.globals.set(fromText(name), bridge.toLua(value));
    });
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

  #source(source: string | Uint8Array, options: RunOptions & CompileOptions): Prototype {
    this.#options.check(options, EVAL_OPTIONS, "eval");
    return this.#compile(source, options);
  }

  #run<Result>(prototype: Prototype, options: RunOptions, exit: Exit<Result>): Result {
    return this.#bridge.run(prototype, this.#arguments(options), this.#settings(options), exit);
  }

  #runAsync<Result>(
    prototype: Prototype,
    options: RunOptions,
    exit: Exit<Result>,
  ): Promise<Result> {
    return this.#bridge.runAsync(
      prototype,
      this.#arguments(options),
      this.#settings(options),
      exit,
    );
  }

  #arguments({ args = [] }: RunOptions): Value[] {
    if (!Array.isArray(args)) throw new LuaError("'args' must be an array");
    return this.#bridge.toLuaList(args);
  }

  #settings({ env, limits, signal }: RunOptions): RunSettings {
    if (!env && !limits && !signal) return this.#usual;
    const bridge = this.#bridge;
    const own =
      limits || signal ? checkedLimits({ ...limits, signal: signal ?? limits?.signal }) : undefined;
    return {
      realm: env ? this.#privateRealm(env) : bridge.machine.ownRealm,
      limits: own ? { ...bridge.limits, ...own } : bridge.limits,
    };
  }

  #privateRealm(env: Record<string, unknown>): PrivateRealm {
    const bridge = this.#bridge;
    const globals = bridge.identities.inLua.has(env) ? undefined : bridge.toLua(env);
    if (!(globals instanceof Table)) throw new LuaError("'env' must be a plain object");
    let hidden: string[] | undefined;
    for (const name in env)
      if (env[name] === null || env[name] === undefined) (hidden ??= []).push(fromText(name));
    return new PrivateRealm(bridge.machine.ownRealm, globals, hidden);
  }
}
