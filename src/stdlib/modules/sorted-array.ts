/** The `SortedArray` module. An instance is an array whose comparator is kept in its metatable. */
import { callYielding, resumable, type Steps } from "../../interpreter/calling/callbacks.js";
import type { NativeCall } from "../../interpreter/calling/native-call.js";
import { SUSPEND, type Suspend } from "../../interpreter/control/suspension.js";
import type { NativeBody } from "../../interpreter/model/native-function.js";
import { IPAIRS_STEP } from "../../interpreter/operations/intrinsics.js";
import { Table } from "../../runtime/table.js";
import { first, type Value } from "../../runtime/values.js";
import { addMembers, members } from "../library.js";
import { equals, holds } from "../metamethods.js";
import { pace, push, workingList } from "../table/pacing.js";
import {
  elementsOf,
  insertAt,
  partitionPoint,
  removeAt,
  sortInPlace,
  writableTable,
} from "../table/sequence.js";
import { ask, precedes } from "../table/sort.js";
import { concat, unpack } from "../table/table.js";
import { callableArgument, Visit } from "../table/visits.js";
import {
  adopt,
  adoptableTable,
  createClass,
  elements,
  indexArgument,
  listed,
  removeIfInside,
  size,
  type Derivation,
} from "./classes.js";

type Test = (a: Value, b: Value) => boolean | Suspend;

const UNITS_PER_TIE = 8;

const comparatorOf = (call: NativeCall) => call.keep(call.table(1).metatable?.get("comparator"));
const visit = (call: NativeCall) =>
  new Visit(call, (element, index) => [element, index, call.arg(1)]);

function order(call: NativeCall, comparator = comparatorOf(call)): Test {
  return (a, b) => precedes(call, comparator, a, b);
}

/** The optional `eq` and `less` that come third and fourth. */
function givenTests(call: NativeCall): { isEqual: Test; less: Test } {
  const eq = call.optionalFunction(3);
  return {
    isEqual: (a, b) => (eq === undefined ? equals(call, a, b) : ask(call, eq, a, b)),
    less: order(call, call.optionalFunction(4)),
  };
}

function* find(call: NativeCall, low = 1, limit = Infinity): Steps<number | undefined> {
  const list = call.table(1);
  const high = Math.min(yield* size(call), limit);
  const value = call.any(2);
  const { isEqual, less } = givenTests(call);
  const firstTie = yield* partitionPoint(call, low, high, (index) => less(list.get(index), value));
  for (let turn = 0; firstTie + turn <= high; turn++) {
    const index = firstTie + turn;
    if (isEqual(value, list.get(index)) ?? holds(yield)) return index;
    if (less(value, list.get(index)) ?? holds(yield)) break;
    if (pace(call, turn, UNITS_PER_TIE) === SUSPEND) yield;
  }
  return undefined;
}

/** For an element that may be out of order. */
function* findAnywhere(call: NativeCall, isEqual: Test): Steps<number | undefined> {
  const items = yield* elements(call);
  for (let index = 0; index < items.length; index++) {
    if (isEqual(call.arg(2), items[index]) ?? holds(yield)) return index + 1;
    if (pace(call, index) === SUSPEND) yield;
  }
  return undefined;
}

/** The first index from `low` to `high + 1` whose element comes after `value`. */
function placeFor(call: NativeCall, value: Value, less: Test, low: number, high: number) {
  const list = call.table(1);
  return partitionPoint(call, low, high, (index) => less(value, list.get(index)), false);
}

