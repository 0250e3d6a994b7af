/** One mark of the heap: what is reachable, how large it is, and which weak entries are dead. */
import {
  BOXED_NUMBER_BYTES,
  ELEMENT_BYTES,
  ENTRY_BYTES,
  LONG_STRING,
  STRING_BYTES,
  TABLE_BYTES,
} from "../../runtime/allocation.js";
import { Price } from "../../runtime/prices.js";
import { MAX_HASHED_LENGTH } from "../../runtime/strings.js";
import { Table } from "../../runtime/table.js";
import { Traceable, type Tracer, type Value } from "../../runtime/values.js";
import type { Machine } from "../machine.js";
import { EVENTS } from "../model/events.js";

/** `work` counts visits, at `Price.value` each. The shifts and factors applied to it convert to visits. */
const VISITS_PER_OBJECT = 8;
const VISITS_PER_PAYMENT = 4096;
/** How many characters are compared of strings that are too long for V8 to hash. */
const SAMPLES = 64;

type Markable = Table | Traceable;

function isMarkable(held: unknown): held is Markable {
  return held instanceof Table || held instanceof Traceable;
}

/** Machines share their library functions, so mark numbers must be unique across machines. */
let lastMark = 0;

export class Marker implements Tracer {
  /** The size of all that has been reached so far. */
  bytes = 0;
  private work = 0;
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

  /**
   * @param made how many long strings of each length can exist
   * @param ceiling the mark stops at this many bytes
   */
  constructor(
    private readonly machine: Machine,
    private readonly made: Map<number, number>,
    private readonly ceiling: number,
  ) {}

  get isComplete(): boolean {
    return this.bytes <= this.ceiling;
  }

  count(bytes: number): void {
    this.bytes += bytes;
  }

  visit(held: unknown): void {
    if (++this.work >= VISITS_PER_PAYMENT) this.pay();
    if (typeof held === "string") {
      this.visitString(held);
    } else if (typeof held === "number") {
      if ((held | 0) !== held) this.bytes += BOXED_NUMBER_BYTES;
    } else if (held instanceof Table) {
      // Apart from the other kinds, of which there are too many for V8 to tell apart quickly.
      if (held.mark !== this.mark) this.pending.push(held);
      held.mark = this.mark;
    } else if (held instanceof Traceable) {
      if (held.mark !== this.mark) this.pending.push(held);
      held.mark = this.mark;
    } else if (Array.isArray(held)) {
      // A pointer for each item.
      this.bytes += 8 * held.length;
      if (this.isComplete) for (const item of held) this.visit(item);
    } else if (typeof held === "object") {
      this.bytes += 2 * BOXED_NUMBER_BYTES;
    }
  }

  overlookIfSmall(bytes: number, value: Value): boolean {
    this.drain();
    const before = this.bytes;
    this.visit(value);
    this.drain();
    if (this.bytes - before >= bytes) return false;
    this.bytes = before;
    return true;
  }

  private visitString(string: string): void {
    if (string.length < LONG_STRING) {
      if (string.length > 1) this.bytes += STRING_BYTES + string.length;
      return;
    }
    const { length } = string;
    let references = this.longStrings.get(length);
    if (references === undefined) this.longStrings.set(length, (references = []));
    if (references.push(string) <= this.knownCopies(length)) this.bytes += STRING_BYTES + length;
  }

  /**
   * JavaScript cannot tell one string with many references from many equal strings. But there are no
   * more copies of a length than were made, and no fewer than there are different contents.
   */
  private knownCopies(length: number): number {
    return this.made.get(length) || 1;
  }

  private pay(): void {
    this.machine.meter.payForUpkeep(Price.value * this.work);
    this.work = 0;
  }

  isDead(held: unknown): boolean {
    return isMarkable(held) && held.mark !== this.mark;
  }

  /** Follows everything visited so far, with a work list instead of recursion. */
  drain(): void {
    for (let object = this.pending.pop(); object && this.isComplete; object = this.pending.pop()) {
      this.work += VISITS_PER_OBJECT;
      if (this.work >= VISITS_PER_PAYMENT) this.pay();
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
    if (typeof mode === "string") {
      this.work += mode.length >> 5;
      return this.traceWeakTable(table, mode.includes("k"), mode.includes("v"));
    }
    for (let index = 0; index < array.length; index++) this.visit(array[index]);
    this.work += values.length >> 2;
    for (let slot = 0; slot < values.length; slot++) {
      if (values[slot] === undefined) continue;
      if (!shape.isShared) this.visit(shape.keys[slot]);
      this.visit(values[slot]);
    }
  }

  private traceWeakTable(table: Table, hasWeakKeys: boolean, hasWeakValues: boolean): void {
    if (hasWeakKeys) this.weakKeyed.push(table);
    if (hasWeakValues) this.weakValued.push(table);
    this.work += 4 * (table.array.length + table.values.length);
    const { hasEphemerons } = this.machine.dialect;
    const visitEntry = (key: Value, value: Value) => {
      if (value === undefined) return;
      if (hasWeakValues && isMarkable(value) && typeof key === "string")
        this.weaklyKept.push([key, value]);
      else if (!hasWeakKeys || !isMarkable(key)) this.visit(key);
      if (hasWeakValues && isMarkable(value)) return;
      if (!hasEphemerons || !isMarkable(key) || !this.isDead(key)) return this.visit(value);
      const others = this.waiting.get(key);
      if (others) others.push(value);
      else this.waiting.set(key, [value]);
    };
    table.array.forEach((value, index) => visitEntry(index + 1, value));
    table.values.forEach((value, slot) => visitEntry(table.shape.keys[slot], value));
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

  /** Counts the copies of long strings that `made` missed, and stores the new counts in it. */
  finish(): void {
    for (const [key, value] of this.weaklyKept) if (!this.isDead(value)) this.visit(key);
    const counts = [...this.longStrings].map(([length, references]) => {
      const known = Math.min(references.length, this.knownCopies(length));
      if (!this.isComplete) return [length, known];
      // Reading a rope flattens it, which frees its pieces.
      if (this.ceiling !== Infinity) for (const string of references) this.join(string);
      const copies = known < references.length ? Math.max(known, this.distinct(references)) : known;
      this.bytes += (copies - known) * (STRING_BYTES + length);
      return [length, copies];
    });
    this.made.clear();
    for (const [length, copies] of counts) this.made.set(length, copies);
    this.pay();
  }

  private join(string: string): void {
    this.work += this.machine.memory.takeRope(string.length) ? string.length >> 2 : 1;
    if (this.work >= VISITS_PER_PAYMENT) this.pay();
    string.charCodeAt(0);
  }

  private distinct(strings: string[]): number {
    const contents = new Set<string>();
    const isHashed = strings[0].length <= MAX_HASHED_LENGTH;
    for (const string of strings) {
      this.work += isHashed ? 8 + (string.length >> 6) : 2 * SAMPLES;
      if (this.work >= VISITS_PER_PAYMENT) this.pay();
      contents.add(isHashed ? string : sampleOf(string));
    }
    return contents.size;
  }
}

function sampleOf(string: string): string {
  let sample = string.slice(0, SAMPLES) + string.slice(-SAMPLES);
  const stride = Math.floor(string.length / SAMPLES);
  for (let index = stride; index < string.length; index += stride) sample += string[index];
  return sample;
}
