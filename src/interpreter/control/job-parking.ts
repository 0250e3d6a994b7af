/** How a job waits. Its host asks it to go on, so it needs no event loop but for promises. */
import { Price } from "../../runtime/prices.js";
import type { Activation } from "../model/frame.js";
import type { Site } from "../model/site.js";
import type { Budget } from "./budget.js";
import { Parking } from "./parking.js";
import type { Suspend } from "./suspension.js";

const AT_ONCE = Promise.resolve();

export class JobParking extends Parking {
  /** The meter's work at which the share ends, since earlier steps can cover any amount of it. */
  private workEnd = Infinity;
  private alarmTime = Infinity;
  /** The last wait that has been watched, and the last that has ended. */
  private watched: Promise<void> | undefined = undefined;
  private settled: Promise<void> | undefined = undefined;

  /** Lets the run take about this many more steps before it parks. */
  grant(budget: Budget, steps: number): void {
    budget.shareEnd = budget.steps + steps;
    this.workEnd = this.machine.meter.work + Price.step * steps;
  }

  /** To be called when the run has parked. */
  watch(): void {
    const { awaited } = this;
    if (awaited === this.watched || awaited === AT_ONCE) return;
    this.watched = awaited;
    void awaited?.then(() => {
      if (awaited === this.watched) this.settled = awaited;
    });
  }

  get isReady(): boolean {
    const { awaited, machine } = this;
    return awaited === AT_ONCE || awaited === this.settled || machine.host.now() >= this.alarmTime;
  }

  override setAlarm(_callback: () => void, delayMs: number): () => void {
    this.alarmTime = this.machine.host.now() + delayMs;
    return () => void (this.alarmTime = Infinity);
  }

  override isTurnDue(): boolean {
    const { run, meter } = this.machine;
    return this.canWait && (run.budget.steps >= run.budget.shareEnd || meter.work >= this.workEnd);
  }

  override giveTurn(activation: Activation, site: Site): Suspend {
    return this.park(activation, site, AT_ONCE, "wait");
  }
}
