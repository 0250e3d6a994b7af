/** The `SortedArray` module. An instance is an array whose comparator is kept in its metatable. */
import { callYielding, resumable, runNow, type Steps } from "../../interpreter/callbacks.js";
import { IPAIRS_STEP } from "../../interpreter/intrinsics.js";
import type { NativeCall } from "../../interpreter/native-call.js";
import type { NativeBody } from "../../interpreter/native-function.js";
import { SUSPEND } from "../../interpreter/suspension.js";
import { Table } from "../../runtime/table.js";
import { first, NO_VALUES, type Value } from "../../runtime/values.js";
import { members } from "../library.js";
import { equals, lessThan, stringify } from "../metamethods.js";
import * as sequence from "../table/sequence.js";
import { elementsOf, insertAt, removeAt, sortInPlace, writableTable } from "../table/sequence.js";
import { holds } from "../table/sort.js";
import { concat, unpack } from "../table/standard.js";
import { callableArgument } from "../table/table.js";
import { adopt, createClass } from "./classes.js";

type Test = (a: Value, b: Value) => boolean;

const comparatorOf = (call: NativeCall) => call.table(1).metatable?.get("comparator");
const optionalFunction = (call: NativeCall, position: number) =>
  call.arg(position) === undefined ? undefined : call.function(position);
const elements = (call: NativeCall) => elementsOf(call, call.table(1));

function asTest(call: NativeCall, callee: Value, fallback: typeof equals): Test {
  if (callee === undefined) return (a, b) => fallback(call, a, b);
  return (a, b) =>
    holds(runNow(call, call.machine.nativeSite, () => callYielding(call, callee, [a, b])));
}

/** The optional `eq` and `less` that come third and fourth. */
function testsOf(call: NativeCall): [Test, Test] {
  return [
    asTest(call, optionalFunction(call, 3), equals),
    asTest(call, optionalFunction(call, 4) ?? comparatorOf(call), lessThan),
  ];
}

/** The first index from `low` to `high + 1` whose element does not pass. */
function partitionPoint(
  list: Table,
  passes: (element: Value) => boolean,
  low = 1,
  high = list.length(),
): number {
  while (low <= high) {
    const middle = Math.floor((low + high) / 2);
    if (passes(list.get(middle))) low = middle + 1;
    else high = middle - 1;
  }
  return low;
}

function find(call: NativeCall, low = 1, high = Infinity): number | undefined {
  const [list, value, [isEqual, less]] = [call.table(1), call.any(2), testsOf(call)];
  high = Math.min(high, list.length());
  for (
    let index = partitionPoint(list, (element) => less(element, value), Math.max(1, low), high);
    index <= high;
    index++
  ) {
    if (isEqual(value, list.get(index))) return index;
    if (less(value, list.get(index))) break;
  }
  return undefined;
}

/** Finds the new place before moving anything, so that a comparator's error loses nothing. */
function resort(call: NativeCall, index: number, less: Test): number {
  const list = writableTable(call);
  const [value, count] = [list.get(index), list.length()];
  const notAfter = (element: Value) => !less(value, element);
  let target = partitionPoint(list, notAfter, 1, index - 1);
  if (target === index) target = partitionPoint(list, notAfter, index + 1, count) - 1;
  removeAt(call, list, index, count);
  insertAt(call, list, target, value, count - 1);
  return target;
}

function visit(call: NativeCall): sequence.Visit {
  const list = call.table(1);
  return {
    list,
    callback: callableArgument(call, 2),
    argumentsFor: (element, index) => [element, index, list],
  };
}

function reducing(isFromRight: boolean): NativeBody {
  return resumable(function* (call) {
    const { list, callback } = visit(call);
    const indices = elements(call).map((_, index) => index + 1);
    if (isFromRight) indices.reverse();
    let total = call.arg(3) === undefined ? list.get(indices.shift()) : call.arg(3);
    for (const index of indices) {
      const outcome = callYielding(call, callback, [total, list.get(index), index, list]);
      total = first(outcome === SUSPEND ? yield : outcome);
    }
    return total;
  });
}

/** Each gives a plain array, and has a twin that gives a sorted one. */
const DERIVATIONS: Record<string, (call: NativeCall) => Steps<Value[]> | Value[]> = {
  Map: (call) => sequence.mapped(call, visit(call), false),
  Filter: (call) => sequence.select(call, visit(call), true),
  MapFilter: (call) => sequence.mapped(call, visit(call), true),
  Slice: (call) => elements(call).slice(call.integer(2, 0), call.integer(3, 2 ** 31 - 1)),
};

