/**
 * The values of one realm that the host has handles on. The collector must not take them for dead, and
 * counts them as memory.
 *
 * Only a `WeakRef` can tell when the host has let go, and it keeps its target alive until the event
 * loop turns. A million calls in a row would so keep a million handles. Therefore a handle is held
 * outright while its call lasts, and gets a `WeakRef` afterwards only within a quota for each turn. One
 * without is no root. That shows only to weak tables and finalizers, so a realm with those has a larger
 * quota, and its handles become roots again when they are used.
 *
 * One script can also hand over a million callbacks. So a handle that a host function has used is given
 * up in the same way when that function returns. One that it has not used is likely to have been stored,
 * and is given up before the call ends only if it holds next to nothing.
 */
import type { Machine } from "../interpreter/machine.js";
import type { Realm } from "../interpreter/model/realm.js";
import { countAllocation } from "../runtime/allocation.js";
import type { Table } from "../runtime/table.js";
import { Traceable, type HeapObject, type Tracer } from "../runtime/values.js";

/** With no weak tables or finalizers, handles become roots until this much has been allocated in a turn. */
const QUOTA_BYTES = 1 << 20;
/** With them, each is taken to hold this much, and a turn's handles may fill the memory limit. */
const ASSUMED_BYTES = 4096;
const HANDLE_BYTES = 400;
/** Less than this is next to nothing. */
const SMALL_BYTES = 1024;

export type Held = Table | HeapObject;

/** What is known of one handle. */
export interface Holding {
  readonly value: Held;
  readonly handle: object;
  isRoot: boolean;
  readonly isUsed: boolean;
}

export class Holdings extends Traceable {
  private readonly byValue = new WeakMap<Held, Holding>();
  /** Those that are held outright. One that a host function has not used comes with a way to give it up. */
  private readonly fresh = new Map<Holding, (() => void) | undefined>();
  private readonly roots = new Set<WeakRef<Holding>>();
  private sweepAt = 64;
  /** What had been allocated when this turn's first handle was made. Undefined if there is none yet. */
  private bytesAtTurn: number | undefined = undefined;
  private rootsInTurn = 0;

  constructor(private readonly realm: Realm) {
    super();
  }

  get<Known extends Holding>(value: Held): Known | undefined {
    return this.byValue.get(value) as Known | undefined;
  }

  /** The handle must keep the holding alive. */
  add(machine: Machine, holding: Holding): void {
    countAllocation(HANDLE_BYTES);
    this.byValue.set(holding.value, holding);
    this.keep(machine, holding);
  }

  /** For a handle that is being used. */
  refresh(machine: Machine, holding: Holding): void {
    if (!holding.isRoot && this.isObserved) this.keep(machine, holding);
  }

  private get isObserved(): boolean {
    return this.realm.gc.hasWeakTables || this.realm.hasFinalizers;
  }

  private keep(machine: Machine, holding: Holding): void {
    holding.isRoot = this.realm.calls.haveFreshHandles = true;
    this.fresh.set(holding, undefined);
    if (this.bytesAtTurn !== undefined || !this.realm.calls.areMany) return;
    this.bytesAtTurn = machine.memory.totalBytes;
    machine.host.schedule(() => {
      this.bytesAtTurn = undefined;
      this.rootsInTurn = 0;
      for (const holding of this.fresh.keys()) this.weaken(holding, true);
      this.realm.calls.haveFreshHandles = false;
    }, 0);
  }

  /** To be called when the host function that a handle was made for is done. */
  leave(machine: Machine, holding: Holding): void {
    const { memoryBytes } = machine.run.budget;
    const giveUp = () => this.weaken(holding, this.isWithinQuota(machine, memoryBytes));
    if (!this.fresh.has(holding)) return;
    if (holding.isUsed) giveUp();
    else this.fresh.set(holding, giveUp);
  }

  /** To be called when a call has ended, if the realm's calls `haveFreshHandles`. */
  release(machine: Machine, memoryBytes: number): void {
    for (const holding of this.fresh.keys())
      this.weaken(holding, this.realm.calls.areMany && this.isWithinQuota(machine, memoryBytes));
    this.realm.calls.haveFreshHandles = false;
  }

  private isWithinQuota(machine: Machine, memoryBytes: number): boolean {
    if (this.isObserved) return this.rootsInTurn++ < memoryBytes / ASSUMED_BYTES;
    return machine.memory.totalBytes - (this.bytesAtTurn ?? -Infinity) < QUOTA_BYTES;
  }

  private weaken(holding: Holding, staysRoot: boolean): void {
    this.fresh.delete(holding);
    holding.isRoot = staysRoot;
    if (staysRoot) this.roots.add(new WeakRef(holding));
    if (this.roots.size >= this.sweepAt) this.sweep(() => {});
  }

  private sweep(visit: (holding: Holding) => void): void {
    for (const root of this.roots) {
      const holding = root.deref();
      if (holding) visit(holding);
      else this.roots.delete(root);
    }
    this.sweepAt = 2 * this.roots.size + 64;
  }

  trace(tracer: Tracer): void {
    const visit = ({ value }: Holding) => {
      tracer.count(HANDLE_BYTES);
      tracer.visit(value);
    };
    this.sweep(visit);
    for (const [holding, giveUp] of this.fresh) {
      if (giveUp && tracer.overlookIfSmall(SMALL_BYTES, holding.value)) giveUp();
      else visit(holding);
    }
  }
}

export const createHoldings = (realm: Realm) => new Holdings(realm);
