/** The `Array` module. Every method also works as a function on a plain table. */
import { Cell } from "../../interpreter/model/frame.js";
import { isPlainInteger } from "../../runtime/numbers.js";
import { Table } from "../../runtime/table.js";
import { isSequence } from "../../runtime/traversal.js";
import { isTruthy, NO_VALUES, type Value } from "../../runtime/values.js";
import { addMembers, members } from "../library.js";
import { ListBuilder, reserveList } from "../list-builder.js";
import { randomIndex } from "../math/random.js";
import {
  after,
  awaited,
  equals,
  get,
  holds,
  length,
  lessThan,
  set,
  stringify,
} from "../metamethods.js";
import { NativeFunction, pausable, pay, Price, runPausable, SUSPEND } from "../native.js";
import type { NativeBody, NativeCall, Outcome, Pausable } from "../native.js";
import { writableTable } from "../table/arguments.js";
import { askEach, type ArgumentsFor } from "../table/ask-each.js";
import {
  eachEntry,
  elementsOf,
  indexOf,
  partitionPoint,
  removeAt,
  rewrite,
  shift,
  sortInPlace,
} from "../table/lists.js";
import { countPassing, where } from "../table/predicates.js";
import {
  adopt,
  adoptableTable,
  copy,
  createClass,
  deepCopy,
  elements,
  every,
  forEach,
  indexArgument,
  listed,
  map,
  removeIfInside,
  size,
  type Derivation,
} from "./classes.js";
import { mergeSort } from "./merge-sort.js";

const withIndex: ArgumentsFor = (element, index) => [element, index];
const find = (call: NativeCall) => indexOf(call, call.table(1), call.any(2));
const elementAt = (call: NativeCall, index: number) => get(call, call.arg(1), index);

/** `size` without a generator, whose overhead would slow the small, frequently called methods. */
function withSize(call: NativeCall, next: (count: number) => Outcome): Outcome {
  return after(call, length(call, call.table(1)), next);
}

function insertAll(call: NativeCall, added: Value[]): Outcome {
  const list = writableTable(call);
  return withSize(call, (count) => {
    if (added.includes(undefined)) throw call.badArgument(2, "value expected, got nil");
    const position = indexArgument(call, 3, count + 1, count + 1);
    pay(Price.element * added.length);
    if (position <= count || added.length !== 1)
      return runPausable(call, insertInside(call, added, position, count));
    return after(call, set(call, list, position, added[0]), () => position);
  });
}

function* insertInside(
  call: NativeCall,
  added: Value[],
  position: number,
  count: number,
): Pausable {
  const list = call.table(1);
  yield* shift(call, list, position, count, added.length);
  for (let offset = 0; offset < added.length; offset++)
    if (set(call, list, position + offset, added[offset]) === SUSPEND) yield;
  return position;
}

/** All the positive integer keys, sorted. */
function* indicesInUse(call: NativeCall): Pausable<number[]> {
  const found = new ListBuilder<number>(call);
  yield* eachEntry(call, call.table(1), (key) => {
    if (isPlainInteger(key) && key > 0) found.add(key);
  });
  const indices = found.items;
  yield* mergeSort(call, indices, (a, b) => a < b);
  return indices;
}

/** The elements at `indices`, except those equal to the second argument. */
function* unmarked(call: NativeCall, indices: number[]): Pausable<Value[]> {
  const list = call.table(1);
  reserveList(call, indices.length);
  const items = call.keep<Value[]>([]);
  for (const index of indices) {
    items.push(list.get(index));
    if (call.pace(Price.element) === SUSPEND) yield;
  }
  let count = 0;
  for (let index = 0; index < items.length; index++) {
    if (!(equals(call, items[index], call.arg(2)) ?? holds(yield))) items[count++] = items[index];
    if (call.pace(Price.element) === SUSPEND) yield;
  }
  items.length = count;
  return items;
}

function* condense(call: NativeCall): Pausable<Table> {
  const list = writableTable(call);
  const indices = yield* indicesInUse(call);
  const kept = yield* unmarked(call, indices);
  yield* rewrite(call, list, kept, 0);
  for (const index of indices.reverse()) if (index > kept.length) list.set(index, undefined);
  return list;
}

function* unique(call: NativeCall): Pausable<Table> {
  const seen = call.keep(new Table());
  const firsts = new ListBuilder(call);
  for (const element of yield* elements(call)) {
    if (call.pace(Price.key) === SUSPEND) yield;
    if (element === undefined || seen.get(element)) continue;
    if (!Number.isNaN(element)) seen.set(element, true);
    firsts.add(element);
  }
  return new Table(firsts.items);
}

