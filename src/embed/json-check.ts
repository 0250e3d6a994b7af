/** Checks that JSON can hold a result, and reports the path to anything that it cannot. */
import { Fault } from "../runtime/fault.js";
import { pay, Price } from "../runtime/prices.js";
import { isAscii } from "../runtime/strings.js";
import { toAnyText } from "../runtime/surrogates.js";
import { Table } from "../runtime/table.js";
import { END, isSequence, keyAt, seek, valueAt } from "../runtime/traversal.js";
import { className, isNumber, type Value } from "../runtime/values.js";
import { JSON_NULL, MAX_JSON_DEPTH } from "../stdlib/json/null.js";
import { showPath } from "../stdlib/json/wording.js";

const UNFINISHED = -1;

/** Each check returns the value's nesting height, cached so that a shared table is checked once. */
class Checker {
  private readonly heights = new Map<Table, number>();
  private readonly path: Value[] = [];

  check(value: Value): number {
    if (value instanceof Table) return this.checkTable(value);
    if (typeof value === "string") {
      if (!isText(value)) this.refuse("a string that is not UTF-8");
    } else if (typeof value === "number") {
      if (!Number.isFinite(value)) this.refuse(Number.isNaN(value) ? "NaN" : "an infinite number");
    } else if (typeof value === "object" && !isNumber(value) && value !== JSON_NULL) {
      this.refuse(`a ${className(value)}`);
    }
    return 0;
  }

  private checkTable(table: Table): number {
    const { heights, path } = this;
    let height = heights.get(table);
    if (height === UNFINISHED) this.refuse("a table that contains itself");
    if (path.length + (height ?? 1) > MAX_JSON_DEPTH)
      this.refuse(`over ${MAX_JSON_DEPTH} levels of tables`);
    if (height !== undefined) return height;
    heights.set(table, UNFINISHED);
    pay(Price.object + Price.element * (table.array.length + table.values.length));
    height = 1;
    const isList = isSequence(table);
    for (let cursor = seek(table, 0); cursor !== END; cursor = seek(table, cursor + 1)) {
      const key = keyAt(table, cursor);
      if (!isList) this.checkKey(key);
      path.push(key);
      height = Math.max(height, 1 + this.check(valueAt(table, cursor)));
      path.pop();
    }
    heights.set(table, height);
    return height;
  }

  private checkKey(key: Value): void {
    if (isNumber(key)) this.refuse("a list with holes, or with other keys beside its elements");
    if (typeof key !== "string") this.refuse(`a table with a ${className(key)} for a key`);
    if (!isText(key)) this.refuse("a key that is not UTF-8");
  }

  private refuse(what: string): never {
    throw new Fault(`JSON cannot hold ${what}, at ${showPath(["result", ...this.path])}`);
  }
}

function isText(string: string): boolean {
  pay(Price.scan * string.length);
  if (isAscii(string)) return true;
  pay(Price.object + Price.byte * string.length);
  return toAnyText(string) !== undefined;
}

export function requireJson(value: Value): void {
  new Checker().check(value);
}
