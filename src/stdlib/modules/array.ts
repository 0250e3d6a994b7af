/** The `Array` module. Every method also works as a function on a plain table. */
import { resumable } from "../../interpreter/calling/callbacks.js";
import type { NativeCall } from "../../interpreter/calling/native-call.js";
import { NativeFunction, type NativeBody } from "../../interpreter/model/native-function.js";
import { isPlainInteger } from "../../runtime/numbers.js";
import { Table } from "../../runtime/table.js";
import { NO_VALUES, type Value } from "../../runtime/values.js";
import { addMembers, members } from "../library.js";
import { randomIndex } from "../math/random.js";
import { equals, get, length, lessThan, set, stringify } from "../metamethods.js";
import {
  elementsOf,
  indexOf,
  partitionPoint,
  removeAt,
  reserveElements,
  rewrite,
  sortInPlace,
  writableTable,
} from "../table/sequence.js";
import { Visit } from "../table/visits.js";
import {
  adopt,
  adoptableTable,
  createClass,
  deepCopy,
  derive,
  elements,
  indexArgument,
  listed,
  removeIfInside,
  size,
  type Derivation,
} from "./classes.js";

const visit = (call: NativeCall) => new Visit(call, (element, index) => [element, index]);
const find = (call: NativeCall) => indexOf(call, call.table(1), call.any(2));
const elementAt = (call: NativeCall, index: number) => get(call, call.arg(1), index);

function insertAll(call: NativeCall, added: Value[]): number {
  const list = writableTable(call);
  const count = size(call);
  if (added.includes(undefined)) throw call.badArgument(2, "value expected, got nil");
  const position = indexArgument(call, 3, count + 1, count + 1);
  call.charge((count - position + 1 + added.length) / 8);
  for (let index = count; index >= position; index--)
    set(call, list, index + added.length, get(call, list, index));
  added.forEach((value, offset) => set(call, list, position + offset, value));
  return position;
}

/** In order, and past any holes. */
function indicesInUse(call: NativeCall): number[] {
  const indices: number[] = [];
  call.table(1).forEach((key) => {
    if (isPlainInteger(key) && key > 0) indices.push(key);
  });
  call.charge(indices.length);
  return indices.sort((a, b) => a - b);
}

/** The elements at `indices` that are not the marker in the second argument. */
function unmarked(call: NativeCall, indices: number[]): Value[] {
  const list = call.table(1);
  return indices
    .map((index) => list.get(index))
    .filter((element) => !equals(call, element, call.arg(2)));
}

function condense(call: NativeCall): Value {
  const list = writableTable(call);
  const indices = indicesInUse(call);
  const kept = unmarked(call, indices);
  rewrite(call, list, kept, 0);
  for (const index of indices.reverse()) if (index > kept.length) list.set(index, undefined);
  return list;
}

function unique(call: NativeCall): Value[] {
  const seen = new Table();
  return elements(call).filter((element) => {
    if (Number.isNaN(element)) return true;
    if (element === undefined || seen.get(element)) return false;
    seen.set(element, true);
    return true;
  });
}

/** Shuffles the first `count` places, drawing on all. */
function shuffled(call: NativeCall, items: Value[], count = items.length): Value[] {
  for (let index = 0; index < count; index++) {
    const other = index + randomIndex(call.machine, items.length - index);
    [items[index], items[other]] = [items[other], items[index]];
  }
  return items.slice(0, count);
}

function rearranging(arrange: (call: NativeCall, items: Value[]) => Value[]): NativeBody {
  return (call) => {
    rewrite(call, writableTable(call), arrange(call, elements(call)), 0);
    return call.arg(1);
  };
}

/** Gives each index and its element. `turn` counts from 1. */
function iterator(
  call: NativeCall,
  indexAt: (turn: number, count: number) => number,
  atEnd?: NativeBody,
): NativeFunction {
  const list = call.table(1);
  const count = size(call);
  let turn = 0;
  const step = (inner: NativeCall) => {
    if (turn++ === count) atEnd?.(inner.withArguments(call.args));
    if (turn > count) return undefined;
    const index = indexAt(turn, count);
    return [index, get(inner, list, index)];
  };
  return new NativeFunction(step, call.args);
}

function pick(call: NativeCall): Value {
  const count = size(call);
  return count > 0 ? elementAt(call, 1 + randomIndex(call.machine, count)) : undefined;
}

