/** The `Array` module. Every method also works as a function on a plain table. */
import { callYielding, resumable } from "../../interpreter/callbacks.js";
import type { NativeCall } from "../../interpreter/native-call.js";
import { NativeFunction } from "../../interpreter/native-function.js";
import { SUSPEND } from "../../interpreter/suspension.js";
import { Table } from "../../runtime/table.js";
import { listOf, NO_VALUES, type Value } from "../../runtime/values.js";
import { members, type Members } from "../library.js";
import { randomIndex } from "../math/random.js";
import { equals, get, length, lessThan, set, stringify } from "../metamethods.js";
import * as sequence from "../table/sequence.js";
import { elementsOf, indexOf, rewrite, writableTable } from "../table/sequence.js";
import { callableArgument } from "../table/table.js";
import { adopt, createClass } from "./classes.js";
import { deepCopy } from "./deep-copy.js";

const valueThenIndex = (element: Value, index: number) => [element, index];
const indexThenValue = (element: Value, index: number) => [index, element];
const visit = (call: NativeCall, argumentsFor = valueThenIndex) => ({
  list: call.table(1),
  callback: callableArgument(call, 2),
  argumentsFor,
});
const elements = (call: NativeCall, position = 1) => elementsOf(call, call.table(position));
const size = (call: NativeCall) => length(call, call.table(1));

function indexArgument(
  call: NativeCall,
  position: number,
  highest: number,
  fallback?: number,
): number {
  const index = call.integer(position, fallback);
  if (index < 1 || index > highest) throw call.badArgument(position, "position out of bounds");
  return index;
}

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

/** The indices in use, holes or not, and the elements that are not `marker`. */
function condensed(call: NativeCall, marker: Value): { indices: number[]; kept: Value[] } {
  const list = call.table(1);
  const indices: number[] = [];
  list.forEach(
    (key) => typeof key === "number" && Number.isInteger(key) && key > 0 && indices.push(key),
  );
  call.charge(indices.length);
  const all = indices.sort((a, b) => a - b).map((index) => list.get(index));
  return { indices, kept: all.filter((element) => !equals(call, element, marker)) };
}

function condense(call: NativeCall): Value {
  const list = writableTable(call);
  const { indices, kept } = condensed(call, call.arg(2));
  rewrite(call, list, kept, 0);
  for (const index of indices.reverse()) if (index > kept.length) list.set(index, undefined);
  return list;
}

/** Shuffles the first `count` places, drawing on all. */
function shuffled(call: NativeCall, items: Value[], count = items.length): Value[] {
  for (let index = 0; index < count; index++) {
    const other = index + randomIndex(call.machine, items.length - index);
    [items[index], items[other]] = [items[other], items[index]];
  }
  return items.slice(0, count);
}

function rearranging(arrange: (call: NativeCall, items: Value[]) => Value[]) {
  return (call: NativeCall) => {
    rewrite(call, writableTable(call), arrange(call, elements(call)), 0);
    return call.arg(1);
  };
}

function iterator(
  call: NativeCall,
  indexAt: (turn: number, count: number) => number,
  atEnd?: () => void,
): NativeFunction {
  const [list, count] = [call.table(1), size(call)];
  let turn = 0;
  return new NativeFunction((step) => {
    if (turn++ === count) atEnd?.();
    return turn > count ? undefined : [indexAt(turn, count), get(step, list, indexAt(turn, count))];
  }, call.args);
}

const pick = (call: NativeCall) =>
  size(call) > 0 ? get(call, call.arg(1), 1 + randomIndex(call.machine, size(call))) : undefined;

