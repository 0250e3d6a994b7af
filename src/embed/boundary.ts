/** What the conversions, the handles and the host's functions need of each other. `Bridge` is it. */
import type { Machine } from "../interpreter/machine.js";
import type { RunOptions } from "../interpreter/run.js";
import type { Results, Value } from "../runtime/values.js";
import type { Identities } from "./identities.js";

export interface Boundary {
  readonly machine: Machine;
  readonly identities: Identities;
  /** The first of the results. */
  toHost(results: Results): unknown;
  toHostList(results: Results): unknown[];
  toLua(value: unknown): Value;
  toLuaList(values: readonly unknown[]): Value[];
  /** For a handle that is being made: the realm and limits of the run that it comes from. */
  inheritedOptions(): RunOptions;
  run(callee: Value, args: Value[], options: RunOptions): Results;
  runAsync(callee: Value, args: Value[], options: RunOptions): Promise<Results>;
}
