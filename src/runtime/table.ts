/**
 * A table is two vectors. `array` holds the keys 1..n, and `values` holds everything else, in order
 * of insertion, at the slots that `shape` names. Either may have holes, which are `undefined`.
 *
 * What must stay true:
 * - No live key in `shape` is an integer from 1 to `array.length + 1`.
 * - Only adding a key moves anything. Removing one leaves a hole, so a traversal may clear fields.
 * - A change is made only to a table that `isWritable`, or after `prepareWrite`, which may replace
 *   its vectors.
 * - No entry lies before the cursor in `traversal`, which keeps draining a table with `next` linear.
 */
import { allocation, ELEMENT_BYTES, ENTRY_BYTES, TABLE_BYTES } from "./allocation.js";
import { borderBelow, isIndex, LuauSizing, MAX_TRACKED_ENTRIES, type Sizing } from "./border.js";
import { Fault } from "./fault.js";
import type { FieldName } from "./field-name.js";
import { toInteger } from "./numbers.js";
import { claim, running, toil, type Versioned } from "./running.js";
import { currentShapes, EMPTY_SHAPE, LIST_SHAPE, Shape, UNITS_PER_KEY } from "./shape.js";
import { Float, partOf, startOfList, Userdata, type Value } from "./values.js";

/** Past this, growing an array would end the process instead of throwing. */
export const MAX_ARRAY_LENGTH = 2 ** 26;
/** A `Map` holds 2^24 entries. */
const MAX_KEYS = 2 ** 24 - 1;

/** A cursor counts through `array` from 0, and then through `values` from here. */
const FIRST_SLOT = 2 ** 27;
/** The cursor after the last entry. */
export const END = -1;

/** Stands for an empty vector until there is something to hold. Never written to. */
export const NO_ELEMENTS: Value[] = [undefined].slice(1);

/** The owner of a frozen table. */
const FROZEN = -1;
/** Clearing elements has shortened the array, which a traversal may be in the middle of. */
const HAS_SHRUNK = 1;
/** Passing more holes than this is work of its own. */
const FREE_HOLES = 32;

export class Table implements Versioned {
  metatable: Table | undefined = undefined;
  owner = running.owner;
  /** The number of the last collection that reached it. */
  mark = 0;
  /** Twice the cursor before which there is no entry, plus `HAS_SHRUNK`. A field is a tenth of a table. */
  private traversal = 0;

  /** Adopts the vectors. `values` may be longer than the shape. */
  constructor(
    public array: Value[] = NO_ELEMENTS,
    public shape: Shape = EMPTY_SHAPE,
    public values: Value[] = NO_ELEMENTS,
  ) {
    allocation.bytes += TABLE_BYTES + ELEMENT_BYTES * (array.length + values.length);
  }

  /** A table with these fields, whose names are distinct. Adopts `values`. */
  static record(names: readonly string[], values: Value[]): Table {
    return new Table(NO_ELEMENTS, currentShapes().shapeOf(names) ?? new Shape([...names]), values);
  }

  /** A table whose `#` is that of one which was made with these sizes. Adopts `elements`. */
  static withRoomFor(sizing: Sizing, elements = NO_ELEMENTS): Table {
    const shape = new Shape([]);
    shape.sizing = sizing;
    return new Table(elements, shape);
  }

  /** A table with the properties of `fields`, whose names are ASCII. */
  static of(fields: Readonly<Record<string, Value>>): Table {
    return Table.record(Object.keys(fields), Object.values(fields));
  }

  /** A copy of the values, with their number as `n`. */
  static packed(values: Value[]): Table {
    const table = new Table(partOf(values, 0, values.length));
    table.setName("n", values.length);
    return table.noteConstructed(values.length, 1);
  }

  get typeName(): "table" {
    return "table";
  }

  get frozen(): boolean {
    return this.owner === FROZEN;
  }

  /** Whether it may be changed with no more ado. */
  get isWritable(): boolean {
    return this.owner === running.owner;
  }

