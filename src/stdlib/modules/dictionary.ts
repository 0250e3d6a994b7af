/** The `Dictionary` module: nested tables, searched at every depth. */
import type { NativeCall } from "../../interpreter/calling/native-call.js";
import { rawString } from "../../interpreter/operations/operations.js";
import { Fault } from "../../runtime/fault.js";
import { Table } from "../../runtime/table.js";
import { NO_VALUES, rawEquals, type Value } from "../../runtime/values.js";
import { members } from "../library.js";
import { adopt, createClass, deepCopy } from "./classes.js";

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

/** The entries at each depth in turn. A table is entered once. */
function* levels(call: NativeCall, maxDepth = Infinity): Generator<Entry[]> {
  const seen = new Set([contentOf(call)]);
  let owners: [Table, Entry | undefined][] = [[contentOf(call), undefined]];
  for (let depth = 1; depth <= maxDepth && owners.length > 0; depth++) {
    const entries: Entry[] = [];
    for (const [owner, parent] of owners)
      owner.forEach((key, value) => entries.push({ owner, key, value, parent }));
    call.charge(entries.length);
    yield entries;
    owners = [];
    for (const entry of entries) {
      if (!(entry.value instanceof Table) || seen.has(entry.value)) continue;
      seen.add(entry.value);
      owners.push([entry.value, entry]);
    }
  }
}

function pathOf(call: NativeCall, entry: Entry | undefined): string {
  const steps: string[] = [];
  for (; entry; entry = entry.parent) steps.push(rawString(call.machine, entry.key));
  return steps.reverse().join(".");
}

function keyArgument(call: NativeCall): Value {
  if (call.arg(2) === undefined) throw call.badArgument(2, "key expected, got nil");
  return call.arg(2);
}

function folded(key: Value): Value {
  return typeof key === "string" ? key.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()) : key;
}

function search(call: NativeCall, maxDepth?: number): Entry | undefined {
  const wanted = keyArgument(call);
  for (const entries of levels(call, maxDepth)) {
    let matches = entries.filter(({ key }) => rawEquals(key, wanted));
    if (matches.length === 0) matches = entries.filter(({ key }) => folded(key) === folded(wanted));
    if (matches.length === 0) continue;
    if (matches.length === 1) return matches[0];
    const paths = `${pathOf(call, matches[0])} and ${pathOf(call, matches[1])}`;
    throw new Fault(`key '${rawString(call.machine, wanted)}' is ambiguous: ${paths}`);
  }
  return undefined;
}

const listing = (part: "key" | "value", maxDepth?: number) => (call: NativeCall) =>
  new Table([...levels(call, maxDepth)].flat().map((entry) => entry[part]));

const METHODS = members({
  get(call) {
    const found = search(call, call.integer(4, 2 ** 31 - 1))?.value ?? call.arg(3);
    if (found !== undefined) return found;
    const key = rawString(call.machine, call.arg(2));
    call.machine.warn(`Dictionary has no key '${key}'`, true);
    return false;
  },
  set(call) {
    const { owner, key } = search(call) ?? { owner: contentOf(call), key: call.arg(2) };
    owner.set(key, call.any(3));
    return NO_VALUES;
  },
  remove(call) {
    const entry = search(call);
    entry?.owner.set(entry.key, undefined);
    return entry?.value;
  },
  add(call) {
    contentOf(call).set(keyArgument(call), call.any(3));
    return NO_VALUES;
  },
  wipe(call) {
    contentOf(call).clear();
    return NO_VALUES;
  },
  count: (call) => listing("key", 1)(call).length(),
  convertKeys: listing("key", 1),
  convertValues: listing("value", 1),
  descendKeys: listing("key"),
  descendValues: listing("value"),
  replicateCreated: (call) => deepCopy(call, contentOf(call)),
});

export function createDictionaryClass(): Table {
  const wrap = (content: Table): Table => adopt(Table.of({ UserContent: content }), type);
  const replicateEverything = (call: NativeCall) => wrap(deepCopy(call, contentOf(call)));
  const type = createClass(
    (call) => wrap(call.arg(1) === undefined ? new Table() : call.table(1)),
    { ...METHODS, ...members({ replicateEverything }) },
  );
  return type;
}
