import { rawString } from "../interpreter/operations/operations.js";
import { LONG_STRING } from "../runtime/allocation.js";
import { Long, toBigInt } from "../runtime/long.js";
import { pay, Price } from "../runtime/prices.js";
import { COSTLY_LENGTH, isAscii, payForScan, toText, toTextOrBytes } from "../runtime/strings.js";
import { toAnyText } from "../runtime/surrogates.js";
import { Table } from "../runtime/table.js";
import { END, forEachEntry, isSequence, seek } from "../runtime/traversal.js";
import { Float, MAX_SHORT_LIST, type Value } from "../runtime/values.js";
import { JSON_NULL } from "../stdlib/json/null.js";
import type { Boundary } from "./boundary.js";
import { LuaError } from "./errors.js";
import { handleOf } from "./handles.js";
import { View } from "./identities.js";
import { requireJson } from "./json-check.js";
import { MEMBER_BYTES, OBJECT_BYTES } from "./keeping.js";
import { sizeAsTree } from "./tree-size.js";

/** About what a decoded string takes beyond its text. */
const DECODED_BYTES = 64;
/** About what a member takes in JSON, apart from a string's text. */
const JSON_MEMBER_BYTES = 8;

/**
 * Why a value is crossing.
 * - `argument`: for a host function, while the call goes on.
 * - `result`: at the end of a call.
 * - `content`: the same, but a table is copied even if it has a metatable.
 * - `json`: as `content`, and what JSON cannot hold is an error.
 * - `stringify`: as `content`, and every key becomes text.
 * - `schema`: as `argument`, but a table is copied even if it has a metatable.
 */
export type Occasion = "argument" | "result" | "content" | "json" | "stringify" | "schema";

export function toHost(boundary: Boundary, value: Value, occasion: Occasion): unknown {
  const isScalar = typeof value !== "object" && typeof value !== "string";
  if (isScalar && (occasion !== "json" || typeof value !== "number")) return value;
  if (typeof value !== "string" || value.length >= COSTLY_LENGTH || !isAscii(value))
    return toHostList(boundary, [value], occasion)[0];
  if (isForFunction(occasion) && value.length >= LONG_STRING) handOver(boundary, value.length);
  return value;
}

const isForFunction = (occasion: Occasion) => occasion === "argument" || occasion === "schema";

function handOver(boundary: Boundary, bytes: number): void {
  if (bytes > 0 && boundary.machine.run.budget.memoryBytes !== Infinity)
    boundary.openHandover().bytes += bytes;
}

export function toHostList(boundary: Boundary, values: Value[], occasion: Occasion): unknown[] {
  if (occasion === "json") for (const value of values) requireJson(value);
  const budget = boundary.machine.run?.budget;
  // A shared table is copied once, but the host is likely to serialize it at every occurrence.
  const isWritten = boundary.isJson || occasion === "stringify";
  const isMeasured = isWritten && budget !== undefined && budget.memoryBytes !== Infinity;
  if (isMeasured && sizeAsTree(values, JSON_MEMBER_BYTES).bytes > budget.memoryBytes)
    throw budget.exceed("memoryBytes");
  return new Conversion(boundary, occasion).ofAll(values);
}

/** One conversion. A value may be copied many times over, so the copies count against the memory limit. */
class Conversion {
  private copies: Map<Table, object> | undefined = undefined;
  private bytes = 0;
  /** The bytes that the copies refer to and keep alive, such as ASCII strings. */
  private sharedBytes = 0;

  constructor(
    private readonly boundary: Boundary,
    private readonly occasion: Occasion,
  ) {}

  /** Iterative, so deep nesting cannot overflow the stack. */
  ofAll(values: Value[]): unknown[] {
    const converted = values.map((value) => this.of(value));
    this.copies?.forEach((copy, table) => this.fill(copy, table));
    if (values.length > MAX_SHORT_LIST) this.sharedBytes += MEMBER_BYTES * values.length;
    if (isForFunction(this.occasion)) handOver(this.boundary, this.bytes + this.sharedBytes);
    return converted;
  }