  get(key: Value): Value {
    if (typeof key === "number") {
      if ((key | 0) === key && key > 0 && key <= this.array.length) return this.array[key - 1];
      if (this.shape.hasNumberKeys === false) return undefined;
    } else if (key instanceof Float) {
      const integer = toInteger(key);
      if (integer !== undefined) return this.get(integer);
    }
    const slot = this.shape.slotOf(key);
    return slot >= 0 ? this.values[slot] : undefined;
  }

  getField(name: FieldName): Value {
    const slot = name.slotIn(this.shape);
    return slot >= 0 ? this.values[slot] : undefined;
  }

  /** Throws a `Fault` for a bad key, or if the table is frozen or full. */
  set(key: Value, value: Value): void {
    if (this.owner !== running.owner) this.prepareWrite(false, value === undefined);
    if (typeof key === "number") {
      if ((key | 0) === key && key > 0 && key <= this.array.length + 1) {
        return this.setElement(key - 1, value);
      }
      if (key !== key) throw new Fault("table index is NaN", false);
    } else if (typeof key === "object") {
      const integer = key instanceof Float ? toInteger(key) : undefined;
      if (integer !== undefined) return this.set(integer, value);
      if (key instanceof Userdata && Number.isNaN(key.identity())) {
        throw new Fault("table index contains NaN", false);
      }
    } else if (key === undefined) {
      throw new Fault("table index is nil", false);
    }
    const slot = this.shape.slotOf(key);
    if (slot >= 0) this.setSlot(slot, value);
    else if (value !== undefined) this.addKey(key, value);
  }

  /**
   * As `set`, for a name written in source. Only those make shared shapes, so data cannot flood the
   * tree.
   */
  setName(name: string, value: Value, shapes = currentShapes()): void {
    const mayAdd = value !== undefined && this.isWritable;
    const successor = mayAdd ? shapes.successor(this.shape, name) : undefined;
    if (successor) this.extend(successor, value);
    else this.set(name, value);
  }

  /** @param positioned as for a `Fault` */
  prepareWrite(positioned = false, isClearing = false): void {
    if (this.frozen) throw new Fault("attempt to modify a readonly table", positioned);
    claim(this, isClearing);
  }

  freeze(): this {
    this.prepareWrite();
    this.owner = FROZEN;
    return this;
  }

  fork(): Table {
    const fork = this.copy();
    fork.metatable = this.metatable;
    fork.traversal = this.traversal & HAS_SHRUNK;
    return fork;
  }

  swapWith(other: Table): void {
    [this.array, other.array] = [other.array, this.array];
    [this.shape, other.shape] = [other.shape, this.shape];
    [this.values, other.values] = [other.values, this.values];
    [this.metatable, other.metatable] = [other.metatable, this.metatable];
    [this.owner, other.owner] = [other.owner, this.owner];
    [this.traversal, other.traversal] = [other.traversal, this.traversal];
  }

  /** For a slot of the present shape, in a writable table. */
  setSlot(slot: number, value: Value): void {
    if (value !== undefined) this.rewind();
    this.values[slot] = value;
    this.shape.sizing?.forgetBorder();
  }

  private setElement(index: number, value: Value): void {
    const { array } = this;
    if (value === undefined) {
      if (index === array.length) return;
      array[index] = undefined;
      if (index < array.length - 1) return;
      this.traversal |= HAS_SHRUNK;
      while (array.length > 0 && array[array.length - 1] === undefined) array.pop();
    } else if (index < array.length) {
      const isNew = array[index] === undefined;
      array[index] = value;
      this.rewind();
      if (isNew) this.trackSize(index + 1);
    } else {
      this.append(value);
    }
  }

