/**
 * A call that exceeds the memory limit keeps what it has stored. So calls that are too short to be
 * measured could go on adding to a full heap. To stop that, a heap that is well past the limit is
 * sealed: a call may then clear entries of older objects, but not store in them.
 */
import { newOwner, running } from "../../runtime/running.js";
import type { Machine } from "../machine.js";

/** A heap is sealed at this multiple of the limit. */
const SEALING_FACTOR = 1.5;
/** Handles that the host drops are freed late, so a sealed heap is remeasured this often. */
const RECHECK_MS = 1000;

export class Seal {
  isOn = false;
  private measuredAt = 0;
  private mayHaveShrunk = false;

  constructor(private readonly machine: Machine) {}

  /**
   * Called when a run takes the machine. If the heap is sealed, the run gets a fresh owner id, so
   * every write to an older object reaches `noteChange`.
   */
  decide(): void {
    this.isOn = this.isOverfull();
    running.owner = this.isOn === true ? newOwner() : this.machine.realm.id;
  }

  /** For a change to something that the running call did not make. Throws if the heap is sealed. */
  noteChange(isClearing: boolean): void {
    this.mayHaveShrunk ||= isClearing;
    if (isClearing || !this.isOn) return;
    const { collector, host, run } = this.machine;
    if (this.mayHaveShrunk || host.now() > this.measuredAt + RECHECK_MS) collector.measure();
    if (this.isOverfull()) throw run.budget.exceed("memoryBytes");
    this.decide();
  }

  noteMeasured(): void {
    this.measuredAt = this.machine.host.now();
    this.mayHaveShrunk = false;
  }

  private isOverfull(): boolean {
    const { run, realm, ownRealm } = this.machine;
    const { lastingBytes } = realm.account;
    if (lastingBytes === 0) return false;
    const sharedBytes = realm === ownRealm ? 0 : ownRealm.account.lastingBytes;
    return lastingBytes + sharedBytes > SEALING_FACTOR * run.budget.memoryBytes;
  }
}
