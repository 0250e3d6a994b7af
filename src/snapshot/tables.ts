/** The content of a table, exactly: its holes, the order of `next`, and what `#` needs. */
import { ELEMENT_BYTES, ENTRY_BYTES, TABLE_BYTES } from "../runtime/allocation.js";
import { Lua55Sizing } from "../runtime/border.js";
import { isIndex, toInteger } from "../runtime/numbers.js";
import { EMPTY_SHAPE, LIST_SHAPE, Shape } from "../runtime/shape.js";
import { intern } from "../runtime/strings.js";
import { MAX_ARRAY_LENGTH, NO_ELEMENTS, Table } from "../runtime/table.js";
import { HAS_SHRUNK } from "../runtime/traversal.js";
import { blankList, Float, HeapObject, Userdata, type Value } from "../runtime/values.js";
import { Vector } from "../stdlib/dialects/luau/vector.js";
import type { Decoder } from "./decoder.js";
import type { Encoder } from "./encoder.js";
import { expect } from "./problems.js";

const FROZEN = 1;
const IS_LIST = 2;
const IS_RECORD = 4;
const HAS_SIZES = 8;
const IS_SHRUNK = 16;

/** A `Map` holds no more. */
const MAX_KEYS = 2 ** 24 - 1;

export function writeTable(out: Encoder, table: Table, hasMetatable = true): void {
  const { shape, values } = table;
  const { keys, sizing } = shape;
  out.byte(
    (table.frozen ? FROZEN : 0) |
      (table.isList ? IS_LIST : 0) |
      (shape.isShared ? IS_RECORD : 0) |
      (sizing ? HAS_SIZES : 0) |
      (table.traversal & HAS_SHRUNK ? IS_SHRUNK : 0),
  );
  out.value(hasMetatable ? table.metatable : undefined);
  out.values(table.array);
  if (shape.isShared) writeKeyList(out, shape);
  else out.count(keys.length);
  for (let slot = 0; slot < keys.length; slot++) {
    if (!shape.isShared)
      out.value(values[slot] === undefined ? clearedKey(out, keys[slot]) : keys[slot]);
    out.value(values[slot]);
  }
  if (!shape.isShared) out.count(shape.reviewAt);
  if (sizing === undefined) return;
  out.flag(sizing.isScattered);
  const hint = sizing instanceof Lua55Sizing ? sizing.hint : 0;
  for (const number of [sizing.arraySize, sizing.hashRoom, sizing.known, hint]) out.value(number);
}

/** A script can pass a cleared key to `next` only if it still has that key. Otherwise it is garbage. */
function clearedKey(out: Encoder, key: Value): Value {
  const isObject = key instanceof Table || (key instanceof HeapObject && !(key instanceof Vector));
  return !isObject || out.has(key) || out.isReachable(key) ? key : undefined;
}

function writeKeyList(out: Encoder, shape: Shape): void {
  const number = out.keyLists.get(shape);
  out.count(number === undefined ? 0 : number + 1);
  if (number !== undefined) return;
  out.keyLists.set(shape, out.keyLists.size);
  out.values(shape.keys);
}

/** @param table a new one */
export function readTable(input: Decoder, table: Table): void {
  const bits = input.byte();
  input.reserve(TABLE_BYTES / 2);
  table.metatable = input.optionalTable();
  const array = input.values(ELEMENT_BYTES);
  expect(array.length <= MAX_ARRAY_LENGTH, "a table is too long");
  table.array = array.length > 0 ? array : NO_ELEMENTS;
  if (bits & IS_RECORD) readRecord(input, table);
  else readEntries(input, table);
  if (bits & HAS_SIZES) readSizes(input, table.ownShape());
  if (bits & IS_LIST && table.shape === EMPTY_SHAPE) table.shape = LIST_SHAPE;
  table.traversal = bits & IS_SHRUNK ? HAS_SHRUNK : 0;
  if (bits & FROZEN) table.freeze();
}

function readRecord(input: Decoder, table: Table): void {
  const { keyLists, machine } = input;
  const number = input.count(keyLists.length);
  if (number === 0) {
    const keys = input.list(() => intern(input.string()));
    expect(new Set(keys).size === keys.length, "a key occurs twice");
    keyLists.push({ keys, shape: machine.shapes.shapeOf(keys) });
  }
  const { keys, shape } = keyLists[(number || keyLists.length) - 1];
  input.reserve((shape ? ELEMENT_BYTES : ENTRY_BYTES) * keys.length);
  table.shape = shape ?? new Shape([...keys]);
  table.values = keys.length > 0 ? blankList(keys.length) : NO_ELEMENTS;
  for (let slot = 0; slot < keys.length; slot++) table.values[slot] = input.value();
}

/** Whether a table would keep it in this form. */
function isNormalKey(key: Value): boolean {
  if (key instanceof Float) return toInteger(key) === undefined;
  return !Number.isNaN(key instanceof Userdata ? key.identity() : key) && !Object.is(key, -0);
}

function readEntries(input: Decoder, table: Table): void {
  const length = input.length();
  expect(length <= MAX_KEYS, "a table has too many keys");
  input.reserve(ENTRY_BYTES * length);
  const shape = (table.shape = new Shape([]));
  const values = (table.values = NO_ELEMENTS.slice());
  for (let slot = 0; slot < length; slot++) {
    const key = input.value();
    const value = input.value();
    const continuesList = isIndex(key) && key <= table.array.length + 1;
    const isLive = value !== undefined;
    expect(
      key === undefined
        ? !isLive
        : isNormalKey(key) && shape.slotOf(key) < 0 && !(continuesList && isLive),
      "a key",
    );
    shape.add(key);
    if (key === undefined) shape.forget(slot);
    values.push(value);
  }
  shape.reviewAt = input.count(2 ** 30);
}

function readSizes(input: Decoder, shape: Shape): void {
  const sizing = (shape.sizing = new input.machine.dialect.Sizing(0, 0));
  sizing.isScattered = input.flag();
  shape.hasNumberKeys ||= sizing.isScattered;
  const [arraySize, hashRoom, known, hint] = [
    input.integer(),
    input.integer(),
    input.integer(),
    input.integer(),
  ];
  expect(arraySize >= 0 && hint >= 0, "a table's sizes");
  Object.assign(sizing, { arraySize, hashRoom, known }, sizing instanceof Lua55Sizing && { hint });
}
