import { ELEMENT_BYTES } from "../runtime/allocation.js";
import { MAX_ARRAY_LENGTH } from "../runtime/table.js";
import type { Value } from "../runtime/values.js";
import type { NativeCall } from "./native.js";

/** Memory is reserved for this many elements at a time. */
const GROWTH = 32;

/** Builds a list within V8's size limit and the memory limit, and shows it to the collector. */
export class ListBuilder<Item extends Value = Value> {
  readonly items: Item[];

  constructor(private readonly call: NativeCall) {
    this.items = call.keep([]);
  }

  add(item: Item): void {
    const { length } = this.items;
    if (length % GROWTH === 0) reserveList(this.call, length + GROWTH, GROWTH);
    this.items.push(item);
  }
}

/** Reserves memory for a list of `length` elements, of which `added` are new. */
export function reserveList(call: NativeCall, length: number, added = length): void {
  call.reserve(ELEMENT_BYTES * added, length > MAX_ARRAY_LENGTH ? "table overflow" : undefined);
}
