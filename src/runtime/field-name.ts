import type { Shape } from "./shape.js";
import { intern } from "./strings.js";

const CACHE_SIZE = 16;
const EMPTY_CACHE: number[] = Array.from({ length: 2 * CACHE_SIZE }, () => 0);

/** A constant string key that remembers its slot in the shapes that it has lately met. */
export class FieldName {
  readonly name: string;
  /**
   * Pairs of a shape's id and the answer for it. An absence is stored as the complement of the
   * shape's size, so that it lapses when an owned shape grows.
   */
  private cache = EMPTY_CACHE;

  constructor(name: string) {
    this.name = intern(name);
  }

  /** The slot in `shape`, or a negative number. */
  slotIn(shape: Shape): number {
    const entry = (shape.id & (CACHE_SIZE - 1)) << 1;
    const slot = this.cache[entry + 1];
    if (this.cache[entry] === shape.id && (slot >= 0 || ~slot === shape.keys.length)) return slot;
    return this.search(shape, entry);
  }

  private search(shape: Shape, entry: number): number {
    const slot = shape.slotOf(this.name);
    if (this.cache === EMPTY_CACHE) this.cache = EMPTY_CACHE.slice();
    this.cache[entry] = shape.id;
    this.cache[entry + 1] = slot >= 0 ? slot : ~shape.keys.length;
    return slot;
  }
}
