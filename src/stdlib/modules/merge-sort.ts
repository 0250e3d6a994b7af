/** A stable sort for the modules' own lists of keys. Unlike JavaScript's, it pays and may pause. */
import { Price, SUSPEND, type NativeCall, type Pausable } from "../native.js";

export function* mergeSort<Item>(
  call: NativeCall,
  items: Item[],
  precedes: (a: Item, b: Item) => boolean,
): Pausable<void> {
  for (let width = 1; width < items.length; width *= 2) {
    for (let middle = width; middle < items.length; middle += 2 * width) {
      if (call.pace(Price.comparison) === SUSPEND) yield;
      if (!precedes(items[middle], items[middle - 1])) continue;
      const front = items.slice(middle - width, middle);
      const end = Math.min(middle + width, items.length);
      for (let left = 0, right = middle, next = middle - width; left < width; next++) {
        const isFromRight = right < end && precedes(items[right], front[left]);
        items[next] = isFromRight ? items[right++] : front[left++];
        if (call.pace(Price.comparison) === SUSPEND) yield;
      }
    }
  }
}
