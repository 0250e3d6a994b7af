import type { Machine } from "../../interpreter/machine.js";
import { NativeFunction } from "../../interpreter/native-function.js";
import type { Value } from "../../runtime/values.js";
import { createArrayClass } from "./array.js";
import { createDictionaryClass } from "./dictionary.js";
import { inspect } from "./inspect.js";
import { createSortedArrayClass } from "./sorted-array.js";

const createArray = () => createArrayClass(false);

/** What `require` finds last. Each is set up only when it is asked for. */
export const BUILTIN_MODULES: Record<string, (machine: Machine) => Value> = {
  Array: ({ realm }) => realm.state(createArray),
  "tablua.array": ({ realm }) => realm.state(createArray),
  "array-module": () => createArrayClass(true),
  SortedArray: createSortedArrayClass,
  Dictionary: createDictionaryClass,
  inspect: () => new NativeFunction((call) => inspect(call, call.arg(1))),
};
