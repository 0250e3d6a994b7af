/** What an instance offers to scripts, found without running any of the script's code or the host's. */
import type { Bridge } from "../embed/bridge.js";
import { HostObject } from "../embed/classes.js";
import { declaredOf, Signature, type DeclaredType } from "../embed/declarations.js";
import type { ClassDescription } from "../embed/host-class.js";
import { View } from "../embed/identities.js";
import type { Machine } from "../interpreter/machine.js";
import type { Realm } from "../interpreter/model/realm.js";
import { fromText } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import { forEachEntry } from "../runtime/traversal.js";
import { FunctionValue, type Value } from "../runtime/values.js";
import { instanceOf } from "./instance.js";

/** What is known of something that a script can name. */
export type Known =
  | { kind: "value"; value: Value }
  | { kind: "function"; signature: Signature | undefined; self: "none" | "required" | "optional" }
  | { kind: "typed"; type: DeclaredType | undefined };

export interface KnownMembers {
  /** By name, in bytes. */
  byName: Map<string, Known>;
  /**
   * - `fixed`: there can be no others, as in a class or a library.
   * - `data`: a table, in which a field may be nil for now.
   * - `open`: `__index` may give others.
   */
  extent: "fixed" | "data" | "open";
}

/** Runs `action` in the realm of an instance or a scope. */
export function inWorld<Result>(
  lua: unknown,
  where: string,
  action: (world: World) => Result,
): Result {
  const [bridge, realm] = instanceOf(lua, where);
  return bridge.inRealm(realm, () => action(new World(bridge)));
}

/** Reads a property, unless that would run a getter. */
function dataOf(object: object | null, name: string): unknown {
  if (object === null) return undefined;
  const descriptor = Object.getOwnPropertyDescriptor(object, name);
  return descriptor ? descriptor.value : dataOf(Object.getPrototypeOf(object), name);
}

function callable(callee: unknown, self: "required" | "optional", declaration?: unknown): Known {
  const signature = declaration instanceof Signature ? declaration : declaredOf(callee)?.signature;
  return { kind: "function", signature, self };
}

const property = (declaration?: Signature | DeclaredType): Known => ({
  kind: "typed",
  type: declaration instanceof Signature ? undefined : declaration,
});

export class World {
  private readonly members = new Map<unknown, KnownMembers | undefined>();

  constructor(readonly bridge: Bridge) {}

  get machine(): Machine {
    return this.bridge.machine;
  }

  get classes(): ClassDescription[] {
    return [...(this.bridge.classes?.listed.values() ?? [])];
  }

  get globalNames(): string[] {
    const { realm } = this.machine;
    const names = new Set<Value>();
    for (let each: Realm | undefined = realm; each; each = each.parent)
      forEachEntry(each.globals, (name) => names.add(name));
    return [...names].filter(
      (name): name is string => typeof name === "string" && realm.global(name) !== undefined,
    );
  }

  global(name: string): Known {
    return this.known(this.machine.realm.global(name));
  }

  /** The host's own function or object behind a value. */
  originalOf(value: Value): object | undefined {
    return typeof value === "object" ? this.bridge.identities.inHost.get(value) : undefined;
  }

  private known(value: Value): Known {
    const original = value instanceof FunctionValue && this.originalOf(value);
    if (!original) return { kind: "value", value };
    return { kind: "function", signature: declaredOf(original)?.signature, self: "none" };
  }

  /** The listed classes that an object with this prototype belongs to, the nearest first. */
  classesOf(prototype: object | null): ClassDescription[] {
    if (prototype === null) return [];
    const own = this.bridge.classes?.listed.get(prototype);
    return [...(own ? [own] : []), ...this.classesOf(Object.getPrototypeOf(prototype))];
  }

  /** The class whose global this is. */
  classBehind(value: Value): ClassDescription | undefined {
    const original = value instanceof Table ? this.originalOf(value) : undefined;
    return this.classes.find(({ type }) => type === original);
  }

  membersOf(known: Known): KnownMembers | undefined {
    const key = known.kind === "value" ? known.value : known.kind === "typed" && known.type;
    if (!this.members.has(key)) this.members.set(key, this.findMembers(known));
    return this.members.get(key);
  }

  private findMembers(known: Known): KnownMembers | undefined {
    if (known.kind === "function") return undefined;
    if (known.kind === "typed") {
      const type = known.type?.kind === "class" ? known.type.type : undefined;
      const members = type && this.ofInstance(type.prototype);
      // The value may be of a subclass that has more.
      const hasSubclass = this.classes.some(
        (other) => type && other.type.prototype instanceof type,
      );
      return members && hasSubclass ? { ...members, extent: "open" } : members;
    }
    const { value } = known;
    if (value instanceof HostObject) return this.ofInstance(Object.getPrototypeOf(value.object));
    if (value instanceof View) return ofView(value);
    const described = this.classBehind(value);
    if (described) return { byName: staticsOf(described), extent: "fixed" };
    return value instanceof Table ? this.ofTable(value) : undefined;
  }

  private ofInstance(prototype: object): KnownMembers | undefined {
    const classes = this.classesOf(prototype);
    if (classes.length === 0) return undefined;
    const byName = new Map(classes.toReversed().flatMap((each) => [...instanceMembersOf(each)]));
    return { byName, extent: classes.some(({ operators }) => operators.index) ? "open" : "fixed" };
  }

  private ofTable(table: Table): KnownMembers {
    const byName = new Map<string, Known>();
    forEachEntry(
      table,
      (key, value) => typeof key === "string" && byName.set(key, this.known(value)),
    );
    const { realm } = this.machine;
    const isOpen = table === realm.globals || table.metatable?.get("__index") !== undefined;
    const isLibrary = realm.loaded.shape.keys.some((name) => realm.loaded.get(name) === table);
    return { byName, extent: isOpen ? "open" : isLibrary ? "fixed" : "data" };
  }
}

function ofView({ object, members }: View): KnownMembers {
  const known = (member: unknown) =>
    typeof member === "function" ? callable(member, "required") : property();
  const byName = new Map(members.map((name) => [fromText(name), known(dataOf(object, name))]));
  return { byName, extent: "fixed" };
}

/** Those that the class lists itself. */
export function instanceMembersOf({ type, lists }: ClassDescription): Map<string, Known> {
  const byName = new Map<string, Known>();
  for (const [name, declaration] of [...lists.read, ...lists.write])
    byName.set(fromText(name), property(declaration));
  for (const [name, declaration] of lists.methods)
    byName.set(fromText(name), callable(dataOf(type.prototype, name), "required", declaration));
  return byName;
}

export function staticsOf({ type, construct, lists }: ClassDescription): Map<string, Known> {
  const byName = new Map<string, Known>();
  if (construct) {
    const any = { kind: "any", isOptional: true, name: "..." } as const;
    const { params, rest, description } =
      declaredOf(construct)?.signature ?? new Signature([], any);
    const signature = new Signature(
      params,
      rest,
      [{ kind: "class", isOptional: false, type }],
      description,
    );
    byName.set("new", { kind: "function", signature, self: "optional" });
  }
  for (const [name, declaration] of lists.statics) {
    const member = dataOf(type, name);
    byName.set(
      fromText(name),
      typeof member === "function"
        ? callable(member, "optional", declaration)
        : property(declaration),
    );
  }
  return byName;
}
