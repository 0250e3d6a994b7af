/**
 * The values of one realm that the host has handles on. The collector treats them as roots, and counts
 * their memory.
 *
 * Only a `WeakRef` can tell when the host has dropped a handle, but it keeps its target alive until the
 * event loop turns, so a million calls in a row would keep a million handles. A handle is therefore held
 * strongly during its call, and gets a `WeakRef` afterwards only within a quota per turn. A handle without
 * one is not a root. Only weak tables and finalizers can observe that, so a realm with those has a larger
 * quota, and its handles become roots again when used.
 *
 * One script can also pass out a million callbacks. So a handle that a host function has used is released
 * in the same way when that function returns. An unused one has probably been stored, and is released
 * before the call ends only if it holds under `SMALL_BYTES`.
 */
import type { Machine } from "../interpreter/machine.js";
import type { Realm } from "../interpreter/model/realm.js";
import { countAllocation } from "../runtime/allocation.js";
import type { Table } from "../runtime/table.js";
import { Traceable, type HeapObject, type Tracer } from "../runtime/values.js";

/** With no weak tables or finalizers, handles become roots until this much has been allocated in a turn. */
const QUOTA_BYTES = 1 << 20;
/** With weak tables or finalizers, the quota is the memory limit divided by this size per handle. */
const ASSUMED_BYTES = 4096;
const HANDLE_BYTES = 400;
const SMALL_BYTES = 1024;
const MIN_ROOTS_TO_SWEEP = 64;

export type Held = Table | HeapObject;

export interface Holding {
  readonly value: Held;
  readonly handle: object;
  isRoot: boolean;
  readonly isUsed: boolean;
}

export class Holdings extends Traceable {
  private readonly byValue = new WeakMap<Held, Holding>();
  /** The strongly held handles. One that its host function did not use maps to a way to release it. */
  private readonly fresh = new Map<Holding, (() => void) | undefined>();
  private readonly roots = new Set<WeakRef<Holding>>();
  private sweepAt = MIN_ROOTS_TO_SWEEP;
  /** The total allocation when this turn's first handle was made, or undefined before that. */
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

  /** Makes a handle that is being used a root again, if the script could tell the difference. */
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
    this.sweepAt = 2 * this.roots.size + MIN_ROOTS_TO_SWEEP;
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
