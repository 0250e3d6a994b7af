import type { NativeCall } from "../interpreter/calling/native-call.js";
import { compile, shortNameOf } from "../interpreter/compile.js";
import type { Budget, Limits } from "../interpreter/control/budget.js";
import { inRealm } from "../interpreter/control/realms.js";
import type { Machine } from "../interpreter/machine.js";
import type { Prototype } from "../interpreter/model/closure.js";
import { Halt, LimitExceeded, type Failure } from "../interpreter/model/failure.js";
import type { Cell } from "../interpreter/model/frame.js";
import type { Realm } from "../interpreter/model/realm.js";
import { Run, type ResultConverter, type RunSettings } from "../interpreter/run.js";
import { CompileError } from "../parser/compile-error.js";
import { Fault } from "../runtime/fault.js";
import { toText } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import { blankList, className, first, HeapObject, listOf } from "../runtime/values.js";
import type { Results, Value } from "../runtime/values.js";
import { JSON_NULL } from "../stdlib/json/null.js";
import type { Boundary, EntryPoint } from "./boundary.js";
import type { Classes } from "./classes.js";
import { limitError, LuaError, runtimeError, syntaxError } from "./errors.js";
import { handleOf } from "./handles.js";
import { Handover } from "./handover.js";
import { createHoldings } from "./holdings.js";
import { Identities } from "./identities.js";
import type { OptionChecker } from "./option-names.js";
import { toHost, toHostList, type Occasion } from "./to-host.js";
import { toLua } from "./to-lua.js";

class HostConverter<Result> implements ResultConverter<Result> {
  constructor(
    private readonly boundary: Boundary,
    readonly results: (results: Results) => Result,
  ) {}

  error(failure: Failure): Error {
    const { boundary } = this;
    return runtimeError(failure, toHost(boundary, failure.value, "result"), boundary.identities);
  }
}

/** Connects one machine to its host: it makes calls, and converts their values and errors. */
export class Bridge implements Boundary {
  readonly identities = new Identities();
  handover: Handover | undefined = undefined;
  lastHandover: Handover | undefined = undefined;
  hostCall: NativeCall | undefined = undefined;
  classes: Classes | undefined = undefined;
  readonly first: ResultConverter<unknown> = this.converter((results) =>
    Number.isInteger(results) ? results : toHost(this, first(results), this.occasion),
  );
  readonly all: ResultConverter<unknown[]> = this.converter((results) =>
    toHostList(this, listOf(results), this.occasion),
  );
  declare lookUpModule?: (name: string) => unknown;
  /** How to make an instance with the same libraries, and nothing of the host's. */
  twin!: [type: new (options: object) => object, options: object];
  private spareRun: Run | undefined = undefined;

  constructor(
    readonly machine: Machine,
    readonly limits: Limits,
    readonly isJson: boolean,
    readonly options: OptionChecker,
  ) {}

  get member(): ResultConverter<unknown> {
    return this.converter((results) => {
      const value = first(results);
      return toHost(this, value, value instanceof HeapObject ? "result" : this.occasion);
    });
  }

  get reference(): ResultConverter<unknown> {
    return this.converter((results) => {
      const value = first(results);
      if (value instanceof Table) return handleOf(this, value, true);
      if (value === undefined || value === JSON_NULL) return undefined;
      throw new Fault(`ref expected a table, got ${className(value)}`);
    });
  }

  get content(): ResultConverter<unknown> {
    return this.converter((results) =>
      toHost(this, first(results), this.isJson ? "json" : "content"),
    );
  }

  get contentForJson(): ResultConverter<unknown> {
    return this.converter((results) => toHost(this, first(results), "stringify"));
  }

  /** For `ref: true`. */
  withHandles(givesAll: boolean): ResultConverter<unknown> {
    const convert = (value: Value) =>
      value instanceof Table ? handleOf(this, value, true) : toHost(this, value, this.occasion);
    return this.converter((results) =>
      givesAll ? listOf(results).map(convert) : convert(first(results)),
    );
  }

  converter<Result>(results: (results: Results) => Result): ResultConverter<Result> {
    return new HostConverter(this, results);
  }

  private get occasion(): Occasion {
    return this.isJson === true ? "json" : "result";
  }

  openHandover(): Handover {
    return (this.handover ??= new Handover(this.identities, this.machine.run.budget.memoryBytes));
  }

