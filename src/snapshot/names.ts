/** The names under which an instance or a scope was given its functions and objects. */
import type { Bridge } from "../embed/bridge.js";
import { View } from "../embed/identities.js";
import { isContainer, isMap, isPromise, isSet } from "../embed/kinds.js";
import { PrivateRealm } from "../embed/private-realm.js";
import { isNative, type NativeFunction } from "../interpreter/model/native-function.js";
import type { Realm } from "../interpreter/model/realm.js";
import { fromText, toText } from "../runtime/strings.js";
import type { Table } from "../runtime/table.js";
import { forEachEntry } from "../runtime/traversal.js";
import type { Value } from "../runtime/values.js";
import { libraryOf, type LibraryNames } from "./library.js";
import { cannotRestore } from "./problems.js";

const IN_LIBRARY = "(library).";
const IN_CLASS = "(class).";
const IN_MODULE = /^require\(("(?:[^"\\]|\\.)*")\)/s;

function membersOf(container: object): [key: unknown, member: unknown][] {
  if (isMap(container)) return [...container];
  if (isSet(container) || Array.isArray(container))
    return Array.from(container, (member, index) => [index + 1, member]);
  return Object.entries(container);
}

export class Names {
  readonly library: LibraryNames;
  /** The host's, by name in text. */
  private readonly values = new Map<string, Value>();
  private readonly names = new Map<Value, string>();
  /** The further names of a value that the host has given more than once. */
  private readonly aliases = new Map<Value, string[]>();
  /** Those that have been looked up here, by their names in `Realm.given`. */
  readonly modules = new Map<string, unknown>();

  constructor(
    private readonly bridge: Bridge,
    readonly realm: Realm,
  ) {
    this.library = libraryOf(bridge);
    const hidden = realm instanceof PrivateRealm ? realm.hidden : undefined;
    realm.given?.forEach((value, name) => this.addGiven(name, value));
    realm.parent?.given?.forEach(
      (value, name) => hidden?.has(fromText(name)) || this.addGiven(name, value),
    );
    this.addClasses();
  }

  private add(name: string, value: Value): void {
    if (this.values.has(name)) return;
    this.values.set(name, value);
    if (!this.names.has(value)) this.names.set(value, name);
    else if (!name.startsWith(IN_CLASS)) this.aliasesOf(value).push(name);
    if (value instanceof View)
      for (const member of value.members) this.add(`${name}:${member}`, value.methodNamed(member));
  }

  /** Goes through the host's own value, since a script may have changed the tables that were made of it. */
  private addGiven(name: string, given: unknown): void {
    const { bridge } = this;
    const seen = new Set<unknown>();
    const pending: [string, unknown][] = [[name, given]];
    for (const [path, member] of pending) {
      if (Object(member) !== member || ArrayBuffer.isView(member) || seen.has(member)) continue;
      if (
        typeof member === "object" &&
        isContainer(member!) &&
        bridge.classes?.valueOf(member!) === undefined
      ) {
        seen.add(member);
        for (const [key, inner] of membersOf(member!))
          if (Object(inner) === inner && Object(key) !== key)
            pending.push([`${path}.${String(key)}`, inner]);
      } else {
        const value = bridge.toLua(member);
        if (bridge.identities.inHost.has(value as object)) this.add(path, value);
      }
    }
  }

  private addClasses(): void {
    const { classes, identities } = this.bridge;
    for (const { type, name } of classes?.listed.values() ?? []) {
      const table = identities.inLua.get(type) as Table;
      const addMember = (separator: string) => (key: Value, member: unknown) => {
        if (isNative(member as Value))
          this.add(`${IN_CLASS}${name}${separator}${toText(key as string)}`, member as Value);
      };
      this.add(IN_CLASS + name, table);
      forEachEntry(table, addMember("."));
      classes!
        .bindingFor(type.prototype)!
        .members.forEach((member, key) => addMember(":")(key, member));
    }
  }

  /** The globals that the host and the libraries have given, in bytes. */
  get globalNames(): string[] {
    const { realm, bridge, library } = this;
    const given = [...(realm.given?.keys() ?? [])].filter((name) => !IN_MODULE.test(name));
    if (realm.parent) return given.map(fromText);
    const classNames = Array.from(bridge.classes?.listed.values() ?? [], ({ name }) => name);
    return [...library.globalNames, ...[...given, ...classNames].map(fromText)];
  }

  nameOf(object: object): string | undefined {
    const own = this.names.get(object as Value);
    if (own !== undefined || !isNative(object as Value)) return own;
    const name = this.library.nameOf(object as NativeFunction);
    return name !== undefined && this.values.has(name) ? IN_LIBRARY + name : name;
  }

  aliasesOf(value: Value): string[] {
    if (!this.aliases.has(value)) this.aliases.set(value, []);
    return this.aliases.get(value)!;
  }

  find(name: string): Value {
    if (!this.values.has(name)) this.lookUpModule(name);
    const inLibrary = name.startsWith(IN_LIBRARY) ? name.slice(IN_LIBRARY.length) : name;
    return this.values.get(name) ?? this.library.functions.get(inLibrary);
  }

  /** @param names all that one value had. Those that this instance has must again be of one value. */
  get(names: string[]): Value & object {
    const [name, ...others] = names.filter((each) => this.find(each) !== undefined);
    const quoted = (text: string) => `'${text.slice(0, 200)}'`;
    if (name === undefined) throw cannotRestore(`the instance was given no ${quoted(names[0])}`);
    const other = others.find((each) => this.find(each) !== this.find(name));
    if (other !== undefined)
      throw cannotRestore(
        `${quoted(name)} and ${quoted(other)} were one value when it was saved, and are two now`,
      );
    return this.find(name) as Value & object;
  }

  /** A module of the host's may not have been required here yet. */
  private lookUpModule(name: string): void {
    const [prefix, quoted] = IN_MODULE.exec(name) ?? [];
    if (prefix === undefined || this.modules.has(prefix) || !this.library.functions.has("require"))
      return;
    let module: unknown;
    try {
      module = this.bridge.lookUpModule?.(JSON.parse(quoted!));
    } catch (thrown) {
      throw cannotRestore(`${prefix} has failed`, thrown);
    }
    if (isPromise(module)) {
      module.then(undefined, () => {});
      throw cannotRestore(`${prefix} gives a promise; require it before restoring`);
    }
    this.modules.set(prefix, module);
    this.addGiven(prefix, module);
  }
}