/** Finds the new place before moving anything, so that a comparator's error loses nothing. */
function* resort(call: NativeCall, from: number, less: Test): Steps<number> {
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
  return resumable(function* (call) {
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

function* intersection(call: NativeCall, other: Table): Steps<Value[]> {
  const { isEqual, less } = givenTests(call);
  const theirs = yield* elementsOf(call, other);
  const common = workingList(call);
  let next = 0;
  let turn = 0;
  for (const element of yield* elements(call)) {
    for (; next < theirs.length && (less(theirs[next], element) ?? holds(yield)); next++)
      if (pace(call, turn++) === SUSPEND) yield;
    for (let tie = next; tie < theirs.length; tie++) {
      if (pace(call, turn++, UNITS_PER_TIE) === SUSPEND) yield;
      if (less(element, theirs[tie]) ?? holds(yield)) break;
      if (!(isEqual(element, theirs[tie]) ?? holds(yield))) continue;
      theirs[tie] = theirs[next++];
      push(common, element);
      break;
    }
  }
  return common;
}

function* derive(call: NativeCall, derivation: Derivation): Steps<Table> {
  return new Table(yield* derivation(call));
}

const METHODS = members({
  __tostring: resumable((call) => listed(call, "SortedArray<[", "]>")),
  Insert: resumable(function* (call) {
    const list = writableTable(call);
    const value = call.arg(2);
    if (value === undefined) throw call.badArgument(2, "value expected, got nil");
    const index = yield* placeFor(call, value, order(call), 1, yield* size(call));
    yield* insertAt(call, list, index, value, yield* size(call));
    return index;
  }),
  Find: resumable((call) => find(call, Math.max(1, call.integer(5, 1)), call.integer(6, Infinity))),
  RemoveElement: resumable(function* (call) {
    return yield* removeIfInside(call, (yield* find(call)) ?? 0);
  }),
  RemoveIndex: resumable(function* (call) {
    return yield* removeIfInside(call, call.integer(2, yield* size(call)));
  }),
  Sort: resumable((call) => sortInPlace(call, writableTable(call), comparatorOf(call))),
  SortIndex: resumable(function* (call) {
    return yield* resort(call, indexArgument(call, 2, yield* size(call)), order(call));
  }),
  SortElement: resumable(function* (call) {
    const { isEqual, less } = givenTests(call);
    const index = (yield* find(call)) ?? (yield* findAnywhere(call, isEqual));
    return index === undefined ? undefined : yield* resort(call, index, less);
  }),
  ForEach: resumable((call) => visit(call).forEach()),
  Some: resumable((call) => visit(call).some()),
  Every: resumable((call) => visit(call).every()),
  Reduce: reducing(false),
  ReduceRight: reducing(true),
  Copy: resumable((call) => derive(call, elements)),
  Concat: resumable(concat),
  Unpack: resumable(unpack),
  Iterator: (call) => [IPAIRS_STEP, call.table(1), 0],
});

/** Each gives a plain array, and has a twin that gives a sorted one. */
const DERIVATIONS: Record<string, Derivation> = {
  Map: (call) => visit(call).map(false),
  Filter: (call) => visit(call).select(true),
  MapFilter: (call) => visit(call).map(true),
  *Slice(call) {
    return (yield* elements(call)).slice(call.integer(2, 0), call.integer(3, Infinity));
  },
};

export function createSortedArrayClass(): Table {
  const construct = resumable((call) =>
    sorted(call, adoptableTable(call), call.optionalFunction(2)),
  );
  const type = createClass(construct, METHODS);

  function instance(list: Table, comparator: Value): Table {
    if (comparator === undefined) return adopt(list, type);
    return adopt(list, Table.of({ __index: type, __tostring: METHODS.__tostring, comparator }));
  }

  function* sorted(call: NativeCall, list: Table, comparator: Value): Steps {
    return instance(yield* sortInPlace(call, call.keep(list), comparator), comparator);
  }

  const makers: Record<string, NativeBody> = {
    Clone: resumable(function* (call) {
      return instance(yield* derive(call, elements), comparatorOf(call));
    }),
    GetIntersection: resumable(function* (call) {
      const other = call.arg(2);
      if (!(other instanceof Table) || other.metatable?.get("__index") !== type) {
        throw call.badArgument(2, "InvalidSortedArray: a SortedArray is expected");
      }
      return instance(new Table(yield* intersection(call, other)), comparatorOf(call));
    }),
  };
  for (const [name, derivation] of Object.entries(DERIVATIONS)) {
    makers[name] = resumable((call) => derive(call, derivation));
    makers[`${name}ToSortedArray`] = resumable(function* (call) {
      return yield* sorted(call, yield* derive(call, derivation), comparatorOf(call));
    });
  }
  return addMembers(type, members(makers));
}
