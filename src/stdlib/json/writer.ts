/**
 * Lua values to JSON text. An explicit stack keeps deep nesting from overflowing JavaScript's. Other code
 * may change a table between two portions, so each entry is checked as it is written.
 */
import type { Dialect } from "../../interpreter/model/dialect.js";
import { isPlainInteger } from "../../runtime/numbers.js";
import { joinUp } from "../../runtime/strings.js";
import { Table } from "../../runtime/table.js";
import { END, keyAt, seek, valueAt } from "../../runtime/traversal.js";
import { isNumber, type LuaNumber, type Value } from "../../runtime/values.js";
import { Fault, pay, Price, type NativeCall, type Outcome } from "../native.js";
import { untilDone } from "../portions.js";
import * as Byte from "./characters.js";
import { PORTION_BYTES } from "./characters.js";
import { addEscaped, type EscapeSettings } from "./escapes.js";
import { JSON_NULL } from "./null.js";
import { Output } from "./output.js";

export interface WriteProblem {
  kind: "value" | "key" | "hole" | "cycle" | "depth";
  culprit: Value;
  /** The keys that lead to the value, or to the table that has the key. */
  path: Value[];
}

export interface WriteSettings extends EscapeSettings {
  maxDepth: number;
  /** Whether an empty table that is marked as a list is `[]`. */
  marksLists: boolean;
  /** Whether to write as an array a table with `count` positive integer keys, and holes among them. */
  isSparseArray(count: number, highest: number): boolean;
  /** Whether a hole in an array is `null`. */
  fillsHoles: boolean;
  /** Whether an object's key may be a number, which is written as a string. */
  allowsNumberKeys: boolean;
  /** Undefined if the number cannot be written. */
  formatNumber(number: LuaNumber, dialect: Dialect): string | undefined;
  describe(problem: WriteProblem, dialect: Dialect): string;
}

interface Level {
  /** The array's length, or `OBJECT`. */
  length: number;
  /** The next element's index from 0, or where to seek the next field. */
  cursor: number;
  /** The key of the current entry. */
  key: Value;
}

const OBJECT = -1;

export function writeJson(call: NativeCall, value: Value, settings: WriteSettings): Outcome {
  const writer = new JsonWriter(call, value, settings);
  return untilDone(
    call,
    () => writer.advance(),
    () => writer.result,
  );
}

class JsonWriter {
  private readonly output: Output;
  /** The open tables, the outermost first, and how far each has got. */
  private readonly tables: Table[];
  private readonly levels: Level[] = [];
  /** A string that the last portion left unfinished, and how many of its bytes are written. */
  private partial: string | undefined = undefined;
  private written = 0;
  /** Whether a field's key has been started, and its value has not. */
  private isAfterKey = false;
  private fieldValue: Value = undefined;

  constructor(
    private readonly call: NativeCall,
    value: Value,
    private readonly settings: WriteSettings,
  ) {
    this.output = new Output(call);
    this.tables = call.keep([]);
    this.value(value);
  }

  get result(): string {
    return this.output.toString();
  }

  advance(): boolean {
    const { output, tables, levels } = this;
    while (!output.isFull) {
      const top = levels.length - 1;
      if (this.partial !== undefined) this.string(this.partial, this.written);
      else if (top < 0) return true;
      else if (this.isAfterKey === true) this.endField();
      else if (levels[top].length === OBJECT) this.nextField(tables[top], levels[top]);
      else this.nextElement(tables[top], levels[top]);
    }
    output.flush();
    return false;
  }

  private nextElement(table: Table, level: Level): void {
    if (level.cursor === level.length) return this.close(Byte.CLOSE_BRACKET);
    if (level.cursor > 0) this.output.addByte(Byte.COMMA);
    const element = table.get((level.key = ++level.cursor));
    if (element === undefined && !this.settings.fillsHoles) throw this.refusal("hole", element);
    this.value(element);
  }

  private nextField(table: Table, level: Level): void {
    const cursor = seek(table, level.cursor);
    if (cursor === END) return this.close(Byte.CLOSE_BRACE);
    if (level.cursor > 0) this.output.addByte(Byte.COMMA);
    const key = (level.key = keyAt(table, cursor));
    level.cursor = cursor + 1;
    this.fieldValue = valueAt(table, cursor);
    this.isAfterKey = true;
    if (typeof key === "string") this.startString(key);
    else if (isNumber(key) && this.settings.allowsNumberKeys) this.startString(this.numeral(key));
    else throw this.refusal("key", key);
  }

  private endField(): void {
    this.isAfterKey = false;
    this.output.addByte(Byte.COLON);
    this.value(this.fieldValue);
  }

  private value(value: Value): void {
    const { output } = this;
    pay(Price.comparison);
    if (typeof value === "string") this.startString(value);
    else if (typeof value === "boolean") output.add(value ? "true" : "false");
    else if (value instanceof Table) this.open(value);
    else if (isNumber(value)) output.add(this.numeral(value));
    else if (value === JSON_NULL || value === undefined) output.add("null");
    else throw this.refusal("value", value);
  }

  private numeral(number: LuaNumber): string {
    const numeral = this.settings.formatNumber(number, this.call.dialect);
    if (numeral === undefined) throw this.refusal("value", number);
    return numeral;
  }

  private startString(string: string): void {
    if (string.length > PORTION_BYTES) {
      this.output.makeRoom(string.length);
      joinUp(string);
    }
    this.output.addByte(Byte.QUOTE);
    this.string(string, 0);
  }

  private string(string: string, start: number): void {
    this.written = addEscaped(this.output, string, start, this.settings);
    this.partial = this.written < string.length ? string : undefined;
    if (this.partial === undefined) this.output.addByte(Byte.QUOTE);
  }

  private open(table: Table): void {
    const { tables } = this;
    // The second term pays for the `includes` below.
    pay(Price.key + Price.glance * (tables.length >> 2));
    if (tables.includes(table)) throw this.refusal("cycle", table);
    if (tables.length >= this.settings.maxDepth) throw this.refusal("depth", table);
    const length = this.lengthOf(table);
    this.output.addByte(length === OBJECT ? Byte.OPEN_BRACE : Byte.OPEN_BRACKET);
    tables.push(table);
    this.levels.push({ length, cursor: 0, key: undefined });
  }

  private close(bracket: number): void {
    this.output.addByte(bracket);
    this.tables.pop();
    this.levels.pop();
  }

  /** The table's length as a JSON array, or `OBJECT`. */
  private lengthOf(table: Table): number {
    let count = 0;
    let highest = 0;
    pay(Price.glance * (table.array.length + table.values.length));
    for (let cursor = seek(table, 0); cursor !== END; cursor = seek(table, cursor + 1)) {
      const key = keyAt(table, cursor);
      if (!isPlainInteger(key) || key < 1) return OBJECT;
      highest = Math.max(highest, key);
      count++;
    }
    if (count === 0) return table.isList && this.settings.marksLists ? 0 : OBJECT;
    return count === highest || this.settings.isSparseArray(count, highest) ? highest : OBJECT;
  }

  private refusal(kind: WriteProblem["kind"], culprit: Value): Fault {
    const path = this.levels.map(({ key }) => key);
    if (kind === "key") path.pop();
    return new Fault(this.settings.describe({ kind, culprit, path }, this.call.dialect));
  }
}
