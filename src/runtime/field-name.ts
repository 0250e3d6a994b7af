import type { Shape } from "./shape.js";
import { intern } from "./strings.js";

/** A power of two, since a shape's id is masked to pick the entry. */
const CACHE_SIZE = 16;
const EMPTY_CACHE: number[] = Array.from({ length: 2 * CACHE_SIZE }, () => 0);

/** A constant string key, with an inline cache of its slot in recent shapes. */
export class FieldName {
  readonly name: string;
  /** Pairs of a shape's id and the slot. */
  private cache = EMPTY_CACHE;

  constructor(name: string) {
    this.name = intern(name);
  }

  /** The slot in `shape`, or -1. */
  slotIn(shape: Shape): number {
    const entry = (shape.id & (CACHE_SIZE - 1)) << 1;
    return this.cache[entry] === shape.id ? this.cache[entry + 1] : this.search(shape, entry);
  }

  private search(shape: Shape, entry: number): number {
    const slot = shape.slotOf(this.name);
    if (this.cache === EMPTY_CACHE) this.cache = EMPTY_CACHE.slice();
    this.cache[entry] = shape.id;
    this.cache[entry + 1] = slot;
    if (slot < 0) shape.hasCachedAbsence = true;
    return slot;
  }
}
