import type { Value } from "../../runtime/values.js";
import { NativeFunction, pausable, type Machine } from "../native.js";
import { createArrayModuleClass } from "./array-module.js";
import { createArrayClass } from "./array.js";
import { createDictionaryClass } from "./dictionary.js";
import { inspect } from "./inspect.js";
import { createSortedArrayClass } from "./sorted-array.js";

/** The collection modules and `inspect`, by name. */
export const BUILTIN_MODULES: Record<string, (machine: Machine) => Value> = {
  Array: ({ realm }) => realm.state(createArrayClass),
  "tablua.array": ({ realm }) => realm.state(createArrayClass),
  "array-module": createArrayModuleClass,
  SortedArray: createSortedArrayClass,
  Dictionary: ({ realm }) => realm.state(createDictionaryClass),
  "Dictionary++": ({ realm }) => realm.state(createDictionaryClass),
  inspect: () => new NativeFunction(pausable((call) => inspect(call, call.arg(1)))),
};