  private of(value: Value): unknown {
    if (typeof value === "string") return this.text(value);
    if (typeof value !== "object") return value;
    if (value instanceof Float) return value.value;
    if (value instanceof Long) return toBigInt(value);
    if (value === JSON_NULL) return null;
    const { boundary, occasion } = this;
    const isPlain = value instanceof Table && value.metatable === undefined;
    const own = isPlain ? undefined : boundary.identities.inHost.get(value);
    if (value instanceof View && isForFunction(occasion))
      boundary.identities.notePassed(own!, value);
    if (!isPlain) this.sharedBytes += MEMBER_BYTES;
    if (own !== undefined) return own;
    if (
      !(value instanceof Table) ||
      (!isPlain && (occasion === "argument" || occasion === "result"))
    )
      return handleOf(boundary, value, !isForFunction(occasion));
    this.copies ??= new Map();
    if (!this.copies.has(value)) this.copies.set(value, this.emptyContainer(value));
    return this.copies.get(value);
  }

  private text(string: string): string | Uint8Array {
    payForScan(2 * string.length);
    if (isAscii(string)) {
      if (this.copies || string.length >= LONG_STRING) this.sharedBytes += string.length;
      return string;
    }
    this.count(DECODED_BYTES + string.length, Price.service + Price.glance * string.length);
    const text = toTextOrBytes(string);
    return (typeof text !== "string" && this.boundary.isJson && toAnyText(string)) || text;
  }

  private count(bytes: number, units: number): void {
    const { run } = this.boundary.machine;
    if (run && (this.bytes += bytes) > run.budget.memoryBytes)
      throw run.budget.exceed("memoryBytes");
    pay(units);
  }

  private emptyContainer(table: Table): object {
    const size = table.array.length + table.values.length;
    this.count(OBJECT_BYTES + MEMBER_BYTES * size, Price.object);
    if (seek(table, 0) === END) return table.isList ? [] : {};
    if (isSequence(table)) return [];
    if (this.occasion === "stringify") return {};
    let isRecord = true;
    forEachEntry(
      table,
      (key) => (isRecord &&= typeof key === "string" && typeof this.text(key) === "string"),
    );
    return isRecord ? {} : new Map();
  }

  private fill(copy: object, table: Table): void {
    forEachEntry(table, (key, element) => {
      const value = this.of(element);
      if (Array.isArray(copy)) return void copy.push(value);
      pay(table.shape.isShared ? Price.key : Price.step);
      // The result is unused: the lookup pays for hashing the long key, which the copy must do too.
      if (typeof key === "string" && key.length > COSTLY_LENGTH) table.get(key);
      if (copy instanceof Map) copy.set(this.of(key), value);
      else if (key === "then" && typeof value === "function")
        define(copy, key, this.notAwaitable(value, element));
      else if (this.occasion !== "stringify")
        define(copy, this.text(key as string) as string, value);
      else define(copy, toText(rawString(this.boundary.machine, key)), value);
    });
  }

  /** Guards a field `then`. A promise would take the table for a thenable, and never settle. */
  private notAwaitable(callee: object, original: Value): object {
    const isResolver = (value: unknown): value is (error: Error) => void =>
      typeof value === "function" && value.name === "" && `${value}`.includes("[native code]");
    const guarded = new Proxy(callee as (...args: unknown[]) => unknown, {
      apply(target, receiver, args) {
        if (args.length !== 2 || !args.every(isResolver)) return target.apply(receiver, args);
        args[1](
          new LuaError(
            "a table with a function in its field 'then' cannot be the value of a promise",
          ),
        );
      },
    });
    this.boundary.identities.inLua.set(guarded, original);
    return guarded;
  }
}

/** Assigning would run the setter of `__proto__`, or fail if `Object.prototype` is frozen. */
function define(object: object, name: string, value: unknown): void {
  if (!(name in Object.prototype)) (object as Record<string, unknown>)[name] = value;
  else
    Object.defineProperty(object, name, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
}