const METHODS = members({
  __tostring: (call) =>
    `SortedArray<[${elements(call)
      .map((element) => stringify(call, element))
      .join(", ")}]>`,
  Insert(call) {
    const [list, value, less] = [
      writableTable(call),
      call.arg(2),
      asTest(call, comparatorOf(call), lessThan),
    ];
    if (value === undefined) throw call.badArgument(2, "value expected, got nil");
    const index = partitionPoint(list, (element) => !less(value, element));
    insertAt(call, list, index, value, list.length());
    return index;
  },
  Find: (call) => find(call, call.integer(5, 1), call.integer(6, 2 ** 31 - 1)),
  RemoveElement(call) {
    const index = find(call);
    return index && removeAt(call, writableTable(call), index, call.table(1).length());
  },
  RemoveIndex(call) {
    const count = writableTable(call).length();
    const index = call.integer(2, count);
    return index >= 1 && index <= count ? removeAt(call, call.arg(1), index, count) : undefined;
  },
  Sort: resumable(function* (call) {
    yield* sortInPlace(call, writableTable(call), comparatorOf(call));
    return call.arg(1);
  }),
  SortIndex(call) {
    if (call.integer(2) < 1 || call.integer(2) > call.table(1).length())
      throw call.badArgument(2, "position out of bounds");
    return resort(call, call.integer(2), asTest(call, comparatorOf(call), lessThan));
  },
  SortElement(call) {
    const [isEqual, less] = testsOf(call);
    const index =
      find(call) ?? elements(call).findIndex((element) => isEqual(call.arg(2), element)) + 1;
    return index > 0 ? resort(call, index, less) : undefined;
  },
  ForEach: resumable(function* (call) {
    yield* sequence.scan(call, visit(call), () => false);
    return NO_VALUES;
  }),
  Some: resumable((call) => sequence.some(call, visit(call))),
  Every: resumable((call) => sequence.every(call, visit(call))),
  Reduce: reducing(false),
  ReduceRight: reducing(true),
  Copy: (call) => new Table(elements(call)),
  Concat: concat,
  Unpack: unpack,
  Iterator: (call) => [IPAIRS_STEP, call.table(1), 0],
});

function intersection(call: NativeCall, other: Table): Value[] {
  const [mine, theirs, [isEqual, less]] = [elements(call), elementsOf(call, other), testsOf(call)];
  let next = 0;
  return mine.filter((element) => {
    while (next < theirs.length && less(theirs[next], element)) next++;
    for (let tie = next; tie < theirs.length && !less(element, theirs[tie]); tie++) {
      if (!isEqual(element, theirs[tie])) continue;
      theirs[tie] = theirs[next++];
      return true;
    }
    return false;
  });
}

export function createSortedArrayClass(): Table {
  const instance = (list: Table, comparator: Value) =>
    adopt(
      list,
      comparator === undefined
        ? type
        : Table.of({ __index: type, __tostring: METHODS.__tostring, comparator }),
    );
  function* sorted(call: NativeCall, list: Table, comparator: Value): Steps {
    yield* sortInPlace(call, call.keep(list), comparator);
    return instance(list, comparator);
  }
  const derived: Record<string, NativeBody> = {
    Clone: (call) => instance(new Table(elements(call)), comparatorOf(call)),
    GetIntersection(call) {
      const other = call.arg(2);
      if (other instanceof Table && other.metatable?.get("__index") === type)
        return instance(new Table(intersection(call, other)), comparatorOf(call));
      throw call.badArgument(2, "InvalidSortedArray: a SortedArray is expected");
    },
  };
  for (const [name, derive] of Object.entries(DERIVATIONS)) {
    const list = function* (call: NativeCall): Steps<Table> {
      const items = derive(call);
      return new Table(Array.isArray(items) ? items : yield* items);
    };
    derived[name] = resumable(list);
    derived[`${name}ToSortedArray`] = resumable(function* (call) {
      return yield* sorted(call, yield* list(call), comparatorOf(call));
    });
  }
  const construct = resumable((call) =>
    sorted(
      call,
      call.arg(1) === undefined ? new Table() : writableTable(call),
      optionalFunction(call, 2),
    ),
  );
  const type: Table = createClass(construct, METHODS, members(derived));
  return type;
}
