import type { Limits } from "../interpreter/control/budget.js";
import type { Prototype } from "../interpreter/model/closure.js";
import type { Realm } from "../interpreter/model/realm.js";
import type { ResultConverter, RunSettings } from "../interpreter/run.js";
import { fromText } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import type { Value } from "../runtime/values.js";
import type { Bridge } from "./bridge.js";
import { LuaError } from "./errors.js";
import { COMPILE_OPTIONS, EVAL_OPTIONS, RUN_OPTIONS } from "./option-names.js";
import { checkedLimits, sourceBytes, type CompileOptions, type RunOptions } from "./options.js";
import { PrivateRealm } from "./private-realm.js";
import type { LuaTable } from "./values.js";

/** A script that has been parsed once, and can be run any number of times. */
export interface LuaScript {
  /** Gives the first result. */
  run<Result = unknown>(options?: RunOptions): Result;
  /** As `run`, but awaits promises and tasks. */
  runAsync<Result = unknown>(options?: RunOptions): Promise<Result>;
  /** Gives all the results. */
  runAll<Results extends unknown[] = unknown[]>(options?: RunOptions): Results;
  /** As `runAsync`, with all the results. */
  runAllAsync<Results extends unknown[] = unknown[]>(options?: RunOptions): Promise<Results>;
}

/** A set of globals, and the ways to run code with them. `Lua` is one, and `lua.scope()` makes more. */
export type LuaScope = Scope;

/** The package exports only this class's type, as `LuaScope`. */
export class Scope {
  readonly #bridge: Bridge;
  readonly #realm: Realm;
  readonly #limits: Limits;
  /** The settings of every call without options. As one object, they let those calls reuse a `Run`. */
  readonly #usual: RunSettings;

  /** @internal */
  constructor(bridge: Bridge, realm: Realm) {
    this.#bridge = bridge;
    this.#realm = realm;
    this.#limits = realm.calls.limits ?? bridge.limits;
    this.#usual = { realm, limits: this.#limits };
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
    const { first, all } = this.#bridge;
    this.#bridge.options.check(options, COMPILE_OPTIONS, "compile");
    // Compile in the realm, so that the memory counts for this scope and not for the next to run.
    const prototype = this.#bridge.inRealm(this.#realm, () => this.#compile(source, options));
    const checked = (given: RunOptions) => {
      this.#bridge.options.check(given, RUN_OPTIONS, "run");
      return given;
    };
    return {
      run: <Result>(given: RunOptions = {}) =>
        this.#run(prototype, checked(given), first) as Result,
      runAsync: async <Result>(given: RunOptions = {}) =>
        this.#runAsync(prototype, checked(given), first) as Promise<Result>,
      runAll: <Results>(given: RunOptions = {}) =>
        this.#run(prototype, checked(given), all) as Results,
      runAllAsync: async <Results>(given: RunOptions = {}) =>
        this.#runAsync(prototype, checked(given), all) as Promise<Results>,
    };
  }

  /** Reads a global. A plain table is copied. */
  get<Result = unknown>(name: string): Result {
    return this.#read(name, this.#bridge.member) as Result;
  }

  /** A handle on the table in a global, or undefined if the global is nil. */
  ref(name: string): LuaTable | undefined {
    return this.#read(name, this.#bridge.reference) as LuaTable | undefined;
  }

  /** Sets a global. */
  set(name: string, value: unknown): void {
    const bridge = this.#bridge;
    const realm = this.#realm;
    bridge.inRealm(realm, () => {
      if (realm.globals.frozen) throw new LuaError("the globals are frozen");
      realm.setGlobal(globalName(name), bridge.toLua(value));
    });
  }

  /** The steps of the last call, and the bytes that are live now, which are measured when read. */
  get usage(): { readonly steps: number; readonly memoryBytes: number } {
    const { machine } = this.#bridge;
    const realm = this.#realm;
    return {
      steps: realm.calls.lastSteps,
      get memoryBytes() {
        return machine.run ? machine.memory.estimate : machine.collector.measureIdle(realm);
      },
    };
  }

  #read(name: string, converter: ResultConverter<unknown>): unknown {
    const realm = this.#realm;
    return this.#bridge.inRealm(realm, () => converter.results(realm.global(globalName(name))));
  }

  #compile(source: string | Uint8Array, { name }: CompileOptions): Prototype {
    const bytes = sourceBytes(source);
    return this.#bridge.compile(
      bytes,
      name === undefined ? bytes : fromText(/^[@=]/.test(name) ? name : `=${name}`),
    );
  }

  #source(source: string | Uint8Array, options: RunOptions & CompileOptions): Prototype {
    this.#bridge.options.check(options, EVAL_OPTIONS, "eval");
    return this.#compile(source, options);
  }

  #run<Result>(
    prototype: Prototype,
    options: RunOptions,
    converter: ResultConverter<Result>,
  ): Result {
    return this.#bridge.run(
      prototype,
      this.#arguments(options),
      this.#settings(options),
      converter,
    );
  }

  #runAsync<Result>(
    prototype: Prototype,
    options: RunOptions,
    converter: ResultConverter<Result>,
  ): Promise<Result> {
    return this.#bridge.runAsync(
      prototype,
      this.#arguments(options),
      this.#settings(options),
      converter,
    );
  }

  #arguments({ args = [] }: RunOptions): Value[] {
    if (!Array.isArray(args)) throw new LuaError("'args' must be an array");
    return this.#bridge.toLuaList(args);
  }

  #settings({ env, limits, signal }: RunOptions): RunSettings {
    if (!env && !limits && !signal) return this.#usual;
    const own =
      limits || signal ? checkedLimits({ ...limits, signal: signal ?? limits?.signal }) : undefined;
    return {
      realm: env ? this.#privateRealm(env) : this.#realm,
      limits: own ? { ...this.#limits, ...own } : this.#limits,
    };
  }

  #privateRealm(env: object): PrivateRealm {
    const bridge = this.#bridge;
    const globals = bridge.identities.inLua.has(env) ? undefined : bridge.toLua(env);
    if (!(globals instanceof Table)) throw new LuaError("'env' must be a plain object");
    const realm = new PrivateRealm(this.#realm, globals);
    for (const name in env) if (isAbsent(env[name as keyof object])) realm.hide(fromText(name));
    return realm;
  }
}

const isAbsent = (value: unknown) => value === null || value === undefined;

function globalName(name: string): string {
  if (typeof name === "string") return fromText(name);
  throw new LuaError("the name of a global must be a string");
}
