import { rawString } from "../../interpreter/operations/operations.js";
import { Table } from "../../runtime/table.js";
import { NO_VALUES, rawEquals, type Value } from "../../runtime/values.js";
import { members } from "../library.js";
import { ListBuilder } from "../list-builder.js";
import { Fault, pausable, pay, Price, SUSPEND, type NativeCall, type Pausable } from "../native.js";
import { eachEntry } from "../table/lists.js";
import { TextBuilder } from "../text-builder.js";
import { adopt, createClass, deepCopy } from "./classes.js";

interface Entry {
  table: Table;
  key: Value;
  value: Value;
  parent: Entry | undefined;
}

function contentOf(call: NativeCall): Table {
  const content = call.table(1).get("UserContent");
  if (content instanceof Table) return content;
  throw call.badType(1, "Dictionary");
}

/**
 * Visits the entries breadth first, entering each table once.
 *
 * @param isDone is checked after each depth
 */
function* descend(
  call: NativeCall,
  maxDepth: number,
  visit: (entry: Entry) => void,
  isDone = () => false,
): Pausable<void> {
  const tables = call.keep([contentOf(call)]);
  const parents: (Entry | undefined)[] = [undefined];
  const seen = new Set(tables);
  for (let depth = 1, next = 0; depth <= maxDepth && next < tables.length && !isDone(); depth++) {
    for (const end = tables.length; next < end; next++) {
      const [table, parent] = [tables[next], parents[next]];
      if (call.pace(Price.object) === SUSPEND) yield;
      yield* eachEntry(call, table, (key, value) => {
        const entry = { table, key, value, parent };
        pay(Price.object);
        visit(entry);
        if (!(value instanceof Table) || depth === maxDepth || seen.has(value)) return;
        seen.add(value);
        tables.push(value);
        parents.push(entry);
      });
    }
  }
}

function pathOf(call: NativeCall, entry: Entry | undefined): string {
  const keys: Value[] = [];
  for (; entry; entry = entry.parent) keys.push(entry.key);
  const path = new TextBuilder(call);
  keys.reverse().forEach((key, index) => {
    if (index > 0) path.add(".");
    path.add(rawString(call.machine, key));
  });
  return path.toString();
}

function keyArgument(call: NativeCall): Value {
  if (call.arg(2) === undefined) throw call.badArgument(2, "key expected, got nil");
  return call.arg(2);
}

const lowerCase = (byte: number) => (byte >= 0x41 && byte <= 0x5a ? byte + 0x20 : byte);

function differOnlyInCase(call: NativeCall, a: Value, b: Value): boolean {
  if (typeof a !== "string" || typeof b !== "string" || a.length !== b.length) return false;
  pay(Price.glance * a.length);
  for (let index = 0; index < a.length; index++)
    if (lowerCase(a.charCodeAt(index)) !== lowerCase(b.charCodeAt(index))) return false;
  return true;
}

function* search(call: NativeCall, maxDepth = Infinity): Pausable<Entry | undefined> {
  const wanted = keyArgument(call);
  const exact: Entry[] = [];
  const similar: Entry[] = [];
  const note = (entry: Entry) => {
    if (rawEquals(entry.key, wanted)) exact.push(entry);
    else if (similar.length < 2 && differOnlyInCase(call, entry.key, wanted)) similar.push(entry);
  };
  yield* descend(call, maxDepth, note, () => exact.length + similar.length > 0);
  const [match, rival] = exact.length > 0 ? exact : similar;
  if (rival === undefined) return match;
  const paths = `${pathOf(call, match)} and ${pathOf(call, rival)}`;
  throw new Fault(`key '${rawString(call.machine, wanted)}' is ambiguous: ${paths}`);
}

const listing = (part: "key" | "value", maxDepth = Infinity) =>
  pausable(function* (call) {
    const parts = new ListBuilder(call);
    yield* descend(call, maxDepth, (entry) => parts.add(entry[part]));
    return new Table(parts.items);
  });

const METHODS = members({
  get: pausable(function* (call) {
    const found = (yield* search(call, call.integer(4, Infinity)))?.value ?? call.arg(3);
    if (found !== undefined) return found;
    const key = rawString(call.machine, call.arg(2));
    pay(Price.scan * key.length);
    call.machine.warn(`Dictionary has no key '${key}'`, true);
    return false;
  }),
  set: pausable(function* (call) {
    const { table, key } = (yield* search(call)) ?? { table: contentOf(call), key: call.arg(2) };
    table.set(key, call.any(3));
    return NO_VALUES;
  }),
  remove: pausable(function* (call) {
    const entry = yield* search(call);
    entry?.table.set(entry.key, undefined);
    return entry?.value;
  }),
  add(call) {
    contentOf(call).set(keyArgument(call), call.any(3));
    return NO_VALUES;
  },
  wipe(call) {
    contentOf(call).clear();
    return NO_VALUES;
  },
  count: pausable(function* (call) {
    let count = 0;
    yield* descend(call, 1, () => count++);
    return count;
  }),
  convertKeys: listing("key", 1),
  convertValues: listing("value", 1),
  descendKeys: listing("key"),
  descendValues: listing("value"),
  replicateCreated: pausable((call) => deepCopy(call, contentOf(call))),
});

export function createDictionaryClass(): Table {
  const wrap = (content: Table): Table => adopt(Table.of({ UserContent: content }), type);
  const replicateEverything = pausable(function* (call) {
    return wrap(yield* deepCopy(call, contentOf(call)));
  });
  const type = createClass(
    (call) => wrap(call.arg(1) === undefined ? new Table() : call.table(1)),
    { ...METHODS, ...members({ replicateEverything }) },
  );
  return type;
}