  /** Sets the key `array.length + 1` to a value that is not nil, in a writable table. */
  append(value: Value): void {
    const { length } = this.array;
    if (length === 0) this.array = startOfList(value);
    else if ((length & (length - 1)) === 0 && length >= 1024) return this.appendAtDoubling(value);
    else if (this.array[length - 1] === undefined) this.appendAfterHole(value);
    else this.array.push(value);
    allocation.bytes += ELEMENT_BYTES;
    this.rewind();
    if (this.shape.hasNumberKeys === false) return;
    this.absorbFollowers();
    this.trackSize(length + 1);
  }

  /** A constructor such as `{ 1, nil }` leaves a hole at the end, so this index is out of order. */
  private appendAfterHole(value: Value): void {
    if (this.isSmall()) {
      this.ownShape().hasNumberKeys = true;
      this.noteScattered();
    }
    this.array.push(value);
  }

  private ownShape(): Shape {
    const { shape } = this;
    if (!shape.isShared) return shape;
    toil(UNITS_PER_KEY + shape.keys.length);
    return (this.shape = new Shape(shape.keys.slice()));
  }

  /** A queue leaves ever more holes behind its head. Once they dominate, it leaves the array. */
  private appendAtDoubling(value: Value): void {
    const { array } = this;
    if (array.length >= MAX_ARRAY_LENGTH) throw new Fault("table overflow", false);
    array.push(value);
    this.rewind();
    this.trackSize(array.length);
    if (array[0] !== undefined || countUsed(array) > array.length / 8)
      return this.absorbFollowers();
    this.array = NO_ELEMENTS;
    array.forEach((element, index) => this.set(index + 1, element));
  }

  /** Moves the keys that now continue the array into it. */
  private absorbFollowers(): void {
    while (this.shape.hasNumberKeys && this.array.length < MAX_ARRAY_LENGTH) {
      const value = this.takeFromShape(this.array.length + 1);
      if (value === undefined) return;
      this.array.push(value);
    }
  }

  private takeFromShape(key: number): Value {
    const slot = this.shape.slotOf(key);
    if (slot < 0) return undefined;
    const value = this.values[slot];
    this.values[slot] = undefined;
    this.shape.forget(slot);
    return value;
  }

  /** Moves to a shared shape that has one more name than the present one. */
  extend(successor: Shape, value: Value): void {
    this.storeNew(this.shape.keys.length, value);
    this.shape = successor;
    allocation.bytes += ELEMENT_BYTES;
  }

  private storeNew(slot: number, value: Value): void {
    const { values } = this;
    const _ = undefined;
    // V8 would add room for sixteen more at a `push`.
    if (slot < values.length) values[slot] = value;
    else if (slot === 0) this.values = [value, _, _, _];
    else if (slot === 4) this.values = [values[0], values[1], values[2], values[3], value, _, _, _];
    else values.push(value);
  }

  private addKey(key: Value, value: Value): void {
    if (this.shape.isShared) {
      const { shapes } = running.supervisor;
      const successor = typeof key === "string" ? shapes?.known(this.shape, key) : undefined;
      if (successor) return this.extend(successor, value);
    }
    const shape = this.ownShape();
    toil(UNITS_PER_KEY);
    if (shape.keys.length >= MAX_KEYS) throw new Fault("table overflow", false);
    if (isIndex(key)) this.noteScattered();
    shape.add(key === 0 ? 0 : key); // Luau has a -0
    this.storeNew(shape.keys.length - 1, value);
    allocation.bytes += ENTRY_BYTES;
    this.trackSize(key);
    if (shape.keys.length >= shape.reviewAt) this.review();
  }

  /** To be called before an index is added out of order. */
  private noteScattered(): void {
    const { array, shape } = this;
    if (shape.sizing?.isScattered) return;
    if (array.length > (shape.sizing?.arraySize ?? -1) && this.isSmall()) {
      const { Sizing } = running.supervisor.dialect;
      const fields = countUsed(this.values);
      const isWhole = countUsed(array) === array.length;
      if (isWhole) (shape.sizing ??= new Sizing(0, fields)).appendUpTo(array.length, fields);
      else shape.sizing = new Sizing(array.length, fields);
    }
    if (shape.sizing) shape.sizing.isScattered = true;
  }