/** A partial Fisher-Yates shuffle: leaves `count` random elements in `items`. */
function* shuffled(call: NativeCall, items: Value[], count = items.length): Pausable<Value[]> {
  for (let index = 0; index < count; index++) {
    const other = index + randomIndex(call.machine, items.length - index);
    [items[index], items[other]] = [items[other], items[index]];
    if (call.pace(Price.key) === SUSPEND) yield;
  }
  items.length = count;
  return items;
}

function rearranging(arrange: (call: NativeCall) => Pausable<Value[]>): NativeBody {
  return pausable(function* (call) {
    yield* rewrite(call, writableTable(call), yield* arrange(call), 0);
    return call.arg(1);
  });
}

/** The index at each turn, which counts from 1, for each method that gives an iterator. */
export const ORDERS = {
  iterate: (turn: number) => turn,
  reverse: (turn: number, { count }: Walk) => count + 1 - turn,
  mipairs: (turn: number, { count, start }: Walk) => ((start + turn - 2) % count) + 1,
};

export interface Walk {
  order: keyof typeof ORDERS;
  list: Table;
  count: number;
  start: number;
  /** What `iterate` removes at the end. */
  gap: Value;
  turns: Cell<number>;
}

/** A Lua iterator over indices and elements. */
export function arrayIterator(walk: Walk): NativeFunction {
  const { order, list, count, gap, turns } = walk;
  function* finish(call: NativeCall): Pausable {
    if (order === "iterate") yield* condense(call.withArguments([list, gap]));
    return undefined;
  }
  const next = (call: NativeCall) => {
    const turn = turns.value + 1;
    turns.set(turn);
    if (turn > count) return turn === count + 1 ? runPausable(call, finish(call)) : undefined;
    const index = ORDERS[order](turn, walk);
    return after(call, get(call, list, index), (element: Value) => [index, element]);
  };
  return new NativeFunction(next, [list, gap], undefined, walk);
}

function iterator(call: NativeCall, order: Walk["order"], start = 1): Outcome {
  const list = call.table(1);
  return withSize(call, (count) =>
    arrayIterator({ order, list, count, start, gap: call.arg(2), turns: new Cell(0) }),
  );
}

const pick = (call: NativeCall) =>
  withSize(call, (count) =>
    count > 0 ? elementAt(call, 1 + randomIndex(call.machine, count)) : undefined,
  );

function* binarySearch(call: NativeCall): Pausable {
  const count = yield* size(call);
  const value = call.any(2);
  const index = yield* partitionPoint(call, 1, count, (middle) =>
    after(call, elementAt(call, middle), (element: Value) => lessThan(call, element, value)),
  );
  if (index > count) return undefined;
  const element = yield* awaited(elementAt(call, index));
  return (equals(call, element, value) ?? holds(yield)) ? index : undefined;
}

function* compare(call: NativeCall): Pausable<boolean> {
  const mine = yield* elements(call);
  const theirs = yield* elementsOf(call, call.table(2));
  if (mine.length !== theirs.length) return false;
  for (let index = 0; index < mine.length; index++) {
    if (!(equals(call, mine[index], theirs[index]) ?? holds(yield))) return false;
    if (call.pace(Price.element) === SUSPEND) yield;
  }
  return true;
}

function* swap(call: NativeCall): Pausable {
  const list = writableTable(call);
  const i = indexArgument(call, 2, yield* size(call));
  const j = indexArgument(call, 3, yield* size(call));
  const moved = call.keep(yield* awaited(get(call, list, i)));
  if (set(call, list, i, yield* awaited(get(call, list, j))) === SUSPEND) yield;
  if (set(call, list, j, moved) === SUSPEND) yield;
  return list;
}

function* print(call: NativeCall): Pausable {
  for (const [index, element] of (yield* elements(call)).entries()) {
    const text = yield* awaited(stringify(call, element));
    pay(Price.record + Price.scan * text.length);
    call.machine.write(`${index + 1}: ${text}\n`);
    if (call.pace(0) === SUSPEND) yield;
  }
  return NO_VALUES;
}

