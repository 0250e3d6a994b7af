/**
 * Lua values as JavaScript values.
 *
 *   nil, boolean   `undefined`, `boolean`
 *   string         a string whose code units are bytes
 *   integer        a `number` within ±(2^53 − 1), never -0; a `Long` outside that
 *   float          a `number` if it has a fraction or is not finite; a `Float` if it is whole
 *
 * Each value has one form, so the common cases allocate nothing. In the `luau` dialect every
 * number is a plain `number`. No value is `null` or an array: the evaluator gives those a meaning.
 */
import { allocation, ELEMENT_BYTES, USERDATA_BYTES } from "./allocation.js";
import { Long } from "./long.js";
import { pay, Price } from "./prices.js";
import { stringsEqual } from "./strings.js";
import type { Table } from "./table.js";

export type Value = undefined | boolean | string | LuaNumber | Table | HeapObject;
export type LuaNumber = number | Float | Long;

/** What a call gives: one value, or a list. A list is never changed once it has been handed on. */
export type Results = Value | Value[];

// `[]` would have V8's elements kind for integers, and code that sees only one kind is faster.
export const NO_VALUES: Value[] = [undefined].slice(1);

export function first(results: Results): Value {
  if (!Array.isArray(results)) return results;
  return results.length > 0 ? results[0] : undefined;
}

export function listOf(results: Results): Value[] {
  return Array.isArray(results) ? results : [results];
}

// Most lists are short, and V8 makes a literal several times faster than it slices or grows one.

export function pair(a: Value, b: Value): Value[] {
  const list: Value[] = [undefined, undefined];
  list[0] = a;
  list[1] = b;
  return list;
}

/** `head` followed by the results, as a new list. */
export function prepend(head: Value, results: Results): Value[] {
  if (!Array.isArray(results)) return [head, results];
  if (results.length === 1) return [head, results[0]];
  return results.length === 2 ? [head, results[0], results[1]] : joined([head], results);
}

export function joined(front: Value[], back: Value[]): Value[] {
  const list = blankList(front.length + back.length);
  for (let index = 0; index < front.length; index++) list[index] = front[index];
  for (let index = 0; index < back.length; index++) list[front.length + index] = back[index];
  return list;
}

/** The list without its first `count` values. It may be the same list. */
export function without(count: number, list: Value[]): Value[] {
  return count === 0 ? list : partOf(list, count, list.length);
}

/** Making a longer list must be paid for. */
export const MAX_SHORT_LIST = 8;

/** `list.slice(start, end)`, for bounds inside the list. */
export function partOf(list: Value[], start: number, end: number): Value[] {
  const length = end - start;
  if (length <= 1) return length === 1 ? [list[start]] : [];
  if (length > MAX_SHORT_LIST) {
    noteCopy(length);
    return list.slice(start, end);
  }
  const part = blankList(length);
  for (let index = 0; index < length; index++) part[index] = list[start + index];
  return part;
}

/** V8 puts a longer list in its large-object space, which is slower. */
const MAX_POOLED_LIST = 16_384;

function noteCopy(length: number): void {
  allocation.bytes += ELEMENT_BYTES * length;
  pay(Price.value * length * (length > MAX_POOLED_LIST ? 2 : 1));
}

const BLANK: Value[] = Array.from({ length: 64 }, () => undefined);

/** A list of at least one nil, with no spare room and no holes. */
export function blankList(length: number): Value[] {
  const _ = undefined;
  if (length <= 2) return length === 2 ? [_, _] : [_];
  if (length <= 4) return length === 4 ? [_, _, _, _] : [_, _, _];
  return longBlankList(length);
}

/** A list of one value with room for four, which is a quarter of what V8 makes at the first `push`. */
export function startOfList(value: Value): Value[] {
  const list: Value[] = [undefined, undefined, undefined, undefined];
  list[0] = value;
  list.pop();
  list.pop();
  list.pop();
  return list;
}

function longBlankList(length: number): Value[] {
  const _ = undefined;
  if (length <= 6) return length === 6 ? [_, _, _, _, _, _] : [_, _, _, _, _];
  if (length <= 8) return length === 8 ? [_, _, _, _, _, _, _, _] : [_, _, _, _, _, _, _];
  noteCopy(length);
  const list = BLANK.slice(0, length);
  while (list.length < length) list.push(_);
  return list;
}

export function isTruthy(value: Value): boolean {
  return value !== undefined && value !== false;
}

/** A float with a whole value, such as `1.0`, `-0.0` or `1e100`. */
export class Float {
  constructor(readonly value: number) {}

  get typeName(): "number" {
    return "number";
  }
}

/** How the collector learns what an object holds. */
export interface Tracer {
  /** Takes a value, a `Traceable`, or a list of those. Ignores the rest. */
  visit(held: unknown): void;
  /** Visits a value. If it adds less than `bytes` to the heap, leaves it uncounted and gives true. */
  overlookIfSmall(bytes: number, value: Value): boolean;
  /** Adds to the size of the heap. */
  count(bytes: number): void;
}

/** An object, other than a table, that holds Lua values or takes memory on a script's behalf. */
export abstract class Traceable {
  /** The number of the last collection that reached it. */
  mark = 0;

  abstract trace(tracer: Tracer): void;
}

/** A function, coroutine or userdata. */
export abstract class HeapObject extends Traceable {
  abstract get typeName(): string;
}

export abstract class FunctionValue extends HeapObject {
  get typeName(): string {
    return "function";
  }
}

/** A value that is opaque to Lua. Subclass it to give it content. */
export class Userdata extends HeapObject {
  constructor(public metatable?: Table) {
    super();
  }

  get typeName(): string {
    return "userdata";
  }

  /** What `typeof` gives. */
  get className(): string {
    return this.typeName;
  }

  /** For hints: the members that its `__index` function has. */
  get memberNames(): readonly string[] {
    return [];
  }

  /** What `==` and table keys compare. A subclass with value semantics gives a `bigint` past 64 bits. */
  identity(): unknown {
    return this;
  }

  trace(tracer: Tracer): void {
    tracer.count(USERDATA_BYTES);
    tracer.visit(this.metatable);
  }
}

export function typeName(value: Value): string {
  if (value === undefined) return "nil";
  if (typeof value === "number") return "number";
  if (typeof value === "string") return "string";
  return typeof value === "boolean" ? "boolean" : value.typeName;
}

/** As `typeName`, but an instance of a host's class gives the class name. */
export function className(value: Value): string {
  return value instanceof Userdata ? value.className : typeName(value);
}

export function isNumber(value: Value): value is LuaNumber {
  return typeof value === "number" || value instanceof Float || value instanceof Long;
}

/** `==` without metamethods. */
export function rawEquals(a: Value, b: Value): boolean {
  if (typeof a === "string") return typeof b === "string" && stringsEqual(a, b);
  if (a instanceof Float) return a.value === (b instanceof Float ? b.value : b) || equalsLong(b, a);
  if (b instanceof Float) return b.value === a || equalsLong(a, b);
  if (a instanceof Long) return b instanceof Long && a.low === b.low && a.high === b.high;
  if (a instanceof Userdata) return b instanceof Userdata && a.identity() === b.identity();
  return a === b;
}

function equalsLong(value: Value, float: Float): boolean {
  return value instanceof Long && value.toBigInt() === BigInt(float.value);
}
