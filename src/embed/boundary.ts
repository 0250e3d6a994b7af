/** What the conversions, the handles and the host's functions need of each other. `Bridge` is it. */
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
  /** That of the host function which is running, if it has been given anything that counts. */
  handover: Handover | undefined;
  /** That of the one whose result is being converted. */
  lastHandover: Handover | undefined;
  readonly classes: { valueOf(object: object): Value } | undefined;
  /** Whether values convert as JSON has them. */
  readonly isJson: boolean;
  /** The ways for a call to end: with its first result, or with a list of all. */
  readonly first: ResultConverter<unknown>;
  readonly all: ResultConverter<unknown[]>;
  /** With what was read from a table or a global, which may be a function or a handle even where results are JSON. */
  readonly member: ResultConverter<unknown>;
  /** With a handle on a table, or with a deep copy of one, whatever its metatable. */
  readonly reference: ResultConverter<unknown>;
  readonly content: ResultConverter<unknown>;
  converter<Result>(results: (results: Results) => Result): ResultConverter<Result>;
  /** Makes `handover`, if there is none yet. */
  openHandover(): Handover;
  /** For the arguments of a host function. */
  toHost(value: Value): unknown;
  toHostList(values: Value[]): unknown[];
  toLua(value: unknown): Value;
  toLuaList(values: readonly unknown[]): Value[];
  /** For a handle that is being made: the realm and limits of the run that it comes from. */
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