  private isSmall(): boolean {
    return this.array.length + this.shape.keys.length <= MAX_TRACKED_ENTRIES;
  }

  private trackSize(newKey: Value): void {
    const { sizing } = this.shape;
    if (sizing === undefined || sizing.takeRoomFor(newKey)) return;
    if (this.isSmall()) sizing.resize(this);
    else this.shape.sizing = undefined;
  }

  /** For a constructor, which makes room for all its fields at once. */
  noteConstructed(positionalCount: number, keyedCount: number): this {
    const { Sizing } = running.supervisor.dialect;
    const hasHolesToFind = Sizing.findsInnerHoles && this.array.includes(undefined);
    if (this.shape.sizing === undefined && !hasHolesToFind) return this;
    const shape = this.ownShape();
    shape.sizing = new Sizing(positionalCount, keyedCount);
    shape.sizing.isScattered = shape.hasNumberKeys = true;
    return this;
  }

  /** Runs each time the keys have doubled, so its cost per key is constant. */
  private review(): void {
    if (this.shape.hasNumberKeys) this.growArrayTo(this.denseArrayLength());
    const { shape, values } = this;
    if (countUsed(values) <= shape.keys.length / 2) {
      this.shape = new Shape([]);
      this.shape.sizing = shape.sizing;
      this.shape.hasNumberKeys = shape.sizing?.isScattered === true;
      this.values = values.filter((value) => value !== undefined);
      shape.keys.forEach((key, slot) => values[slot] !== undefined && this.shape.add(key));
      this.rewind();
    }
    this.shape.reviewAt = 2 * this.shape.keys.length + 8;
  }

  /** The furthest that the array can grow and have a third of the new part in use. */
  private denseArrayLength(): number {
    const { length } = this.array;
    // Keys are counted in bands, each twice as far from the array's end as the one before.
    const counts = new Array<number>(32).fill(0);
    const highest = counts.slice();
    this.shape.keys.forEach((key, slot) => {
      if (typeof key !== "number" || !Number.isInteger(key) || this.values[slot] === undefined)
        return;
      if (key <= length || key > MAX_ARRAY_LENGTH) return;
      const band = 31 - Math.clz32(key - length);
      counts[band]++;
      highest[band] = Math.max(highest[band], key);
    });
    let best = length;
    for (let band = 0, total = 0; band < counts.length; band++) {
      total += counts[band];
      if (counts[band] > 0 && 3 * total >= highest[band] - length) best = highest[band];
    }
    return best;
  }

  private growArrayTo(length: number): void {
    if (length === this.array.length) return;
    if (this.array.length === 0) this.array = NO_ELEMENTS.slice();
    while (this.array.length < length) this.array.push(this.takeFromShape(this.array.length + 1));
    this.absorbFollowers();
    this.rewind();
  }

  /** `#` without metamethods. */
  length(): number {
    const { length } = this.array;
    const { sizing } = this.shape;
    if (sizing !== undefined && sizing.isScattered) return sizing.border(this);
    return length === 0 || this.array[length - 1] !== undefined
      ? length
      : borderBelow(this, length);
  }

  /** An entry may now lie before the cursor in `traversal`. */
  private rewind(): void {
    this.traversal &= HAS_SHRUNK;
  }

  /** The cursor of the first entry, or `END`. */
  firstCursor(): number {
    const cursor = this.seek(this.traversal >> 1);
    if (cursor !== END) this.traversal = (cursor << 1) | (this.traversal & HAS_SHRUNK);
    return cursor;
  }

  /** The first entry at or after `cursor`, or `END`. `seek(cursor + 1)` steps through the table. */
  seek(start: number): number {
    const { array, values } = this;
    if (start < array.length && array[start] !== undefined) return start;
    let index = start;
    while (index < array.length && array[index] === undefined) index++;
    if (index - start > FREE_HOLES) toil((index - start) / 4);
    if (index < array.length) return index;
    const firstSlot = start < FIRST_SLOT ? 0 : start - FIRST_SLOT;
    let slot = firstSlot;
    while (slot < values.length && values[slot] === undefined) slot++;
    if (slot - firstSlot > FREE_HOLES) toil((slot - firstSlot) / 4);
    return slot < values.length ? FIRST_SLOT + slot : END;
  }