const COMMON = members({
  __tostring: (call) =>
    `{${elements(call)
      .map((element) => stringify(call, element))
      .join(", ")}}`,
  add: (call) => insertAll(call, [call.arg(2)]),
  addAll: (call) => insertAll(call, elements(call, 2)),
  remove(call) {
    const index = indexOf(call, writableTable(call), call.any(2));
    if (index !== undefined) sequence.removeAt(call, call.arg(1), index, size(call));
    return index !== undefined;
  },
  removeAt(call) {
    const [list, index] = [writableTable(call), call.integer(2)];
    return index >= 1 && index <= size(call)
      ? sequence.removeAt(call, list, index, size(call))
      : undefined;
  },
  clear: (call) => (rewrite(call, writableTable(call), [], size(call)), NO_VALUES),
  find: (call) => indexOf(call, call.table(1), call.any(2)),
  contains: (call) => indexOf(call, call.table(1), call.any(2)) !== undefined,
  binarySearch(call) {
    let low = 1;
    for (let high = size(call); low <= high;) {
      const middle = Math.floor((low + high) / 2);
      if (lessThan(call, get(call, call.arg(1), middle), call.any(2))) low = middle + 1;
      else high = middle - 1;
    }
    return low <= size(call) && equals(call, get(call, call.arg(1), low), call.any(2))
      ? low
      : undefined;
  },
  count: resumable((call) => sequence.countPassing(call, visit(call))),
  exists: resumable((call) => sequence.some(call, visit(call))),
  every: resumable((call) => sequence.every(call, visit(call))),
  forEach: resumable(function* (call) {
    yield* sequence.scan(call, visit(call), () => false);
    return NO_VALUES;
  }),
  isEmpty: (call) => size(call) === 0,
  isArray(call) {
    let count = 0;
    let isSequence = call.arg(1) instanceof Table;
    if (isSequence) call.table(1).forEach((key) => (isSequence &&= key === ++count));
    return isSequence;
  },
  last: (call) => (size(call) > 0 ? get(call, call.arg(1), size(call)) : undefined),
  compare(call) {
    const [a, b] = [elements(call), elements(call, 2)];
    return a.length === b.length && a.every((element, index) => equals(call, element, b[index]));
  },
  condense,
  swap(call) {
    const list = writableTable(call);
    const [i, j] = [2, 3].map((position) => indexArgument(call, position, size(call)));
    const moved = get(call, list, i);
    set(call, list, i, get(call, list, j));
    set(call, list, j, moved);
    return list;
  },
  invert: rearranging((_, items) => items.reverse()),
  shuffle: rearranging(shuffled),
  sort: resumable(function* (call) {
    yield* sequence.sortInPlace(
      call,
      writableTable(call),
      call.arg(2) === undefined ? undefined : call.function(2),
    );
    return call.arg(1);
  }),
  pick,
  choice: pick,
  reverse: (call) => iterator(call, (turn, count) => count + 1 - turn),
  mipairs(call) {
    const start = size(call) === 0 ? 1 : indexArgument(call, 2, size(call), 1);
    return iterator(call, (turn, count) => ((start + turn - 2) % count) + 1);
  },
  iterate: (call) =>
    iterator(
      call,
      (turn) => turn,
      () => condense(call),
    ),
  print(call) {
    elements(call).forEach((element, index) =>
      call.machine.host.write(`${index + 1}: ${stringify(call, element)}\n`),
    );
    return NO_VALUES;
  },
});

/** The methods that make a new array. */
function makers(make: (items: Value[]) => Table, isArrayModule: boolean): Members {
  const copy = (call: NativeCall) => make(elements(call));
  const between = (call: NativeCall, from: number, to: number) =>
    make(elements(call).slice(Math.max(from, 1) - 1, Math.max(to, 0)));
  const fromEnd = (call: NativeCall, index: number) => (index < 0 ? size(call) + index + 1 : index);
  const standard = members({
    copy,
    shallowClone: copy,
    clone: (call) => adopt(deepCopy(call, call.table(1)), make([]).metatable!),
    filter: resumable(function* (call) {
      return make(yield* sequence.select(call, visit(call), true));
    }),
    map: resumable(function* (call) {
      return make(yield* sequence.mapped(call, visit(call), false));
    }),
    join(call) {
      const lists = call.args.map((_, index) => elements(call, index + 1));
      sequence.reserveElements(
        call,
        lists.reduce((total, list) => total + list.length, 0),
      );
      return make(lists.flatMap((list) => list));
    },
    sub: (call) =>
      between(
        call,
        fromEnd(call, call.integer(2)),
        fromEnd(call, call.integer(2)) + call.integer(3, size(call)) - 1,
      ),
    slice: (call) =>
      between(call, fromEnd(call, call.integer(2, 1)), fromEnd(call, call.integer(3, -1))),
    splice(call) {
      const [all, after, count] = [elements(call), call.integer(2), call.integer(3, 0)];
      if (after < 0 || count < 0) throw call.badArgument(after < 0 ? 2 : 3, "must not be negative");
      return make(all.slice(0, after).concat(call.args.slice(3), all.slice(after + count)));
    },
    unique(call) {
      const seen = new Table();
      const isNew = (element: Value) =>
        element !== element || (seen.get(element) === undefined && (seen.set(element, true), true));
      return make(elements(call).filter((element) => element !== undefined && isNew(element)));
    },
    gCondense: (call) => make(condensed(call, call.arg(2)).kept),
    choices(call) {
      if (call.integer(2) < 0 || call.integer(2) > size(call))
        throw call.badArgument(2, "count out of range");
      return make(shuffled(call, elements(call), call.integer(2)));
    },
  });
  if (!isArrayModule) return standard;
  return members({
    ...standard,
    find: (call) => indexOf(call, call.table(1), call.any(2)) ?? -1,
    exists: resumable((call) => sequence.some(call, visit(call, indexThenValue))),
    map: resumable(function* (call) {
      const result = call.keep(make([]));
      const { callback } = visit(call);
      for (const [index, element] of elements(call).entries()) {
        const outcome = callYielding(call, callback, [index + 1, element]);
        const [key, value] = listOf(outcome === SUSPEND ? yield : outcome);
        if (key !== undefined) result.set(key, value);
      }
      return result;
    }),
  });
}

export function createArrayClass(isArrayModule: boolean): Table {
  const construct = (call: NativeCall) =>
    adopt(call.arg(1) === undefined ? new Table() : call.table(1), type);
  const type: Table = createClass(
    construct,
    COMMON,
    makers((items) => adopt(new Table(items), type), isArrayModule),
  );
  return type;
}
