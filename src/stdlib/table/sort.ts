/**
 * Quicksort with a median-of-three pivot, which orders ties as Lua 5.4 does. It only ever swaps, so it
 * cannot lose an element.
 */
import { callUnyielding } from "../../interpreter/calling/callbacks.js";
import type { Value } from "../../runtime/values.js";
import { holds, lessThan } from "../metamethods.js";
import { Fault, Price, SUSPEND, type NativeCall, type Pausable, type Suspend } from "../native.js";

/** As in Lua 5.4, a range up to this long always takes its pivot from the centre. */
const LONG_RANGE = 100;
/** A split is bad if one side gets less than this share. */
const LOPSIDED = 1 / 128;

/** Calls a Lua comparator, which is not allowed to yield. */
export function ask(call: NativeCall, test: Value, a: Value, b: Value): boolean | Suspend {
  const outcome = callUnyielding(call, call.machine.nativeSite, test, [a, b], call.depth + 1);
  return outcome === SUSPEND ? SUSPEND : holds(outcome);
}

/** `less(a, b)`, or `a < b` if `less` is nil. */
export function precedes(call: NativeCall, less: Value, a: Value, b: Value): boolean | Suspend {
  return less === undefined ? lessThan(call, a, b) : ask(call, less, a, b);
}

function swap(items: Value[], i: number, j: number): void {
  const item = items[i];
  items[i] = items[j];
  items[j] = item;
}

/** A pseudo-random offset for the pivot, to break up a pattern that has caused a bad split. */
function scatter(low: number, high: number): number {
  if (high - low <= LONG_RANGE) return 0;
  // Fibonacci hashing. The offset keeps the pivot in the middle half of the range.
  const hash = Math.imul(low ^ (high << 7), 0x9e3779b1) >>> 8;
  return (hash % ((high - low) >> 1)) - ((high - low) >> 2);
}

/** Sorts in place. `SUSPEND` is null, so `precedes(…) ?? holds(yield)` yields only when suspended. */
export function* sortList(call: NativeCall, items: Value[], less: Value): Pausable<void> {
  const pending = [0, items.length - 1];
  let isLopsided = false;
  while (pending.length > 0) {
    const high = pending.pop()!;
    const low = pending.pop()!;
    if (low >= high) continue;
    if (call.pace(Price.comparison * (high - low)) === SUSPEND) yield;
    if (precedes(call, less, items[high], items[low]) ?? holds(yield)) swap(items, low, high);
    if (high - low === 1) continue;
    const middle = ((low + high) >> 1) + (isLopsided ? scatter(low, high) : 0);
    if (precedes(call, less, items[middle], items[low]) ?? holds(yield)) swap(items, middle, low);
    else if (precedes(call, less, items[high], items[middle]) ?? holds(yield))
      swap(items, middle, high);
    if (high - low === 2) continue;
    const pivot = items[middle];
    swap(items, middle, high - 1);
    let left = low;
    for (let right = high - 1; ; swap(items, left, right)) {
      while (precedes(call, less, items[++left], pivot) ?? holds(yield)) {
        if (left === high - 1) throw new Fault("invalid order function for sorting");
      }
      while (precedes(call, less, pivot, items[--right]) ?? holds(yield)) {
        if (right < left) throw new Fault("invalid order function for sorting");
      }
      if (right < left) break;
    }
    swap(items, high - 1, left);
    isLopsided ||= Math.min(left - low, high - left) < (high - low) * LOPSIDED;
    // The smaller side goes on top, to be sorted first, which keeps `pending` short.
    if (left - low < high - left) pending.push(left + 1, high, low, left - 1);
    else pending.push(low, left - 1, left + 1, high);
  }
}
