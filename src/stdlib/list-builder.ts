import { ELEMENT_BYTES } from "../runtime/allocation.js";
import { MAX_ARRAY_LENGTH } from "../runtime/table.js";
import type { Value } from "../runtime/values.js";
import type { NativeCall } from "./native.js";

/** Memory is asked for this many elements at a time. */
const GROWTH = 32;

/** Builds a list within V8's limit and the script's. The collector sees it until the call returns. */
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

/** Asks for the memory of a list of `length` elements, or of `added` more that make it that long. */
export function reserveList(call: NativeCall, length: number, added = length): void {
  call.reserve(ELEMENT_BYTES * added, length > MAX_ARRAY_LENGTH ? "table overflow" : undefined);
}