  /** The cursor of the entry after `key`, or `END`. Undefined if the table never had the key. */
  cursorAfter(key: Value): number | undefined {
    if (key === undefined) return this.firstCursor();
    const normal = key instanceof Float ? (toInteger(key) ?? key) : key;
    if (isIndex(normal) && normal <= this.array.length) return this.seek(normal);
    const slot = this.shape.slotOf(normal);
    if (slot >= 0) return this.seek(FIRST_SLOT + slot + 1);
    return isIndex(normal) && this.traversal & HAS_SHRUNK ? this.seek(FIRST_SLOT) : undefined;
  }

  keyAt(cursor: number): Value {
    return cursor < FIRST_SLOT ? cursor + 1 : this.shape.keys[cursor - FIRST_SLOT];
  }

  valueAt(cursor: number): Value {
    return cursor < FIRST_SLOT ? this.array[cursor] : this.values[cursor - FIRST_SLOT];
  }

  /** Visits each entry in the order of `next`. */
  forEach(visit: (key: Value, value: Value) => void): void {
    toil(2 * (this.array.length + this.values.length));
    for (let cursor = this.seek(0); cursor !== END; cursor = this.seek(cursor + 1)) {
      visit(this.keyAt(cursor), this.valueAt(cursor));
    }
  }

  /** Whether it has been marked as a list, and has had no other kind of key since. */
  get isList(): boolean {
    return this.shape === LIST_SHAPE;
  }

  /** False, and nothing is marked, if it has keys other than 1..n. */
  markAsList(): boolean {
    if (this.isList) return true;
    if (!this.isSequence()) return false;
    this.prepareWrite();
    this.shape = LIST_SHAPE;
    this.values = NO_ELEMENTS;
    return true;
  }

  /** Whether its keys are exactly 1..n. */
  isSequence(): boolean {
    let count = 0;
    toil(this.array.length);
    for (let cursor = this.seek(0); cursor !== END; cursor = this.seek(cursor + 1)) {
      if (cursor !== count++) return false;
    }
    return true;
  }

  /**
   * To be called after rearranging `array` directly, which may not grow, nor shrink if there are
   * number keys.
   */
  noteRearranged(): void {
    this.rewind();
  }

  clear(): void {
    this.prepareWrite(false, true);
    this.array = NO_ELEMENTS;
    if (!this.isList) this.shape = EMPTY_SHAPE;
    this.values = NO_ELEMENTS;
    this.rewind();
  }

  /** As `clear`, but leaves it as `withRoomFor` makes one, for the elements that it had room for. */
  clearKeepingRoom(): void {
    const size = Math.max(this.array.length, this.shape.sizing?.arraySize ?? 0);
    this.clear();
    if (size > 0 && !this.isList) this.shape = Table.withRoomFor(new LuauSizing(size, 0)).shape;
  }

  /** A shallow copy, without the metatable and not frozen. */
  copy(): Table {
    let { shape } = this;
    toil(this.array.length + (shape.isShared ? 1 : UNITS_PER_KEY) * this.values.length);
    if (!shape.isShared) {
      shape = new Shape([]);
      for (const key of this.shape.keys) shape.add(key);
      shape.hasNumberKeys = this.shape.hasNumberKeys;
      shape.sizing = this.shape.sizing?.copy();
      allocation.bytes += ENTRY_BYTES * shape.keys.length;
    }
    return new Table(this.array.slice(), shape, this.values.slice());
  }
}

function countUsed(vector: Value[]): number {
  let count = 0;
  running.supervisor.toilInPassing(vector.length);
  for (const value of vector) if (value !== undefined) count++;
  return count;
}
