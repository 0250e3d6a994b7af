/**
 * The table functions that search a list, or apply a function to its elements.
 *
 * They are generators, because the Lua code that they call may yield: read `yield*` as `await`. `askEach`
 * and the other helpers pay for the work and enforce the limits.
 *
 * The collection modules reuse the exported ones, with their own callback arguments (`argumentsFor`).
 */
import { Table } from "../../runtime/table.js";
import { isTruthy, typeName, type Value } from "../../runtime/values.js";
import { members } from "../library.js";
import { ListBuilder } from "../list-builder.js";
import { pausable, type NativeCall, type Pausable } from "../native.js";
import { isCallable, writableTable } from "./arguments.js";
import { askEach, type ArgumentsFor } from "./ask-each.js";
import { indexOf, rewrite } from "./lists.js";

/** `table.find(list, value, from = 1)` gives the index of the first element that equals `value`. */
function* find(call: NativeCall): Pausable {
  const list = call.table(1);
  const value = call.any(2);
  const from = call.integer(3, 1);
  if (from < 1) throw call.badArgument(3, "index out of range");
  return yield* indexOf(call, list, value, from);
}

/** `table.where(list, test, ...)` gives a new list of the elements that pass. */
export function* where(call: NativeCall, argumentsFor?: ArgumentsFor): Pausable<Table> {
  const passed = new ListBuilder(call);
  const addIfPassed = (answer: Value, element: Value) => {
    if (isTruthy(answer)) passed.add(element);
  };
  yield* askEach(call, addIfPassed, argumentsFor);
  return new Table(passed.items);
}

/** `table.first(list, test, ...)` gives the first element that passes, and its index. */
function* first(call: NativeCall): Pausable {
  let found: Value[] | undefined;
  yield* askEach(call, (answer, element, index) => {
    if (isTruthy(answer)) found = [element, index];
    return found !== undefined;
  });
  return found;
}

/** `table.contains(list, test, ...)` says whether any element passes. */
function* contains(call: NativeCall): Pausable<boolean> {
  const test = call.arg(2);
  if (call.arg(1) instanceof Table && !isCallable(call, test)) {
    const advice = "to look for a value, use table.find";
    throw call.badArgument(2, `function expected, got ${typeName(test)}; ${advice}`);
  }
  return yield* askEach(call, isTruthy);
}

/** `table.count(list, test, ...)` gives the number of elements that pass. */
export function* countPassing(call: NativeCall, argumentsFor?: ArgumentsFor): Pausable<number> {
  let total = 0;
  const countIfPassed = (answer: Value) => {
    if (isTruthy(answer)) total++;
  };
  yield* askEach(call, countIfPassed, argumentsFor);
  return total;
}

// The next two write only after the last callback, so a callback's error leaves the list unchanged.

/** `table.removeWhere(list, test, ...)` removes the elements that pass, and gives their number. */
function* removeWhere(call: NativeCall): Pausable<number> {
  const list = writableTable(call);
  const kept = new ListBuilder(call);
  let oldLength = 0;
  yield* askEach(call, (answer, element) => {
    if (!isTruthy(answer)) kept.add(element);
    oldLength++;
  });
  yield* rewrite(call, list, kept.items, oldLength);
  return oldLength - kept.items.length;
}

/** `table.transform(list, change, ...)` maps the list in place. A nil result removes the element. */
function* transform(call: NativeCall): Pausable<Table> {
  const list = writableTable(call);
  const results = new ListBuilder(call);
  let oldLength = 0;
  yield* askEach(call, (answer) => {
    if (answer !== undefined) results.add(answer);
    oldLength++;
  });
  yield* rewrite(call, list, results.items, oldLength);
  return list;
}

export const PREDICATES = members({
  find: pausable(find),
  where: pausable(where),
  first: pausable(first),
  contains: pausable(contains),
  count: pausable(countPassing),
  removeWhere: pausable(removeWhere),
  transform: pausable(transform),
});
