/**
 * Counts a machine's steps and work, so cheaply that it can be asked at every call.
 *
 * Steps are handed out as fuel, a slice at a time. When the fuel runs out, the caller must go to a
 * safepoint, which checks the limits and gets the next slice. For the JIT and the profiler, the fuel runs out
 * early once in a slice, for a sample of where the script is. That leaves the safepoints where they are.
 *
 * Other work is paid for in the units of `Price`, and booked in batches of `LOT`. Each step that a
 * call has taken covers `Price.step` units. So ordinary code pays nothing for its work, and work adds
 * steps only when a call has done more than its steps cover, or when one piece of it is large.
 */
import { Price } from "../../runtime/prices.js";
import type { Machine } from "../machine.js";

/** Steps from one safepoint to the next. */
export const SLICE = 1024;
/** Work is booked once this much has built up. */
const LOT = 32 * Price.step;
/** The limits are checked after this many lots, even if they have added no steps. */
const LOTS_PER_CHECK = 32;
/** One piece of work this large adds its steps, however many have gone before. */
const LARGE_WORK = 256 * Price.step;
/** Work that a call may do before it has taken any steps. */
const FREE_WORK = 1024 * Price.step;

/** Source for the JIT to inline, where V8 would be slow to inline a call. */
export const INLINE = {
  takeStep: "--meter.fuel >= 0",
  hasStep: "meter.fuel > 0",
};

export class Meter {
  /** Steps left before the next safepoint, or the next sample. */
  private fuel = 0;
  /** The steps of the slice that come after the next sample. */
  private heldBack = 0;
  private sliceLength = 0;
  private unbookedWork = 0;
  private bookedWork = 0;
  private lotsSinceCheck = 0;
  private jitter = 0;

  constructor(private readonly machine: Machine) {}

  /** False if the caller must go to a safepoint. */
  takeStep(): boolean {
    return --this.fuel >= 0;
  }

  /** Takes a step only if that needs no safepoint. */
  tryStep(): boolean {
    if (this.fuel <= 0) return false;
    this.fuel--;
    return true;
  }

  /** Whether the last step that was taken still needs its safepoint. */
  get isOverdrawn(): boolean {
    return this.fuel < 0;
  }

  /** Steps left before the next safepoint. They are the same with and without the JIT. */
  get stepsInSlice(): number {
    return this.fuel + this.heldBack;
  }

  /** The steps of the running call and those around it. */
  get steps(): number {
    return this.machine.run.budget.outermost.steps + this.sliceLength - this.stepsInSlice;
  }

  /** All the work that has ever been paid for. */
  get work(): number {
    return this.bookedWork + this.unbookedWork;
  }

  /** Adds the steps taken to the budget, and sends the next step to a safepoint. */
  endSlice(): void {
    this.machine.run.budget.spend(this.sliceLength - this.stepsInSlice);
    this.sliceLength = this.fuel = this.heldBack = 0;
  }

  /** To be called after `endSlice`. A thread with a hook gets no fuel, so that the hook sees each step. */
  startSlice(): void {
    const { alwaysSuspend, thread, run, jit, watch } = this.machine;
    if (alwaysSuspend === true || thread.hook !== undefined) return;
    this.sliceLength = this.fuel = run.budget.grant(SLICE);
    if (jit !== undefined || watch !== undefined) this.planSample(true);
  }

  /** Lets the fuel run out at the next sample, if that is in this slice. */
  planSample(isNewSlice: boolean): void {
    const { stepsInSlice } = this;
    // A full-period linear congruential generator: even spacing could always hit the same place in a loop.
    const jitter = (this.jitter = (421 * this.jitter + 1) % SLICE);
    const distance = this.machine.jit?.wantsCloseSamples
      ? jitter >> 5
      : isNewSlice
        ? jitter
        : SLICE;
    this.fuel = Math.min(stepsInSlice, distance);
    this.heldBack = stepsInSlice - this.fuel;
  }

  /** Drops the work that no call has paid for. */
  reset(): void {
    this.unbookedWork = this.lotsSinceCheck = 0;
  }

  /** For a pause that must not change the count of steps. Gives the function that ends it. */
  setAside(): () => void {
    const { unbookedWork } = this;
    this.unbookedWork = 0;
    return () => void (this.unbookedWork = unbookedWork);
  }

  /** Takes steps where there can be no safepoint. It may throw `LimitExceeded`. */
  takeSteps(steps: number): void {
    if (steps < SLICE && (this.fuel -= steps | 0) + this.heldBack > -SLICE) return;
    if (steps >= SLICE) this.machine.run.budget.spend(Math.floor(steps));
    this.checkLimits();
  }

  /** It may throw `LimitExceeded`. */
  pay(units: number): void {
    if ((this.unbookedWork += units) > LOT) this.book(units >= LARGE_WORK ? units : 0);
  }

  /** As `pay`, for work that earlier steps have made necessary, which those steps may cover at any size. */
  payForUpkeep(units: number): void {
    if ((this.unbookedWork += units) > LOT) this.book(0);
  }

  private book(uncovered: number): void {
    const { unbookedWork: work } = this;
    this.unbookedWork = 0;
    this.bookedWork += work;
    if (this.machine.run === undefined) return;
    const { outermost } = this.machine.run.budget;
    outermost.work += work - uncovered;

    const behind = Math.max(0, (outermost.work - FREE_WORK) / Price.step - this.steps);
    this.takeSteps(Math.floor(behind + uncovered / Price.step));
    if ((this.lotsSinceCheck += work / LOT) < LOTS_PER_CHECK) return;
    this.lotsSinceCheck = 0;
    this.checkLimits();
  }

  private checkLimits(): void {
    const { budget, parking } = this.machine.run;
    this.endSlice();
    budget.check();
    parking.noteBusy();
  }
}
