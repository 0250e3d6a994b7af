/**
 * A call that fails for memory keeps what it has stored. So calls that are too short to be measured could
 * go on adding to a full heap. To stop that, a heap that is well past the limit is sealed: a call may then
 * remove from what was there before it, but not store in it.
 */
import { newOwner, running } from "../../runtime/running.js";
import type { Machine } from "../machine.js";

/** How many times the limit seals a heap. */
const SEALING_FACTOR = 1.5;
/** What the host has let go of shows only after a while, so a sealed heap is measured this often. */
const RECHECK_MS = 1000;

export class Seal {
  isOn = false;
  private measuredAt = 0;
  private mayHaveShrunk = false;

  constructor(private readonly machine: Machine) {}

  /**
   * For a run that takes the machine. A sealed one gets an owner of its own, so that nothing older is
   * writable, and each change comes to `noteChange`.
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