const METHODS = members({
  __tostring: (call) => `{${listed(call)}}`,
  add: (call) => insertAll(call, [call.arg(2)]),
  addAll: (call) => insertAll(call, elementsOf(call, call.table(2))),
  remove(call) {
    const list = writableTable(call);
    const index = find(call);
    if (index !== undefined) removeAt(call, list, index, size(call));
    return index !== undefined;
  },
  removeAt: (call) => removeIfInside(call, call.integer(2)),
  clear(call) {
    rewrite(call, writableTable(call), [], size(call));
    return NO_VALUES;
  },
  find,
  contains: (call) => find(call) !== undefined,
  binarySearch(call) {
    const count = size(call);
    const value = call.any(2);
    const index = partitionPoint(1, count, (middle) =>
      lessThan(call, elementAt(call, middle), value),
    );
    return index <= count && equals(call, elementAt(call, index), value) ? index : undefined;
  },
  count: resumable((call) => visit(call).countPassing()),
  exists: resumable((call) => visit(call).some()),
  every: resumable((call) => visit(call).every()),
  forEach: resumable((call) => visit(call).forEach()),
  isEmpty: (call) => size(call) === 0,
  isArray(call) {
    const value = call.arg(1);
    return value instanceof Table && value.isSequence();
  },
  last: (call) => (size(call) > 0 ? elementAt(call, size(call)) : undefined),
  compare(call) {
    const mine = elements(call);
    const theirs = elementsOf(call, call.table(2));
    return (
      mine.length === theirs.length &&
      mine.every((element, index) => equals(call, element, theirs[index]))
    );
  },
  condense,
  swap(call) {
    const list = writableTable(call);
    const i = indexArgument(call, 2, size(call));
    const j = indexArgument(call, 3, size(call));
    const moved = get(call, list, i);
    set(call, list, i, get(call, list, j));
    set(call, list, j, moved);
    return list;
  },
  invert: rearranging((_, items) => items.reverse()),
  shuffle: rearranging(shuffled),
  sort: resumable((call) => sortInPlace(call, writableTable(call), call.optionalFunction(2))),
  pick,
  choice: pick,
  reverse: (call) => iterator(call, (turn, count) => count + 1 - turn),
  mipairs(call) {
    const start = size(call) === 0 ? 1 : indexArgument(call, 2, size(call), 1);
    return iterator(call, (turn, count) => ((start + turn - 2) % count) + 1);
  },
  iterate: (call) => iterator(call, (turn) => turn, condense),
  print(call) {
    elements(call).forEach((element, index) =>
      call.machine.host.write(`${index + 1}: ${stringify(call, element)}\n`),
    );
    return NO_VALUES;
  },
});

function indexFromEitherEnd(call: NativeCall, position: number, fallback?: number): number {
  const index = call.integer(position, fallback);
  return index < 0 ? size(call) + index + 1 : index;
}

function between(call: NativeCall, from: number, to: number): Value[] {
  return elementsOf(call, call.table(1), Math.min(to, size(call)), Math.max(from, 1));
}

/** The methods that make a new array. Each gives its elements. */
const DERIVATIONS: Record<string, Derivation> = {
  copy: elements,
  shallowClone: elements,
  filter: (call) => visit(call).select(true),
  map: (call) => visit(call).map(false),
  join(call) {
    const lists = call.args.map((_, index) => call.table(index + 1));
    reserveElements(
      call,
      lists.reduce((total, list) => total + length(call, list), 0),
    );
    return lists.flatMap((list) => elementsOf(call, list));
  },
  sub(call) {
    const from = indexFromEitherEnd(call, 2);
    return between(call, from, from + call.integer(3, size(call)) - 1);
  },
  slice: (call) => between(call, indexFromEitherEnd(call, 2, 1), indexFromEitherEnd(call, 3, -1)),
  splice(call) {
    const all = elements(call);
    const after = call.integer(2);
    const count = call.integer(3, 0);
    if (after < 0 || count < 0) throw call.badArgument(after < 0 ? 2 : 3, "must not be negative");
    return all.slice(0, after).concat(call.args.slice(3), all.slice(after + count));
  },
  unique,
  gCondense: (call) => unmarked(call, indicesInUse(call)),
  choices(call) {
    const items = elements(call);
    const count = call.integer(2);
    if (count < 0 || count > items.length) throw call.badArgument(2, "count out of range");
    return shuffled(call, items, count);
  },
};

export function createArrayClass(): Table {
  const type: Table = createClass((call) => adopt(adoptableTable(call), type), METHODS);
  const makers: Record<string, NativeBody> = {
    clone: (call) => adopt(deepCopy(call, call.table(1)), type),
  };
  for (const [name, derivation] of Object.entries(DERIVATIONS)) {
    makers[name] = resumable(function* (call) {
      return adopt(yield* derive(call, derivation), type);
    });
  }
  return addMembers(type, members(makers));
}
