/** The `Dictionary` module: nested tables, searched at every depth. */
import { breathe, resumable, type Steps } from "../../interpreter/calling/callbacks.js";
import type { NativeCall } from "../../interpreter/calling/native-call.js";
import { SUSPEND } from "../../interpreter/control/suspension.js";
import { rawString } from "../../interpreter/operations/operations.js";
import { Fault } from "../../runtime/fault.js";
import { payForBytes } from "../../runtime/strings.js";
import { Table } from "../../runtime/table.js";
import { NO_VALUES, rawEquals, type Value } from "../../runtime/values.js";
import { members } from "../library.js";
import { eachEntry, push, workingList } from "../table/pacing.js";
import { TextBuilder } from "../text-builder.js";
import { adopt, createClass, deepCopy } from "./classes.js";

const UNITS_PER_TABLE = 96;

interface Entry {
  owner: Table;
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
 * Visits the entries at each depth in turn. A table is entered once.
 *
 * @param isDone is asked after each depth
 */
function* descend(
  call: NativeCall,
  maxDepth: number,
  visit: (entry: Entry) => void,
  isDone = () => false,
): Steps<void> {
  const tables = call.keep([contentOf(call)]);
  const parents: (Entry | undefined)[] = [undefined];
  const seen = new Set(tables);
  for (let depth = 1, next = 0; depth <= maxDepth && next < tables.length && !isDone(); depth++) {
    for (const end = tables.length; next < end; next++) {
      const [owner, parent] = [tables[next], parents[next]];
      call.toil(UNITS_PER_TABLE);
      if (next > 0 && breathe(call) === SUSPEND) yield;
      yield* eachEntry(call, owner, (key, value) => {
        const entry = { owner, key, value, parent };
        call.charge(1);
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
  call.toil(a.length);
  for (let index = 0; index < a.length; index++)
    if (lowerCase(a.charCodeAt(index)) !== lowerCase(b.charCodeAt(index))) return false;
  return true;
}

function* search(call: NativeCall, maxDepth = Infinity): Steps<Entry | undefined> {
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
  resumable(function* (call) {
    const parts = workingList(call);
    yield* descend(call, maxDepth, (entry) => push(parts, entry[part]));
    return new Table(parts);
  });

const METHODS = members({
  get: resumable(function* (call) {
    const found = (yield* search(call, call.integer(4, Infinity)))?.value ?? call.arg(3);
    if (found !== undefined) return found;
    const key = rawString(call.machine, call.arg(2));
    payForBytes(key.length);
    call.machine.warn(`Dictionary has no key '${key}'`, true);
    return false;
  }),
  set: resumable(function* (call) {
    const { owner, key } = (yield* search(call)) ?? { owner: contentOf(call), key: call.arg(2) };
    owner.set(key, call.any(3));
    return NO_VALUES;
  }),
  remove: resumable(function* (call) {
    const entry = yield* search(call);
    entry?.owner.set(entry.key, undefined);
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
  count: resumable(function* (call) {
    let count = 0;
    yield* descend(call, 1, () => count++);
    return count;
  }),
  convertKeys: listing("key", 1),
  convertValues: listing("value", 1),
  descendKeys: listing("key"),
  descendValues: listing("value"),
  replicateCreated: resumable((call) => deepCopy(call, contentOf(call))),
});

export function createDictionaryClass(): Table {
  const wrap = (content: Table): Table => adopt(Table.of({ UserContent: content }), type);
  const replicateEverything = resumable(function* (call) {
    return wrap(yield* deepCopy(call, contentOf(call)));
  });
  const type = createClass(
    (call) => wrap(call.arg(1) === undefined ? new Table() : call.table(1)),
    { ...METHODS, ...members({ replicateEverything }) },
  );
  return type;
}
