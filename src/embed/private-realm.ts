/**
 * The realm of a call with `env`. It reads the shared tables, variables and buffers where they are.
 * The first change to one makes a fork, which is swapped in for as long as this realm is running. So
 * the call sees one consistent state, shared functions included, and no other call sees any of it.
 *
 * What must stay true:
 * - Whatever a script can change is `Versioned`, and is claimed before each change.
 * - The swap happens wherever the running realm changes, which is only in `Machine.enterRealm`.
 */
import { Cell } from "../interpreter/model/frame.js";
import { NativeFunction } from "../interpreter/model/native-function.js";
import { Realm } from "../interpreter/model/realm.js";
import { newOwner, type Versioned } from "../runtime/running.js";
import { Table } from "../runtime/table.js";
import type { Tracer, Value } from "../runtime/values.js";

const INDEX = ["__index"];
const NO_NAMES: readonly string[] = [];
/** These globals lead to the table of globals itself. */
const DOORS_TO_GLOBALS = new Set<Value>(["_G", "package", "require"]);

export class PrivateRealm extends Realm {
  /** Each changed object, with whichever of its two versions is not in it at present. */
  private forks: [Versioned, Versioned][] | undefined = undefined;
  private isRevealed = false;

  /** @param hidden the shared globals that it lacks */
  constructor(
    private readonly shared: Realm,
    globals: Table,
    private readonly hidden = NO_NAMES,
  ) {
    super(newOwner(), globals, shared.loaded);
    this.isLasting = false;
    this.warningsOn = shared.warningsOn;
    this.isCollecting = shared.isCollecting;
    this.collectorPause = shared.collectorPause;
    this.metatables = shared.metatables;
    const inherit = new NativeFunction(({ args: [, key] }) => this.inherit(key), this);
    globals.owner = this.id;
    globals.metatable = Table.record(INDEX, [inherit]);
  }

  private inherit(key: Value): Value {
    if (!DOORS_TO_GLOBALS.has(key)) return this.sharedGlobal(key, true);
    this.revealGlobals();
    return this.globals.get(key);
  }

  private sharedGlobal(key: Value, isToBeKept = false): Value {
    if (typeof key === "string" && this.hidden.includes(key)) return undefined;
    const value = this.shared.globals.get(key);
    if (value === this.shared.globals) {
      this.revealGlobals();
      return this.globals;
    }
    // A library is likely to be wanted again.
    if (isToBeKept && value instanceof Table) this.globals.set(key, value);
    return value;
  }

  /** Until now a metatable has stood for the shared globals, which a script could notice or replace. */
  override revealGlobals(): void {
    if (this.isRevealed) return;
    this.isRevealed = true;
    const { globals, shared, loaded } = this;
    globals.prepareWrite();
    globals.metatable = undefined;
    shared.globals.forEach((key) => {
      if (globals.get(key) === undefined) globals.set(key, this.sharedGlobal(key));
    });
    if (loaded.get("_G") === shared.globals && !loaded.frozen) loaded.set("_G", globals);
  }

  override claim(target: Versioned): void {
    if (target.owner === this.id) return;
    const fork = target.fork();
    fork.owner = this.id;
    target.swapWith(fork);
    (this.forks ??= []).push([target, fork]);
  }

  override enter(): void {
    if (this.forks === undefined) return;
    for (const [target, other] of this.forks) target.swapWith(other);
  }

  /** Backwards, in case an object has been claimed twice. */
  override leave(): void {
    if (this.forks === undefined) return;
    for (const [target, other] of this.forks.toReversed()) target.swapWith(other);
  }

  override trace(tracer: Tracer): void {
    super.trace(tracer);
    for (const versions of this.forks ?? [])
      tracer.visit(versions.map((version) => (version instanceof Cell ? version.value : version)));
    tracer.count(64 * (this.forks?.length ?? 0));
  }

  override get forkCount(): number {
    return this.forks?.length ?? 0;
  }
}
