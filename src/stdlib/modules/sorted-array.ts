/** The `SortedArray` module. An instance is an array whose comparator is kept in its metatable. */
import { callYielding } from "../../interpreter/calling/callbacks.js";
import { IPAIRS_ITERATOR } from "../../interpreter/operations/intrinsics.js";
import { Table } from "../../runtime/table.js";
import { first, isTruthy, type Value } from "../../runtime/values.js";
import { addMembers, members } from "../library.js";
import { ListBuilder } from "../list-builder.js";
import { equals, holds } from "../metamethods.js";
import { pausable, Price, SUSPEND } from "../native.js";
import type { NativeBody, NativeCall, Pausable, Suspend } from "../native.js";
import { callableArgument, writableTable } from "../table/arguments.js";
import { askEach, type ArgumentsFor } from "../table/ask-each.js";
import { elementsOf, insertAt, partitionPoint, removeAt, sortInPlace } from "../table/lists.js";
import { where } from "../table/predicates.js";
import { ask, precedes } from "../table/sort.js";
import { concat, unpack } from "../table/table.js";
import {
  adopt,
  adoptableTable,
  copy,
  createClass,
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

type Test = (a: Value, b: Value) => boolean | Suspend;

const comparatorOf = (call: NativeCall) => call.keep(call.table(1).metatable?.get("comparator"));
const withIndexAndList =
  (call: NativeCall): ArgumentsFor =>
  (element, index) => [element, index, call.arg(1)];

function order(call: NativeCall, comparator = comparatorOf(call)): Test {
  return (a, b) => precedes(call, comparator, a, b);
}

/** The optional arguments `eq` and `less`. */
function givenTests(call: NativeCall): { isEqual: Test; less: Test } {
  const eq = call.optionalFunction(3);
  return {
    isEqual: (a, b) => (eq === undefined ? equals(call, a, b) : ask(call, eq, a, b)),
    less: order(call, call.optionalFunction(4)),
  };
}

function* find(call: NativeCall, low = 1, limit = Infinity): Pausable<number | undefined> {
  const list = call.table(1);
  const high = Math.min(yield* size(call), limit);
  const value = call.any(2);
  const { isEqual, less } = givenTests(call);
  const firstTie = yield* partitionPoint(call, low, high, (index) => less(list.get(index), value));
  for (let index = firstTie; index <= high; index++) {
    if (isEqual(value, list.get(index)) ?? holds(yield)) return index;
    if (less(value, list.get(index)) ?? holds(yield)) break;
    if (call.pace(Price.comparison) === SUSPEND) yield;
  }
  return undefined;
}

/** A linear search, for an element that may be out of order. */
function* findAnywhere(call: NativeCall, isEqual: Test): Pausable<number | undefined> {
  const items = yield* elements(call);
  for (let index = 0; index < items.length; index++) {
    if (isEqual(call.arg(2), items[index]) ?? holds(yield)) return index + 1;
    if (call.pace(Price.element) === SUSPEND) yield;
  }
  return undefined;
}

/** The first index from `low` to `high + 1` whose element comes after `value`. */
function placeFor(call: NativeCall, value: Value, less: Test, low: number, high: number) {
  const list = call.table(1);
  return partitionPoint(call, low, high, (index) => less(value, list.get(index)), false);
}

/** Finds the new place before moving anything, so that a comparator's error loses nothing. */
function* resort(call: NativeCall, from: number, less: Test): Pausable<number> {
  const list = writableTable(call);
  const value = call.keep(list.get(from));
  const count = yield* size(call);
  let target = yield* placeFor(call, value, less, 1, from - 1);
  if (target === from) target = (yield* placeFor(call, value, less, from + 1, count)) - 1;
  yield* removeAt(call, list, from, count);
  yield* insertAt(call, list, target, value, count - 1);
  return target;
}

function reducing(isFromRight: boolean): NativeBody {
  return pausable(function* (call) {
    const list = call.table(1);
    const callback = callableArgument(call, 2);
    const count = yield* size(call);
    const indexAt = (turn: number) => (isFromRight ? count - turn : turn + 1);
    let turn = 0;
    let total = call.arg(3) ?? list.get(indexAt(turn++));
    for (; turn < count; turn++) {
      const index = indexAt(turn);
      const outcome = callYielding(call, callback, [total, list.get(index), index, list]);
      total = first(outcome === SUSPEND ? yield : outcome);
    }
    return total;
  });
}

function* intersection(call: NativeCall, other: Table): Pausable<Value[]> {
  const { isEqual, less } = givenTests(call);
  const theirs = yield* elementsOf(call, other);
  const common = new ListBuilder(call);
  let next = 0;
  for (const element of yield* elements(call)) {
    for (; next < theirs.length && (less(theirs[next], element) ?? holds(yield)); next++)
      if (call.pace(Price.element) === SUSPEND) yield;
    for (let tie = next; tie < theirs.length; tie++) {
      if (call.pace(Price.comparison) === SUSPEND) yield;
      if (less(element, theirs[tie]) ?? holds(yield)) break;
      if (!(isEqual(element, theirs[tie]) ?? holds(yield))) continue;
      theirs[tie] = theirs[next++];
      common.add(element);
      break;
    }
  }
  return common.items;
}

const METHODS = members({
  __tostring: pausable((call) => listed(call, "SortedArray<[", "]>")),
  Insert: pausable(function* (call) {
    const list = writableTable(call);
    const value = call.arg(2);
    if (value === undefined) throw call.badArgument(2, "value expected, got nil");
    const index = yield* placeFor(call, value, order(call), 1, yield* size(call));
    yield* insertAt(call, list, index, value, yield* size(call));
    return index;
  }),
  Find: pausable((call) => find(call, Math.max(1, call.integer(5, 1)), call.integer(6, Infinity))),
  RemoveElement: pausable(function* (call) {
    return yield* removeIfInside(call, (yield* find(call)) ?? 0);
  }),
  RemoveIndex: pausable(function* (call) {
    return yield* removeIfInside(call, call.integer(2, yield* size(call)));
  }),
  Sort: pausable((call) => sortInPlace(call, writableTable(call), comparatorOf(call))),
  SortIndex: pausable(function* (call) {
    return yield* resort(call, indexArgument(call, 2, yield* size(call)), order(call));
  }),
  SortElement: pausable(function* (call) {
    const { isEqual, less } = givenTests(call);
    const index = (yield* find(call)) ?? (yield* findAnywhere(call, isEqual));
    return index === undefined ? undefined : yield* resort(call, index, less);
  }),
  ForEach: pausable((call) => forEach(call, withIndexAndList(call))),
  Some: pausable((call) => askEach(call, isTruthy, withIndexAndList(call))),
  Every: pausable((call) => every(call, withIndexAndList(call))),
  Reduce: reducing(false),
  ReduceRight: reducing(true),
  Copy: pausable(copy),
  Concat: pausable(concat),
  Unpack: pausable(unpack),
  Iterator: (call) => [IPAIRS_ITERATOR, call.table(1), 0],
});

/** Each method gives a plain array, and has a `…ToSortedArray` variant. */
const DERIVATIONS: Record<string, Derivation> = {
  Map: (call) => map(call, withIndexAndList(call)),
  Filter: (call) => where(call, withIndexAndList(call)),
  MapFilter: (call) => map(call, withIndexAndList(call), true),
  *Slice(call) {
    return new Table((yield* elements(call)).slice(call.integer(2, 0), call.integer(3, Infinity)));
  },
};

export function createSortedArrayClass(): Table {
  const construct = pausable((call) =>
    sorted(call, adoptableTable(call), call.optionalFunction(2)),
  );
  const type = createClass(construct, METHODS);

  function instance(list: Table, comparator: Value): Table {
    if (comparator === undefined) return adopt(list, type);
    return adopt(list, Table.of({ __index: type, __tostring: METHODS.__tostring, comparator }));
  }

  function* sorted(call: NativeCall, list: Table, comparator: Value): Pausable {
    return instance(yield* sortInPlace(call, call.keep(list), comparator), comparator);
  }

  const makers: Record<string, NativeBody> = {
    Clone: pausable(function* (call) {
      return instance(yield* copy(call), comparatorOf(call));
    }),
    GetIntersection: pausable(function* (call) {
      const other = call.arg(2);
      if (!(other instanceof Table) || other.metatable?.get("__index") !== type) {
        throw call.badArgument(2, "InvalidSortedArray: a SortedArray is expected");
      }
      return instance(new Table(yield* intersection(call, other)), comparatorOf(call));
    }),
  };
  for (const [name, derivation] of Object.entries(DERIVATIONS)) {
    makers[name] = pausable(derivation);
    makers[`${name}ToSortedArray`] = pausable(function* (call) {
      return yield* sorted(call, yield* derivation(call), comparatorOf(call));
    });
  }
  return addMembers(type, members(makers));
}
