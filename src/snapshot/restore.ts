import type { Bridge } from "../embed/bridge.js";
import { LuaError } from "../embed/errors.js";
import { isBytes } from "../embed/kinds.js";
import { PrivateRealm } from "../embed/private-realm.js";
import type { LuaScope } from "../embed/scope.js";
import { EVENTS } from "../interpreter/model/events.js";
import type { Realm } from "../interpreter/model/realm.js";
import { allocation } from "../runtime/allocation.js";
import { toText } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import { Userdata, type Value } from "../runtime/values.js";
import { betweenCalls } from "./between-calls.js";
import { Decoder } from "./decoder.js";
import { isScripts } from "./graph.js";
import { Names } from "./names.js";
import { cannotRestore, expect } from "./problems.js";
import { ObjectReader } from "./read-objects.js";
import { applySettings, resetStates } from "./settings.js";

const TYPE_NAMES = ["nil", "boolean", "number", "string", "function", "thread"];

function keep(table: Table | undefined, key: string, value: Value): void {
  if (table?.frozen === false && table.get(key) === undefined) table.set(key, value);
}

/** It reads everything into new objects first, so that a failure leaves the realm as it was. */
class Restoring {
  private readonly input: Decoder;
  private readonly names: Names;
  private readonly objects: ObjectReader;
  /** None of them can fail. */
  private readonly changes: (() => void)[] = [];

  constructor(
    private readonly bridge: Bridge,
    private readonly realm: Realm,
    bytes: Uint8Array,
  ) {
    const { memoryBytes = Infinity } = realm.calls.limits ?? bridge.limits;
    this.input = new Decoder(bytes, bridge.machine, memoryBytes, (input, tag) =>
      this.objects.read(input, tag),
    );
    this.names = new Names(bridge, realm);
    this.objects = new ObjectReader(bridge, this.names);
  }

  private checkHeader(): void {
    const { input, realm } = this;
    const { name } = input.machine.dialect;
    const dialect = toText(input.string().slice(0, 20));
    if (dialect !== name)
      throw cannotRestore(`the snapshot is of the dialect '${dialect}', not '${name}'`);
    if (input.flag() === realm instanceof PrivateRealm) return;
    throw cannotRestore(
      realm.parent
        ? "the snapshot is of an instance, not a scope"
        : "the snapshot is of a scope, not an instance",
    );
  }

  private readMetatables(): Realm["metatables"] {
    const { input, names } = this;
    const entries = input.list(() => [input.string(), input.instance(Table)] as const);
    for (const [type] of entries) {
      expect(TYPE_NAMES.includes(type), "a type");
      const setter = type === "string" ? "string.len" : "debug.setmetatable";
      if (!names.library.functions.has(setter))
        throw cannotRestore(`the instance was given no '${setter}'`);
    }
    return Object.fromEntries(entries);
  }

  private readScope(scope: PrivateRealm): void {
    const { input, objects } = this;
    const hidden = input.list(() => input.string());
    const inherited = input.optionalTable();
    input.list(() => input.any());
    input.afterwards.push(() => expect(!inherited || inherited.isWritable, "a scope's globals"));
    this.changes.push(() => {
      for (const name of hidden) scope.hide(name);
      scope.forks = objects.forks;
      scope.inherited = inherited;
      scope.inheritedVersion = -1;
      if (inherited === undefined) scope.globals.metatable = scope.inheritance;
    });
  }

  /** What this instance was given, and the saved one was not, stays. */
  private keepNewGlobals(givenThen: Set<Value>): void {
    const { globals, loaded } = this.realm;
    const [content, modules] = [globals, loaded].map((table) =>
      this.objects.replacements.get(table),
    );
    for (const name of this.names.globalNames) {
      if (givenThen.has(name)) continue;
      keep(content, name, globals.get(name));
      keep(modules, name, loaded.get(name));
    }
  }

  read(): void {
    const { input, realm, objects, changes } = this;
    this.checkHeader();
    expect(
      input.value() === realm.globals &&
        input.value() === realm.loaded &&
        objects.replacements.has(realm.globals),
      "the roots",
    );
    const givenThen = new Set(input.values());
    const metatables = this.readMetatables();
    const finalizable = input.values();
    expect(
      finalizable.every((object) => object instanceof Table || object instanceof Userdata),
      "a finalizer",
    );
    const settings = new Map(input.list(() => [input.string(), input.values()] as const));
    if (realm instanceof PrivateRealm) this.readScope(realm);
    input.drain();
    this.keepNewGlobals(givenThen);
    changes.push(applySettings(realm, settings), () => {
      const { pending, doomed } = realm.finalizers;
      realm.metatables = metatables;
      // The old state's files must still be closed, but its code must not run.
      for (const object of pending) if (isScripts(object)) pending.delete(object);
      doomed.length = 0;
      for (const object of finalizable) pending.delete(object);
      for (const object of finalizable) pending.add(object);
    });
  }

  commit(): void {
    const { input, realm, objects, names } = this;
    objects.replacements.forEach((content, table) => table.swapWith(content));
    for (const change of this.changes) change();
    names.modules.forEach((module, name) => (realm.given ??= new Map()).set(name, module));
    const isWeak = (object: object) =>
      object instanceof Table && object.metatable?.getField(EVENTS.mode) !== undefined;
    realm.gc.hasWeakTables ||=
      input.objects.some(isWeak) || objects.forks.some(([, fork]) => isWeak(fork));
    realm.version++;
    input.account();
  }
}

/** Replaces the state of an instance or a scope by what `save` gave. After an error, nothing has changed. */
export function restore(lua: LuaScope, bytes: Uint8Array): void {
  const [bridge, realm] = betweenCalls(lua, "restore");
  if (!isBytes(bytes)) throw new LuaError("restore takes the Uint8Array that save gave");
  const { machine } = bridge;
  bridge.inRealm(realm, () => {
    const { thread } = machine;
    const undoStates = resetStates(realm);
    // A scope's paths lead through the instance's objects as they are without its changes.
    realm.leave();
    try {
      const restoring = new Restoring(bridge, realm, bytes);
      restoring.read();
      restoring.commit();
    } catch (thrown) {
      undoStates();
      allocation.bytes = 0;
      throw thrown;
    } finally {
      machine.thread = thread;
      machine.unwinding.clear();
      realm.enter();
    }
  });
}