const METHODS = members({
  __tostring: pausable((call) => listed(call, "{", "}")),
  add: (call) => insertAll(call, [call.arg(2)]),
  addAll: pausable(function* (call) {
    return insertAll(call, yield* elementsOf(call, call.table(2)));
  }),
  remove: pausable(function* (call) {
    const list = writableTable(call);
    const index = yield* find(call);
    if (index !== undefined) yield* removeAt(call, list, index, yield* size(call));
    return index !== undefined;
  }),
  removeAt: pausable((call) => removeIfInside(call, call.integer(2))),
  clear: pausable(function* (call) {
    yield* rewrite(call, writableTable(call), [], yield* size(call));
    return NO_VALUES;
  }),
  find: pausable(find),
  contains: pausable(function* (call) {
    return (yield* find(call)) !== undefined;
  }),
  binarySearch: pausable(binarySearch),
  count: pausable((call) => countPassing(call, withIndex)),
  exists: pausable((call) => askEach(call, isTruthy, withIndex)),
  every: pausable((call) => every(call, withIndex)),
  forEach: pausable((call) => forEach(call, withIndex)),
  isEmpty: (call) => withSize(call, (count) => count === 0),
  isArray(call) {
    const value = call.arg(1);
    return value instanceof Table && isSequence(value);
  },
  last: (call) => withSize(call, (count) => (count > 0 ? elementAt(call, count) : undefined)),
  compare: pausable(compare),
  condense: pausable(condense),
  swap: pausable(swap),
  invert: rearranging(function* (call) {
    return (yield* elements(call)).reverse();
  }),
  shuffle: rearranging(function* (call) {
    return yield* shuffled(call, yield* elements(call));
  }),
  sort: pausable((call) => sortInPlace(call, writableTable(call), call.optionalFunction(2))),
  pick,
  choice: pick,
  reverse: (call) => iterator(call, "reverse"),
  mipairs: (call) =>
    withSize(call, (highest) => {
      const start = highest === 0 ? 1 : indexArgument(call, 2, highest, 1);
      return iterator(call, "mipairs", start);
    }),
  iterate: (call) => iterator(call, "iterate"),
  print: pausable(print),
});

function indexFromEitherEnd(call: NativeCall, position: number, count: number, fallback?: number) {
  const index = call.integer(position, fallback);
  return index < 0 ? count + index + 1 : index;
}

function* between(call: NativeCall, from: number, to: number, count: number): Pausable<Table> {
  return new Table(yield* elementsOf(call, call.table(1), Math.min(to, count), Math.max(from, 1)));
}

function* join(call: NativeCall): Pausable<Table> {
  const lists = call.args.map((_, index) => call.table(index + 1));
  let total = 0;
  for (const list of lists) {
    total += yield* awaited(length(call, list));
    if (call.pace(Price.object) === SUSPEND) yield;
  }
  reserveList(call, Math.max(0, total));
  const joined = new ListBuilder(call);
  for (const list of lists) {
    const part = yield* elementsOf(call, list);
    for (const element of part) joined.add(element);
    part.length = 0;
    if (call.pace(Price.object) === SUSPEND) yield;
  }
  return new Table(joined.items);
}

const DERIVATIONS: Record<string, Derivation> = {
  copy,
  shallowClone: copy,
  filter: (call) => where(call, withIndex),
  map: (call) => map(call, withIndex),
  join,
  *sub(call) {
    const count = yield* size(call);
    const from = indexFromEitherEnd(call, 2, count);
    return yield* between(call, from, from + call.integer(3, count) - 1, count);
  },
  *slice(call) {
    const count = yield* size(call);
    const from = indexFromEitherEnd(call, 2, count, 1);
    return yield* between(call, from, indexFromEitherEnd(call, 3, count, -1), count);
  },
  *splice(call) {
    const all = yield* elements(call);
    const start = call.integer(2);
    const count = call.integer(3, 0);
    if (start < 0 || count < 0) throw call.badArgument(start < 0 ? 2 : 3, "must not be negative");
    return new Table(all.slice(0, start).concat(call.args.slice(3), all.slice(start + count)));
  },
  unique,
  *gCondense(call) {
    return new Table(yield* unmarked(call, yield* indicesInUse(call)));
  },
  *choices(call) {
    const items = yield* elements(call);
    const count = call.integer(2);
    if (count < 0 || count > items.length) throw call.badArgument(2, "count out of range");
    return new Table(yield* shuffled(call, items, count));
  },
};

export function createArrayClass(): Table {
  const type: Table = createClass((call) => adopt(adoptableTable(call), type), METHODS);
  const makers: Record<string, NativeBody> = {
    clone: pausable(function* (call) {
      return adopt(yield* deepCopy(call, call.table(1)), type);
    }),
  };
  for (const [name, derivation] of Object.entries(DERIVATIONS)) {
    makers[name] = pausable(function* (call) {
      return adopt(yield* derivation(call), type);
    });
  }
  return addMembers(type, members(makers));
}