  toHost(value: Value): unknown {
    return typeof value === "number" ? value : toHost(this, value, "argument");
  }

  toHostList(values: Value[]): unknown[] {
    return toHostList(this, values, "argument");
  }

  toHostContent(value: Value): unknown {
    return toHost(this, value, "schema");
  }

  toLua(value: unknown): Value {
    try {
      return toLua(this, value);
    } catch (thrown) {
      throw thrown instanceof Halt ? thrown : this.publicError(thrown);
    }
  }

  toLuaList(values: readonly unknown[]): Value[] {
    const list = values.length === 0 ? [] : blankList(values.length);
    for (let index = 0; index < list.length; index++) list[index] = this.toLua(values[index]);
    return list;
  }

  inheritedOptions(): RunSettings {
    const { realm, run } = this.machine;
    const lasting = realm.calls.limits ?? this.limits;
    const limits = run?.realm === realm ? run.options.limits : undefined;
    const surroundings = realm.calls.streams;
    return { realm, limits: { ...(limits ?? lasting), signal: lasting.signal }, surroundings };
  }

  /** Reads or changes a realm with no Lua code running, as `get` and `set` do. */
  inRealm<Result>(realm: Realm, action: () => Result): Result {
    try {
      return inRealm(this.machine, realm, action);
    } catch (thrown) {
      throw this.publicError(thrown);
    } finally {
      if (this.machine.run === undefined && realm.calls.haveFreshHandles)
        realm.state(createHoldings).release(this.machine, Infinity);
    }
  }

  /**
   * @param source in bytes
   * @param skipped as in `Lines`
   */
  compile(source: string, name: string, skipped = 0, sharedLocals?: Map<string, Cell>): Prototype {
    try {
      const prototype = compile(this.machine, source, name, { sharedLocals });
      prototype.chunk.lines.skipped = skipped;
      return prototype;
    } catch (thrown) {
      if (!(thrown instanceof CompileError)) throw this.publicError(thrown);
      thrown.lines.skipped = skipped;
      throw syntaxError(thrown, { name, shortName: shortNameOf(this.machine, name) });
    }
  }

  run<Result>(
    entry: EntryPoint,
    args: Value[],
    options: RunSettings,
    converter: ResultConverter<Result>,
    parent?: Budget,
  ): Result {
    const { machine, spareRun } = this;
    const isReused =
      spareRun?.options === options && machine.run === undefined && parent === undefined;
    const run = isReused ? spareRun : new Run(machine, options, parent);
    let result: Result;
    try {
      result = run.call(entry, args, converter);
    } catch (thrown) {
      this.spareRun = undefined;
      this.noteEnd(run);
      throw this.publicError(thrown, run.realm);
    }
    this.spareRun = run.isReusable ? run : undefined;
    this.noteEnd(run);
    return result;
  }

  async runAsync<Result>(
    entry: EntryPoint,
    args: Value[],
    options: RunSettings,
    converter: ResultConverter<Result>,
    parent?: Budget,
  ): Promise<Result> {
    const run = new Run(this.machine, options, parent);
    try {
      return (await run.callAsync(entry, args, converter))[0];
    } catch (thrown) {
      throw this.publicError(thrown, run.realm);
    } finally {
      this.noteEnd(run);
    }
  }

  noteEnd(run: Run): void {
    const { budget, realm } = run;
    // Handles from a nested call stay held until the outermost call ends.
    if (realm.calls.haveFreshHandles === true && budget.enclosing.length === 0)
      realm.state(createHoldings).release(this.machine, budget.memoryBytes);
    this.notePause(run);
  }

  notePause({ budget, realm }: Run): void {
    const { machine } = this;
    for (let each: Realm | undefined = realm; each !== undefined; each = each.parent)
      each.calls.lastSteps = budget.steps;
    if (machine.run === undefined) machine.host.flush?.();
  }

  /** @param realm that of the run which has thrown it */
  publicError(thrown: unknown, realm?: Realm): unknown {
    if (thrown instanceof LimitExceeded) return limitError(thrown, realm);
    return thrown instanceof Fault || thrown instanceof RangeError
      ? new LuaError(toText(thrown.message))
      : thrown;
  }
}

/** The key of a `Lua`'s bridge, for `moonwalk-lua/node` and its `Session`. No entry exports it. */
export const INTERNALS = Symbol("internals");
