import type { Machine } from "../../interpreter/machine.js";
import { NativeFunction } from "../../interpreter/native-function.js";
import type { Value } from "../../runtime/values.js";
import { inspect } from "./inspect.js";

/** What `require` finds last. Each is set up only when it is asked for. */
export const BUILTIN_MODULES: Record<string, (machine: Machine) => Value> = {
  inspect: () => new NativeFunction((call) => inspect(call, call.arg(1))),
};
