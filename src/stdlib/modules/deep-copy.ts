import type { NativeCall } from "../../interpreter/native-call.js";
import { Table } from "../../runtime/table.js";
import type { Value } from "../../runtime/values.js";
import { shallowCopy } from "../table/sequence.js";

/** Copies every table among the values, keeping cycles, sharing and metatables. */
export function deepCopy(call: NativeCall, root: Table): Table {
  const copies = new Map([[root, call.keep(shallowCopy(call, root))]]);
  const copyOf = (value: Value) => {
    if (!(value instanceof Table)) return value;
    if (!copies.has(value)) copies.set(value, shallowCopy(call, value));
    return copies.get(value);
  };
  for (const { array, values } of copies.values()) {
    for (const vector of [array, values])
      vector.forEach((value, index) => (vector[index] = copyOf(value)));
  }
  return copies.get(root)!;
}
