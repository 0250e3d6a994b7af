/**
 * The realm of a call with `env`, or of a scope. It shares tables, variables and buffers copy-on-write:
 * the first change to one makes a fork, which is swapped in while this realm is running. So the call sees
 * one consistent state, even from shared functions, and no other call sees its changes.
 *
 * Invariants:
 * - Whatever a script can change is `Versioned`, and is claimed before each change.
 * - The swap happens wherever the running realm changes, which is only in `enterRealm`.
 */
import { Cell } from "../interpreter/model/frame.js";
import { NativeFunction } from "../interpreter/model/native-function.js";
import { Realm } from "../interpreter/model/realm.js";
import { newOwner, type Versioned } from "../runtime/running.js";
import { Table } from "../runtime/table.js";
import { forEachEntry } from "../runtime/traversal.js";
import { rawEquals, type Tracer, type Value } from "../runtime/values.js";

const FORK_BYTES = 64;
const INDEX = ["__index"];
/** Globals through which a script can reach `package.loaded._G`. */
const DOORS_TO_MODULES = new Set<Value>(["package", "require"]);

export class PrivateRealm extends Realm {
  declare readonly parent: Realm;
  /** Each changed object, paired with the version of its content that is swapped out. */
  forks: [Versioned, Versioned][] | undefined = undefined;
  /** The shared globals that this realm does not inherit. */
  hidden: Set<Value> | undefined = undefined;
  /** The globals that `revealGlobals` copied, and the parent's version at the time. */
  inherited: Table | undefined = undefined;
  inheritedVersion = 0;
  /** The metatable of its globals, until they are revealed. */
  readonly inheritance: Table;

  constructor(parent: Realm, globals: Table) {
    super(newOwner(), globals, parent.loaded, parent);
    this.calls.areMany = false;
    this.calls.limits = parent.calls.limits;
    this.calls.streams = parent.calls.streams;
    this.warningsOn = parent.warningsOn;
    this.gc.isRunning = parent.gc.isRunning;
    this.gc.pause = parent.gc.pause;
    this.metatables = parent.metatables;
    const inherit = new NativeFunction(({ args: [, key] }) => this.inherit(key), this);
    globals.owner = this.id;
    globals.metatable = this.inheritance = Table.record(INDEX, [inherit]);
  }

  hide(name: string): void {
    (this.hidden ??= new Set()).add(name);
  }

  override global(name: Value): Value {
    return this.globals.get(name) ?? this.sharedGlobal(name);
  }

  override setGlobal(name: string, value: Value): void {
    super.setGlobal(name, value);
    this.inherited?.set(name, undefined);
    this.hide(name);
  }

  private sharedGlobal(name: Value): Value {
    const value = this.hidden?.has(name) ? undefined : this.parent.global(name);
    return value === this.parent.globals ? this.globals : value;
  }

  private inherit(name: Value): Value {
    const value = this.sharedGlobal(name);
    if (value === this.globals) this.revealGlobals();
    else if (DOORS_TO_MODULES.has(name)) this.adoptLoaded();
    // Cache a table in the globals. A scope caches only libraries, as other shared globals may change.
    const isKept =
      value instanceof Table && (!this.calls.areMany || this.loaded.get(name) === value);
    if (isKept && this.globals.isWritable) this.globals.set(name, value);
    return value;
  }

  private adoptLoaded(): void {
    const { loaded, globals } = this;
    const known = loaded.get("_G");
    if (known !== undefined && known !== globals && !loaded.frozen) loaded.set("_G", globals);
  }

  /** Replaces the inheriting metatable, which a script could notice or remove, with real copies. */
  override revealGlobals(): void {
    if (this.inherited !== undefined) return;
    this.globals.prepareWrite();
    this.globals.metatable = undefined;
    this.inherited = new Table();
    this.copySharedGlobals(this.inherited);
    this.adoptLoaded();
  }

  override prepare(): void {
    super.prepare();
    const isStale = this.inheritedVersion !== this.parent.version && !this.globals.frozen;
    if (this.inherited !== undefined && isStale) this.copySharedGlobals(this.inherited);
  }

  /** Skips the globals that the script has set itself. */
  private copySharedGlobals(inherited: Table): void {
    const { globals } = this;
    const copy = (name: Value) => {
      const value = this.sharedGlobal(name);
      const before = inherited.get(name);
      if (rawEquals(value, before) || !rawEquals(globals.get(name), before)) return;
      globals.set(name, value);
      inherited.set(name, value);
    };
    forEachEntry(inherited, copy);
    for (let realm: Realm | undefined = this.parent; realm; realm = realm.parent)
      forEachEntry(realm.globals, copy);
    this.inheritedVersion = this.parent.version;
  }

  override claim(target: Versioned): void {
    if (target.owner === this.id) return;
    const fork = target.fork();
    fork.owner = this.id;
    target.swapWith(fork);
    (this.forks ??= []).push([target, fork]);
  }

  override enter(): void {
    this.parent.enter();
    if (this.forks === undefined) return;
    for (const [target, other] of this.forks) target.swapWith(other);
  }

  /** Backwards, in case an object has been claimed twice. */
  override leave(): void {
    for (const [target, other] of this.forks?.toReversed() ?? []) target.swapWith(other);
    this.parent.leave();
  }

  override trace(tracer: Tracer): void {
    super.trace(tracer);
    tracer.visit([this.parent, this.inherited]);
    for (const versions of this.forks ?? [])
      tracer.visit(versions.map((version) => (version instanceof Cell ? version.value : version)));
    tracer.count(FORK_BYTES * (this.forks?.length ?? 0));
  }

  override get forkCount(): number {
    return this.parent.forkCount + (this.forks?.length ?? 0);
  }
}
