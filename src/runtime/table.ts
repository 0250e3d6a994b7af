/**
 * A table is two vectors. `array` holds the keys 1..n, and `values` holds everything else, in order
 * of insertion, at the slots that `shape` names. Either may have holes, which are `undefined`.
 *
 * What must stay true:
 * - No live key in `shape` is an integer from 1 to `array.length + 1`.
 * - Only adding a key moves anything. Removing one leaves a hole, so a traversal may clear fields.
 * - A change is made only to a table that `isWritable`, or after `prepareWrite`, which may replace
 *   its vectors.
 * - Whatever may add an entry before the cursor in `traversal` calls `rewind`.
 */
import { allocation, ELEMENT_BYTES, ENTRY_BYTES, TABLE_BYTES } from "./allocation.js";
import { borderBelow } from "./border.js";
import { Fault } from "./fault.js";
import type { FieldName } from "./field-name.js";
import { isIndex, toInteger } from "./numbers.js";
import { pay, payForUpkeep, Price } from "./prices.js";
import { claim, running, type Versioned } from "./running.js";
import { currentShapes, EMPTY_SHAPE, LIST_SHAPE, Shape } from "./shape.js";
import { forkOf, swapContent } from "./table-copies.js";
import { isTracked, noteConstructed, noteScattered, trackSize } from "./table-sizes.js";
import { HAS_SHRUNK, isSequence } from "./traversal.js";
import { Float, partOf, startOfList, Userdata, type Value } from "./values.js";

/** Past this, growing an array would end the process instead of throwing. */
export const MAX_ARRAY_LENGTH = 2 ** 26;
/** A `Map` holds 2^24 entries. */
const MAX_KEYS = 2 ** 24 - 1;

/** The shared empty vector. Never written to. */
export const NO_ELEMENTS: Value[] = [undefined].slice(1);

const FROZEN = -1;
/** A shorter array is never checked for being a queue that is mostly holes. */
const MIN_QUEUE_LENGTH = 1024;

export class Table implements Versioned {
  metatable: Table | undefined = undefined;
  owner = running.owner;
  /** The number of the last collection that reached the table. */
  mark = 0;
  /** Where a traversal starts, and the flag `HAS_SHRUNK`. See `traversal.ts`. */
  traversal = 0;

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

  /** A table with the properties of `fields`, whose names are ASCII. */
  static of(fields: Readonly<Record<string, Value>>): Table {
    return Table.record(Object.keys(fields), Object.values(fields));
  }

  /** A copy of the values, with their number as `n`. */
  static packed(values: Value[]): Table {
    const table = new Table(partOf(values, 0, values.length));
    table.setName("n", values.length);
    return noteConstructed(table, values.length, 1);
  }

  get typeName(): "table" {
    return "table";
  }

  get frozen(): boolean {
    return this.owner === FROZEN;
  }

  /** Whether it may be changed without `prepareWrite`. */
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

  /** As `set`, for a name in source. Only those create shared shapes, so data cannot flood the tree. */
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
    return forkOf(this);
  }

  swapWith(other: Table): void {
    swapContent(this, other);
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
      if (isNew) trackSize(this, index + 1);
    } else {
      this.append(value);
    }
  }

  /** Sets the key `array.length + 1` to a value that is not nil, in a writable table. */
  append(value: Value): void {
    const { length } = this.array;
    if (length === 0) this.array = startOfList(value);
    else if ((length & (length - 1)) === 0 && length >= MIN_QUEUE_LENGTH)
      return this.appendAtDoubling(value);
    else if (this.array[length - 1] === undefined) this.appendAfterHole(value);
    else this.array.push(value);
    allocation.bytes += ELEMENT_BYTES;
    this.rewind();
    if (this.shape.hasNumberKeys === false) return;
    this.absorbFollowers();
    trackSize(this, length + 1);
  }

  /** A constructor such as `{ 1, nil }` leaves a hole at the end, so the next index counts as out of order. */
  private appendAfterHole(value: Value): void {
    if (isTracked(this)) {
      this.ownShape().hasNumberKeys = true;
      noteScattered(this);
    }
    this.array.push(value);
  }

  ownShape(): Shape {
    const { shape } = this;
    if (!shape.isShared) return shape;
    pay(Price.key + shape.keys.length);
    return (this.shape = new Shape(shape.keys.slice()));
  }

  /** A queue leaves ever more holes behind its head. Once they are 7 in 8, its elements move to `values`. */
  private appendAtDoubling(value: Value): void {
    const { array } = this;
    if (array.length >= MAX_ARRAY_LENGTH) throw new Fault("table overflow", false);
    array.push(value);
    this.rewind();
    trackSize(this, array.length);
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
    pay(Price.key);
    if (shape.keys.length >= MAX_KEYS) throw new Fault("table overflow", false);
    if (isIndex(key)) noteScattered(this);
    shape.add(key === 0 ? 0 : key); // Luau has a -0
    this.storeNew(shape.keys.length - 1, value);
    allocation.bytes += ENTRY_BYTES;
    trackSize(this, key);
    if (shape.keys.length >= shape.reviewAt) this.review();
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
    // The 8 spares small tables frequent reviews.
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

  /**
   * Makes the next traversal start from the beginning. Code that rearranges `array` directly must call it.
   * Such code may not grow the array, nor shrink it if there are number keys.
   */
  rewind(): void {
    this.traversal &= HAS_SHRUNK;
  }

  /** Whether the table was marked as a list, and has had only list keys since. */
  get isList(): boolean {
    return this.shape === LIST_SHAPE;
  }

  /** Fails, giving false, if the table has keys other than 1..n. */
  markAsList(): boolean {
    if (this.isList) return true;
    if (!isSequence(this)) return false;
    this.prepareWrite();
    this.shape = LIST_SHAPE;
    this.values = NO_ELEMENTS;
    return true;
  }

  clear(): void {
    this.prepareWrite(false, true);
    this.array = NO_ELEMENTS;
    if (!this.isList) this.shape = EMPTY_SHAPE;
    this.values = NO_ELEMENTS;
    this.rewind();
  }
}

export function countUsed(vector: Value[]): number {
  let count = 0;
  payForUpkeep(Price.glance * vector.length);
  for (const value of vector) if (value !== undefined) count++;
  return count;
}
