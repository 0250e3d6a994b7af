/**
 * Which border `#` gives when a table has several. The manual allows any, but programs depend on C
 * Lua's choice, which follows from the sizes of its table's two parts: an array of the largest power
 * of two that is over half full, and a hash part, both sized afresh when the hash is full.
 */
import { isIndex } from "./numbers.js";
import type { Table } from "./table.js";
import { forEachEntry } from "./traversal.js";
import type { Value } from "./values.js";

/** The least `n` for which `2^n` is at least `count`. */
function powerAbove(count: number): number {
  return 32 - Math.clz32(count - 1);
}

function hashSizeFor(count: number): number {
  return count === 0 ? 0 : 1 << powerAbove(count);
}

/** A border between `present`, which is 0 or has a value, and `absent`, which has none. */
function bisect(table: Table, present: number, absent: number): number {
  while (absent - present > 1) {
    const middle = Math.floor((present + absent) / 2);
    if (table.get(middle) === undefined) absent = middle;
    else present = middle;
  }
  return present;
}

/** A border of an array part that ends in a hole. */
export function borderBelow(table: Table, size: number): number {
  return size > 1 && table.get(size - 1) !== undefined ? size - 1 : bisect(table, 0, size);
}

export class Sizing {
  /** Whether `#` can stop at a hole in a list whose last element is there, such as `{ 1, nil, 3 }`. */
  static readonly findsInnerHoles: boolean = false;
  /** Whether an index was added out of order. If not, the table has only one border. */
  isScattered = false;
  hashRoom: number;
  /** The cached border, or -1 if a key has been added since. */
  known = -1;

  /** @param hashKeys how many keys the hash part starts with */
  constructor(
    public arraySize: number,
    hashKeys: number,
  ) {
    this.hashRoom = hashSizeFor(hashKeys) - hashKeys;
  }

  /** Catches up with a table that got `fields` other keys first, and then elements in order. */
  appendUpTo(length: number, fields: number): void {
    for (let count = this.arraySize + 1; count <= length; count++) {
      if (this.takeRoomFor(count)) continue;
      this.setArraySize(hashSizeFor(count));
      this.hashRoom = hashSizeFor(fields) - fields;
    }
  }

  /** False if the table must be resized for this new key. */
  takeRoomFor(key: Value): boolean {
    this.known = -1;
    return (isIndex(key) && key <= this.arraySize) || this.hashRoom-- > 0;
  }

  /** Call it after adding the key that did not fit. */
  resize(table: Table): void {
    const indicesByPower = new Array<number>(32).fill(0);
    let total = 0;
    forEachEntry(table, (key) => {
      total++;
      if (isIndex(key)) indicesByPower[powerAbove(key)]++;
    });
    let [size, inArray] = [0, 0];
    for (let power = 0, count = 0; this.isDenseEnough(total, 1 << power); power++) {
      count += indicesByPower[power];
      if (indicesByPower[power] > 0 && this.isDenseEnough(count, 1 << power))
        [size, inArray] = [1 << power, count];
    }
    this.setArraySize(size);
    inArray += this.stretch(table);
    this.hashRoom = hashSizeFor(total - inArray) - (total - inArray);
  }

  protected isDenseEnough(count: number, size: number): boolean {
    return 2 * count > size;
  }

  protected setArraySize(size: number): void {
    this.arraySize = size;
  }

  /** Gives how many more elements the array part takes in after a resize. */
  protected stretch(_table: Table): number {
    return 0;
  }

  protected borderBelow(table: Table, size: number): number {
    return borderBelow(table, size);
  }

  /** For when a key gets a value again. */
  forgetBorder(): void {
    this.known = -1;
  }

  border(table: Table): number {
    const { known } = this;
    if (known > 0 && table.get(known) !== undefined) return known;
    return (this.known = this.findBorder(table));
  }

  protected findBorder(table: Table): number {
    const size = this.arraySize;
    if (size > 0 && table.get(size) === undefined) return this.borderBelow(table, size);
    if (table.get(size + 1) === undefined) return size;
    let present = size || 1;
    while (present < 2 ** 52 && table.get(2 * present) !== undefined) present *= 2;
    return present < 2 ** 52 ? bisect(table, present, 2 * present) : this.firstBorder(table);
  }

  /** For a table whose keys were chosen to defeat the doubling. */
  private firstBorder(table: Table): number {
    let border = this.arraySize;
    while (table.get(border + 1) !== undefined) border++;
    return border;
  }

  copy(): Sizing {
    return Object.assign(Object.create(Object.getPrototypeOf(this)), this);
  }
}

/** How far from its hint Lua 5.5 looks for a border, before it bisects. */
const VICINITY = 4;

/** In Lua 5.5 an array part is at least a third full, and a border search starts where the last one ended. */
export class Lua55Sizing extends Sizing {
  static override readonly findsInnerHoles = true;
  hint = this.arraySize >> 1;

  protected override isDenseEnough(count: number, size: number): boolean {
    return 3 * count >= size;
  }

  protected override setArraySize(size: number): void {
    if (size !== this.arraySize) this.hint = size >> 1;
    this.arraySize = size;
  }

  override border(table: Table): number {
    const inside = this.arraySize > 0 ? this.borderNearHint(table) : undefined;
    this.hint = inside ?? this.arraySize;
    return inside ?? this.findBorder(table);
  }

  /** Undefined if no border is found inside the array part. */
  private borderNearHint(table: Table): number | undefined {
    const has = (index: number) => table.get(index) !== undefined;
    const start = this.hint || 1;
    if (!has(start)) {
      const lowest = Math.max(1, start - VICINITY);
      for (let index = start - 1; index >= lowest; index--) if (has(index)) return index;
      return bisect(table, 0, lowest);
    }
    const highest = Math.min(this.arraySize, start + VICINITY);
    for (let index = start + 1; index <= highest; index++) if (!has(index)) return index - 1;
    return has(this.arraySize) ? undefined : bisect(table, highest, this.arraySize);
  }
}

/** For Luau's `table.create`. In Luau the element after the array part is never in the hash part. */
export class LuauSizing extends Sizing {
  override takeRoomFor(key: Value): boolean {
    return super.takeRoomFor(key) && key !== this.arraySize + 1;
  }

  /** The array part absorbs the elements that follow it, and then grows by as much again. */
  protected override stretch(table: Table): number {
    const taken = this.takeFollowers(table);
    this.arraySize += taken;
    this.takeFollowers(table);
    return taken;
  }

  private takeFollowers(table: Table): number {
    const before = this.arraySize;
    while (table.get(this.arraySize + 1) !== undefined) this.arraySize++;
    return this.arraySize - before;
  }

  protected override borderBelow(table: Table, size: number): number {
    let skipped = 0;
    for (let rest = size; rest > 1; rest -= rest >> 1)
      if (table.get(skipped + (rest >> 1) + 1) !== undefined) skipped += rest >> 1;
    return table.get(skipped + 1) === undefined ? skipped : skipped + 1;
  }
}
