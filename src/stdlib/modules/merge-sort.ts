/** A stable sort for the modules' own lists of keys. Unlike JavaScript's, it pays and breathes. */
import type { Steps } from "../../interpreter/calling/callbacks.js";
import type { NativeCall } from "../../interpreter/calling/native-call.js";
import { SUSPEND } from "../../interpreter/control/suspension.js";
import { pace } from "../table/pacing.js";

const UNITS_PER_COMPARISON = 8;

export function* mergeSort<Item>(
  call: NativeCall,
  items: Item[],
  precedes: (a: Item, b: Item) => boolean,
): Steps<void> {
  let turn = 0;
  for (let width = 1; width < items.length; width *= 2) {
    for (let middle = width; middle < items.length; middle += 2 * width) {
      if (pace(call, turn++, UNITS_PER_COMPARISON) === SUSPEND) yield;
      if (!precedes(items[middle], items[middle - 1])) continue;
      const front = items.slice(middle - width, middle);
      const end = Math.min(middle + width, items.length);
      for (let left = 0, right = middle, next = middle - width; left < width; next++) {
        const isFromRight = right < end && precedes(items[right], front[left]);
        items[next] = isFromRight ? items[right++] : front[left++];
        if (pace(call, turn++, UNITS_PER_COMPARISON) === SUSPEND) yield;
      }
    }
  }
}
