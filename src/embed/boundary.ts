/** What conversions, handles and host functions need from each other. `Bridge` implements it. */
import type { NativeCall } from "../interpreter/calling/native-call.js";
import type { Budget } from "../interpreter/control/budget.js";
import type { Machine } from "../interpreter/machine.js";
import type { Prototype } from "../interpreter/model/closure.js";
import type { ResultConverter, RunSettings } from "../interpreter/run.js";
import type { Results, Value } from "../runtime/values.js";
import type { Handover } from "./handover.js";
import type { Identities } from "./identities.js";

export interface Boundary {
  readonly machine: Machine;
  readonly identities: Identities;
  /** The handover of the running host function, if its arguments needed one. */
  handover: Handover | undefined;
  /** The handover of the host function whose result is being converted. */
  lastHandover: Handover | undefined;
  /** The call of the host function that is running. */
  hostCall: NativeCall | undefined;
  readonly classes:
    { valueOf(object: object): Value; nameOf(type: object): string | undefined } | undefined;
  /** Asks the option `modules`. */
  lookUpModule?: (name: string) => unknown;
  /** Whether the `json` option is on. */
  readonly isJson: boolean;
  /** Convert a call's first result, or all its results. */
  readonly first: ResultConverter<unknown>;
  readonly all: ResultConverter<unknown[]>;
  /** Converts a field or a global, which may be a function or a handle even in JSON mode. */
  readonly member: ResultConverter<unknown>;
  /** Convert a table to a handle, or to a deep copy whatever its metatable. */
  readonly reference: ResultConverter<unknown>;
  readonly content: ResultConverter<unknown>;
  /** As `content`, with objects in place of maps. */
  readonly contentForJson: ResultConverter<unknown>;
  converter<Result>(results: (results: Results) => Result): ResultConverter<Result>;
  openHandover(): Handover;
  /** Converts an argument of a host function. */
  toHost(value: Value): unknown;
  toHostList(values: Value[]): unknown[];
  /** As `toHost`, but a table is copied even if it has a metatable. */
  toHostContent(value: Value): unknown;
  toLua(value: unknown): Value;
  toLuaList(values: readonly unknown[]): Value[];
  /** The realm and limits that a new handle inherits from the current run. */
  inheritedOptions(): RunSettings;
  run<Result>(
    entry: EntryPoint,
    args: Value[],
    options: RunSettings,
    converter: ResultConverter<Result>,
    parent?: Budget,
  ): Result;
  runAsync<Result>(
    entry: EntryPoint,
    args: Value[],
    options: RunSettings,
    converter: ResultConverter<Result>,
    parent?: Budget,
  ): Promise<Result>;
}

/** What a call runs: a function, or a main chunk. */
export type EntryPoint = Value | Prototype;
