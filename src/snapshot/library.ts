/**
 * The names of the library's functions. A script may have moved them, so they are read from a new instance
 * with the same libraries. All instances share these functions, or wrappers around them.
 */
import type { Bridge } from "../embed/bridge.js";
import { internalsOf } from "../embed/scope.js";
import { isNative, type NativeFunction } from "../interpreter/model/native-function.js";
import { IPAIRS_ITERATOR, RAW_IPAIRS_ITERATOR } from "../interpreter/operations/intrinsics.js";
import { Table } from "../runtime/table.js";
import { forEachEntry } from "../runtime/traversal.js";
import type { Value } from "../runtime/values.js";
import { LAX_CODES, STRICT_CODES } from "../stdlib/utf8.js";
import { ownTablesOf } from "./shared.js";

const ITERATORS = {
  ipairs: IPAIRS_ITERATOR,
  rawIpairs: RAW_IPAIRS_ITERATOR,
  codes: STRICT_CODES,
  laxCodes: LAX_CODES,
};

/** A dialect's wrapper is made for each instance, so it is known by what it wraps. */
const identityOf = (callee: NativeFunction) =>
  isNative(callee.origin as Value) ? callee.origin! : callee;

export class LibraryNames {
  readonly functions = new Map<string, NativeFunction>();
  readonly globalNames: string[];
  private readonly names = new Map<object, string>();

  constructor([type, options]: Bridge["twin"]) {
    const [, realm] = internalsOf(new type(options))!;
    const prefixes = new Map([
      [realm.globals, ""],
      [realm.loaded, "package.loaded."],
      [realm.metatables.string, "(string)."],
      [ownTablesOf(realm)["file metatable"], "(file)."],
      [Table.of(ITERATORS), "(iterator)."],
    ]);
    this.globalNames = realm.globals.shape.keys.filter(
      (name) => realm.globals.get(name) !== undefined,
    ) as string[];
    for (const [table, prefix] of prefixes) {
      if (table === undefined) continue;
      forEachEntry(table, (key, value) => {
        if (isNative(value)) this.add(prefix + (key as string), value);
        else if (value instanceof Table && !prefixes.has(value))
          prefixes.set(value, `${prefix}${key as string}.`);
      });
    }
  }

  private add(name: string, callee: NativeFunction): void {
    this.functions.set(name, callee);
    if (!this.names.has(identityOf(callee))) this.names.set(identityOf(callee), name);
  }

  nameOf(callee: NativeFunction): string | undefined {
    return this.names.get(identityOf(callee));
  }
}

/** By the class of an instance, and then by its options. */
const libraries = new Map<unknown, Map<string, LibraryNames>>();

export function libraryOf({ twin }: Bridge): LibraryNames {
  const byOptions = libraries.get(twin[0]) ?? new Map<string, LibraryNames>();
  const key = JSON.stringify(twin[1]);
  if (!byOptions.has(key)) libraries.set(twin[0], byOptions.set(key, new LibraryNames(twin)));
  return byOptions.get(key)!;
}
