/** The `SortedArray` module. An instance is an array whose comparator is kept in its metatable. */
import {
  callYielding,
  resumable,
  runNow,
  type Steps,
} from "../../interpreter/calling/callbacks.js";
import type { NativeCall } from "../../interpreter/calling/native-call.js";
import { SUSPEND } from "../../interpreter/control/suspension.js";
import type { NativeBody } from "../../interpreter/model/native-function.js";
import { IPAIRS_STEP } from "../../interpreter/operations/intrinsics.js";
import { Table } from "../../runtime/table.js";
import { first, type Value } from "../../runtime/values.js";
import { addMembers, members } from "../library.js";
import { equals, lessThan } from "../metamethods.js";
import {
  elementsOf,
  insertAt,
  partitionPoint,
  removeAt,
  sortInPlace,
  writableTable,
} from "../table/sequence.js";
import { holds } from "../table/sort.js";
import { concat, unpack } from "../table/table.js";
import { callableArgument, Visit } from "../table/visits.js";
import {
  adopt,
  adoptableTable,
  createClass,
  derive,
  elements,
  indexArgument,
  listed,
  removeIfInside,
  size,
  type Derivation,
} from "./classes.js";

type Test = (a: Value, b: Value) => boolean;

const comparatorOf = (call: NativeCall) => call.table(1).metatable?.get("comparator");
const visit = (call: NativeCall) =>
  new Visit(call, (element, index) => [element, index, call.arg(1)]);

function asTest(call: NativeCall, callee: Value, fallback: typeof equals): Test {
  if (callee === undefined) return (a, b) => fallback(call, a, b);
  return (a, b) =>
    holds(runNow(call, call.machine.nativeSite, () => callYielding(call, callee, [a, b])));
}

const ownOrder = (call: NativeCall) => asTest(call, comparatorOf(call), lessThan);

/** The optional `eq` and `less` that come third and fourth. */
function givenTests(call: NativeCall): { isEqual: Test; less: Test } {
  return {
    isEqual: asTest(call, call.optionalFunction(3), equals),
    less: asTest(call, call.optionalFunction(4) ?? comparatorOf(call), lessThan),
  };
}

function find(call: NativeCall, low = 1, high = size(call)): number | undefined {
  const list = call.table(1);
  const value = call.any(2);
  const { isEqual, less } = givenTests(call);
  const firstTie = partitionPoint(low, high, (index) => less(list.get(index), value));
  for (let index = firstTie; index <= high; index++) {
    if (isEqual(value, list.get(index))) return index;
    if (less(value, list.get(index))) break;
  }
  return undefined;
}

/** Finds the new place before moving anything, so that a comparator's error loses nothing. */
function resort(call: NativeCall, from: number, less: Test): number {
  const list = writableTable(call);
  const value = list.get(from);
  const count = size(call);
  const isNotAfter = (index: number) => !less(value, list.get(index));
  let target = partitionPoint(1, from - 1, isNotAfter);
  if (target === from) target = partitionPoint(from + 1, count, isNotAfter) - 1;
  removeAt(call, list, from, count);
  insertAt(call, list, target, value, count - 1);
  return target;
}

function reducing(isFromRight: boolean): NativeBody {
  return resumable(function* (call) {
    const list = call.table(1);
    const callback = callableArgument(call, 2);
    const count = size(call);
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

function intersection(call: NativeCall, other: Table): Value[] {
  const { isEqual, less } = givenTests(call);
  const theirs = elementsOf(call, other);
  let next = 0;
  return elements(call).filter((element) => {
    while (next < theirs.length && less(theirs[next], element)) next++;
    for (let tie = next; tie < theirs.length && !less(element, theirs[tie]); tie++) {
      if (!isEqual(element, theirs[tie])) continue;
      theirs[tie] = theirs[next++];
      return true;
    }
    return false;
  });
}

const METHODS = members({
  __tostring: (call) => `SortedArray<[${listed(call)}]>`,
  Insert(call) {
    const list = writableTable(call);
    const value = call.arg(2);
    if (value === undefined) throw call.badArgument(2, "value expected, got nil");
    const less = ownOrder(call);
    const index = partitionPoint(1, size(call), (middle) => !less(value, list.get(middle)));
    insertAt(call, list, index, value, size(call));
    return index;
  },
  Find: (call) =>
    find(call, Math.max(1, call.integer(5, 1)), Math.min(size(call), call.integer(6, size(call)))),
  RemoveElement: (call) => removeIfInside(call, find(call) ?? 0),
  RemoveIndex: (call) => removeIfInside(call, call.integer(2, size(call))),
  Sort: resumable((call) => sortInPlace(call, writableTable(call), comparatorOf(call))),
  SortIndex: (call) => resort(call, indexArgument(call, 2, size(call)), ownOrder(call)),
  SortElement(call) {
    const { isEqual, less } = givenTests(call);
    const index =
      find(call) ?? elements(call).findIndex((element) => isEqual(call.arg(2), element)) + 1;
    return index > 0 ? resort(call, index, less) : undefined;
  },
  ForEach: resumable((call) => visit(call).forEach()),
  Some: resumable((call) => visit(call).some()),
  Every: resumable((call) => visit(call).every()),
  Reduce: reducing(false),
  ReduceRight: reducing(true),
  Copy: (call) => new Table(elements(call)),
  Concat: concat,
  Unpack: unpack,
  Iterator: (call) => [IPAIRS_STEP, call.table(1), 0],
});

/** Each gives a plain array, and has a twin that gives a sorted one. */
const DERIVATIONS: Record<string, Derivation> = {
  Map: (call) => visit(call).map(false),
  Filter: (call) => visit(call).select(true),
  MapFilter: (call) => visit(call).map(true),
  Slice: (call) => elements(call).slice(call.integer(2, 0), call.integer(3, size(call))),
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
    Clone: (call) => instance(new Table(elements(call)), comparatorOf(call)),
    GetIntersection(call) {
      const other = call.arg(2);
      if (!(other instanceof Table) || other.metatable?.get("__index") !== type) {
        throw call.badArgument(2, "InvalidSortedArray: a SortedArray is expected");
      }
      return instance(new Table(intersection(call, other)), comparatorOf(call));
    },
  };
  for (const [name, derivation] of Object.entries(DERIVATIONS)) {
    makers[name] = resumable((call) => derive(call, derivation));
    makers[`${name}ToSortedArray`] = resumable(function* (call) {
      return yield* sorted(call, yield* derive(call, derivation), comparatorOf(call));
    });
  }
  return addMembers(type, members(makers));
}
