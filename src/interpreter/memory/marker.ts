/** One mark of the heap: what is reachable, how large it is, and which weak entries are dead. */
import {
  BOXED_NUMBER_BYTES,
  ELEMENT_BYTES,
  ENTRY_BYTES,
  LONG_STRING,
  STRING_BYTES,
  TABLE_BYTES,
} from "../../runtime/allocation.js";
import { Table } from "../../runtime/table.js";
import { Traceable, type Tracer, type Value } from "../../runtime/values.js";
import { EVENTS } from "../model/events.js";

type Markable = Table | Traceable;

function isMarkable(held: unknown): held is Markable {
  return held instanceof Table || held instanceof Traceable;
}

/** Machines share their library functions, so the numbers of marks must differ between them too. */
let lastMark = 0;

export class Marker implements Tracer {
  private bytes = 0;
  private readonly mark = (lastMark = (lastMark % 2 ** 30) + 1);
  private readonly pending: Markable[] = [];
  /** The values of ephemerons, by the key that has not been reached yet. */
  private readonly waiting = new Map<Markable, Value[]>();
  private readonly weakValued: Table[] = [];
  private readonly weakKeyed: Table[] = [];
  /** String keys that last only as long as their weak values. */
  private readonly weaklyKept: [string, Value][] = [];
  /** The references to long strings, by length. */
  private readonly longStrings = new Map<number, string[]>();

  count(bytes: number): void {
    this.bytes += bytes;
  }

  visit(held: unknown): void {
    if (typeof held === "string") {
      this.visitString(held);
    } else if (typeof held === "number") {
      if ((held | 0) !== held) this.bytes += BOXED_NUMBER_BYTES;
    } else if (isMarkable(held)) {
      if (held.mark === this.mark) return;
      held.mark = this.mark;
      this.pending.push(held);
    } else if (Array.isArray(held)) {
      this.bytes += 8 * held.length;
      for (const item of held) this.visit(item);
    } else if (typeof held === "object") {
      this.bytes += 2 * BOXED_NUMBER_BYTES;
    }
  }

  private visitString(string: string): void {
    if (string.length < LONG_STRING) {
      if (string.length > 1) this.bytes += STRING_BYTES + string.length;
      return;
    }
    const references = this.longStrings.get(string.length);
    if (references) references.push(string);
    else this.longStrings.set(string.length, [string]);
  }

  isDead(held: unknown): boolean {
    return isMarkable(held) && held.mark !== this.mark;
  }

  /** Follows everything visited so far, with a list of its own so that depth is no problem. */
  drain(): void {
    for (let object = this.pending.pop(); object; object = this.pending.pop()) {
      if (this.waiting.size > 0) this.visit(this.waiting.get(object));
      if (object instanceof Table) this.traceTable(object);
      else object.trace(this);
    }
  }

  private traceTable(table: Table): void {
    const { array, values, shape, metatable } = table;
    const entryBytes = shape.isShared ? ELEMENT_BYTES : ENTRY_BYTES;
    this.bytes += TABLE_BYTES + ELEMENT_BYTES * array.length + entryBytes * shape.keys.length;
    this.visit(metatable);
    const mode = metatable?.getField(EVENTS.mode);
    if (typeof mode === "string")
      return this.traceWeakTable(table, mode.includes("k"), mode.includes("v"));
    for (const element of array) this.visit(element);
    for (let slot = 0; slot < values.length; slot++) {
      if (values[slot] === undefined) continue;
      if (!shape.isShared) this.visit(shape.keys[slot]);
      this.visit(values[slot]);
    }
  }

  private traceWeakTable(table: Table, hasWeakKeys: boolean, hasWeakValues: boolean): void {
    if (hasWeakKeys) this.weakKeyed.push(table);
    if (hasWeakValues) this.weakValued.push(table);
    table.forEach((key, value) => {
      if (hasWeakValues && isMarkable(value) && typeof key === "string")
        this.weaklyKept.push([key, value]);
      else if (!hasWeakKeys || !isMarkable(key)) this.visit(key);
      if (hasWeakValues && isMarkable(value)) return;
      if (!isMarkable(key) || !this.isDead(key)) return this.visit(value);
      const others = this.waiting.get(key);
      if (others) others.push(value);
      else this.waiting.set(key, [value]);
    });
  }

  get sawWeakTables(): boolean {
    return this.weakKeyed.length + this.weakValued.length > 0;
  }

  clearWeakValues(): void {
    for (const { array, values } of this.weakValued) {
      for (const vector of [array, values]) {
        vector.forEach((value, index) => this.isDead(value) && (vector[index] = undefined));
      }
    }
  }

  clearWeakKeys(): void {
    for (const { shape, values } of this.weakKeyed) {
      shape.keys.forEach((key, slot) => {
        if (!this.isDead(key)) return;
        values[slot] = undefined;
        shape.forget(slot);
      });
    }
  }

  /**
   * The size of all that was reached. JavaScript cannot tell one string with many references from
   * many equal strings. But there are no more copies of a length than were made, and no fewer than
   * there are different contents.
   *
   * @param made how many long strings of each length can exist; replaced by how many do
   */
  measure(made: Map<number, number>, limit: number): number {
    for (const [key, value] of this.weaklyKept) if (!this.isDead(value)) this.visit(key);
    const bounds = new Map(made);
    made.clear();
    let { bytes } = this;
    for (const [length, references] of this.longStrings) {
      let copies = Math.max(1, Math.min(references.length, bounds.get(length) ?? 0));
      if (bytes + copies * length <= limit) {
        // Reading a string flattens it, which frees the pieces that `..` had made it of.
        if (limit !== Infinity) for (const string of references) string.charCodeAt(0);
        if (copies < references.length) copies = Math.max(copies, new Set(references).size);
      }
      made.set(length, copies);
      bytes += copies * (STRING_BYTES + length);
    }
    return bytes;
  }
}
