import type { Prototype } from "../interpreter/model/closure.js";
import type { Realm } from "../interpreter/model/realm.js";
import { levelsFrom } from "../interpreter/model/stack.js";
import type { ResultConverter, RunSettings } from "../interpreter/run.js";
import { fromText } from "../runtime/strings.js";
import { NO_VALUES } from "../runtime/values.js";
import type { Bridge } from "./bridge.js";
import { prototypeOf, prototypes, settingsOf, withPrelude } from "./call-options.js";
import type { PreparedCall } from "./call-options.js";
import { chunkNameOf } from "./diagnosis.js";
import { LuaError } from "./errors.js";
import { Job, type LuaJob } from "./job.js";
import { COMPILE_OPTIONS, EVAL_OPTIONS, RUN_OPTIONS } from "./option-names.js";
import { skippedIn, sourceBytes, type CompileOptions, type RunOptions } from "./options.js";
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
  /** Makes a job of it, which runs only when it is advanced. */
  start<Result = unknown>(options?: RunOptions): LuaJob<Result>;
}

/** A set of globals, and the ways to run code with them. `Lua` is one, and `lua.scope()` makes more. */
export type LuaScope = Scope;

const internals = new WeakMap<object, [Bridge, Realm]>();

/** What is behind an instance or a scope. Undefined for anything else. */
export const internalsOf = (scope: unknown) => internals.get(scope as object);

/** The package exports only this class's type, as `LuaScope`. */
export class Scope {
  readonly #bridge: Bridge;
  readonly #realm: Realm;
  /** The settings of every call without options. As one object, they let those calls reuse a `Run`. */
  readonly #usual: RunSettings;

  /** @internal */
  constructor(bridge: Bridge, realm: Realm) {
    this.#bridge = bridge;
    this.#realm = realm;
    const { limits = bridge.limits, streams } = realm.calls;
    this.#usual = { realm, limits, surroundings: streams };
    internals.set(this, [bridge, realm]);
  }

  /** Runs source and gives its first result. */
  eval<Result = unknown>(
    source: string | Uint8Array,
    options: RunOptions & CompileOptions = {},
  ): Result {
    return this.#run(this.#source(source, options), options, false) as Result;
  }

  /** Runs source and gives all its results. */
  evalAll<Results extends unknown[] = unknown[]>(
    source: string | Uint8Array,
    options: RunOptions & CompileOptions = {},
  ): Results {
    return this.#run(this.#source(source, options), options, true) as Results;
  }

  /**
   * As `eval`, but awaits promises and tasks, and gives the event loop a turn every few
   * milliseconds.
   */
  async evalAsync<Result = unknown>(
    source: string | Uint8Array,
    options: RunOptions & CompileOptions = {},
  ): Promise<Result> {
    return this.#runAsync(this.#source(source, options), options, false) as Promise<Result>;
  }

  /** As `evalAsync`, with all the results. */
  async evalAllAsync<Results extends unknown[] = unknown[]>(
    source: string | Uint8Array,
    options: RunOptions & CompileOptions = {},
  ): Promise<Results> {
    return this.#runAsync(this.#source(source, options), options, true) as Promise<Results>;
  }

  /** Parses source for running later. */
  compile(source: string | Uint8Array, options: CompileOptions = {}): LuaScript {
    this.#bridge.options.check(options, COMPILE_OPTIONS, "compile");
    // Compile in the realm, so that the memory counts for this scope and not for the next to run.
    const prototype = this.#bridge.inRealm(this.#realm, () => this.#compile(source, options));
    const checked = (given: RunOptions) => {
      this.#bridge.options.check(given, RUN_OPTIONS, "run");
      return given;
    };
    const script: LuaScript = {
      run: <Result>(given: RunOptions = {}) =>
        this.#run(prototype, checked(given), false) as Result,
      runAsync: async <Result>(given: RunOptions = {}) =>
        this.#runAsync(prototype, checked(given), false) as Promise<Result>,
      runAll: <Results>(given: RunOptions = {}) =>
        this.#run(prototype, checked(given), true) as Results,
      runAllAsync: async <Results>(given: RunOptions = {}) =>
        this.#runAsync(prototype, checked(given), true) as Promise<Results>,
      start: (given = {}) => new Job(this.#bridge, this.#prepare(prototype, checked(given), false)),
    };
    prototypes.set(script, prototype);
    return script;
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
      const { crossings } = bridge.identities;
      realm.setGlobal(globalName(name), bridge.toLua(value));
      (realm.given ??= new Map()).set(
        name,
        bridge.identities.crossings === crossings ? undefined : value,
      );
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

  /** Inside a host function, until its first `await`: the Lua code that called it. */
  get caller(): { chunk: string; line: number } | undefined {
    const call = this.#bridge.hostCall;
    // It may have been called through a library function, such as `pcall`.
    for (const { site } of levelsFrom(call, call?.machine.nativeSite))
      if (site.prototype) return { chunk: chunkNameOf(site.prototype.chunk), line: site.line };
    return undefined;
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
      skippedIn(source, bytes),
    );
  }

  #source(source: string | Uint8Array, options: RunOptions & CompileOptions): Prototype {
    this.#bridge.options.check(options, EVAL_OPTIONS, "eval");
    return this.#compile(source, options);
  }

  #run(prototype: Prototype, options: RunOptions, givesAll: boolean): unknown {
    const { entry, args, settings, converter } = this.#prepare(prototype, options, givesAll);
    return this.#bridge.run(entry, args, settings, converter);
  }

  #runAsync(prototype: Prototype, options: RunOptions, givesAll: boolean): Promise<unknown> {
    const { entry, args, settings, converter } = this.#prepare(prototype, options, givesAll);
    return this.#bridge.runAsync(entry, args, settings, converter);
  }

  #prepare(prototype: Prototype, options: RunOptions, givesAll: boolean): PreparedCall {
    const bridge = this.#bridge;
    const { args = NO_VALUES, prelude, scope = this, ref } = options;
    if (!Array.isArray(args)) throw new LuaError("'args' must be an array");
    if (scope !== this && internalsOf(scope)?.[0] !== bridge)
      throw new LuaError("'scope' must be what this instance's scope() gives");
    return {
      entry:
        prelude === undefined ? prototype : withPrelude(prototypeOf(bridge, prelude), prototype),
      args: bridge.toLuaList(args),
      settings: settingsOf(bridge, scope.#usual, options),
      converter: ref ? bridge.withHandles(givesAll) : givesAll ? bridge.all : bridge.first,
    };
  }
}

function globalName(name: string): string {
  if (typeof name === "string") return fromText(name);
  throw new LuaError("the name of a global must be a string");
}
