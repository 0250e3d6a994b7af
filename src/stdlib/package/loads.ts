/**
 * The modules that are being loaded. A module may wait, and meanwhile another thread, of this run or an
 * overlapping one, may require it. That thread waits, and is woken when the load ends. A load can also be
 * abandoned silently (its task is cancelled, or its run passes a limit), so a waiting thread also checks
 * again in every scheduler frame.
 */
import { MAX_NESTING } from "../../interpreter/calling/callbacks.js";
import { CATCHES, pauseThen } from "../../interpreter/control/suspension.js";
import type { Thread } from "../../interpreter/control/thread.js";
import type { Run } from "../../interpreter/run.js";
import { Traceable, type Tracer } from "../../runtime/values.js";
import { Fault, pay, Price, SUSPEND } from "../native.js";
import type { NativeCall, Outcome, Pausable } from "../native.js";
import { Scheduler } from "../task/scheduler.js";
import type { Module } from "./finders.js";

interface Load {
  name: string;
  thread: Thread;
  run: Run;
  waiters: Map<Thread, Scheduler>;
  /** How deeply its thread has nested loads of this module, in a dialect that allows cycles. */
  depth: number;
}

const isLive = ({ thread, run }: Load) => thread.status !== "dead" && run.isUnderWay;

export class Loads extends Traceable {
  /** In the order that they began. */
  private readonly byKey = new Map<string, Load>();
  private readonly awaited = new WeakMap<Thread, Load>();

  /** Notes that the running thread is loading `module` until `operation` has returned or failed. */
  during({ machine }: NativeCall, { key, name }: Module, operation: () => Outcome): Outcome {
    const { thread, run } = machine;
    const outer = this.current(key);
    const depth = outer?.thread === thread ? outer.depth + 1 : 1;
    if (depth > MAX_NESTING) throw new Fault("C stack overflow");
    const load: Load = { name, thread, run, waiters: new Map(), depth };
    const end = (outcome: Outcome) => {
      if (this.byKey.get(key) === load) this.byKey.delete(key);
      load.waiters.forEach((scheduler, thread) => scheduler.wake(thread));
      return outcome;
    };
    this.byKey.delete(key);
    this.byKey.set(key, load);
    const outcome = operation();
    const isWaiting = outcome === SUSPEND && machine.unwinding.failure === undefined;
    return isWaiting ? pauseThen(machine, end, undefined, CATCHES) : end(outcome);
  }

  /** Waits until nothing else is loading `module`. Raises an error if that would deadlock. */
  *awaitTurn(call: NativeCall, { key, name }: Module, refusesCycles: boolean): Pausable<void> {
    const { machine } = call;
    for (let load = this.current(key); load; load = this.current(key)) {
      const { run, thread } = machine;
      if (load.run === run && !refusesCycles) return;
      const cycle = this.chainFrom(load, thread);
      if (cycle) throw new Fault(`cyclic require: ${[...cycle, name].join(" -> ")}`);
      if (!run.parking.canWait) {
        if (load.run !== run) throw run.parking.cannotWait(`wait for module '${name}'`);
        pay(Price.step);
      }
      const scheduler = Scheduler.of(machine);
      scheduler.wait(call, 0);
      load.waiters.set(thread, scheduler);
      this.awaited.set(thread, load);
      yield;
      load.waiters.delete(thread);
      this.awaited.delete(thread);
      if (this.current(key) === load && this.isStalled(load, machine.run, scheduler)) return;
    }
  }

  private current(key: string): Load | undefined {
    const load = this.byKey.get(key);
    return load && isLive(load) ? load : undefined;
  }

  /** Whether the load's coroutine has yielded, and no task is left that could resume it. */
  private isStalled(load: Load, run: Run, { threads }: Scheduler): boolean {
    if (load.run !== run || load.thread.status !== "suspended") return false;
    return threads.every((thread) => thread !== load.thread && this.awaited.has(thread));
  }

  /** The chain of module names through which `start` waits for `thread`, if there is one. */
  private chainFrom(start: Load, thread: Thread): string[] | undefined {
    pay(Price.comparison * this.byKey.size);
    const loads = [...this.byKey.values()].filter(isLive);
    const chain: string[] = [];
    let load: Load | undefined = start;
    for (; load && loads.includes(load); load = this.awaited.get(load.thread)) {
      pay(Price.comparison * loads.length);
      const loader = load.thread;
      for (const inner of loads.slice(loads.indexOf(load)))
        if (inner.thread === loader) chain.push(inner.name);
      if (loader === thread) return chain;
    }
    return undefined;
  }

  trace(tracer: Tracer): void {
    for (const [key, { thread }] of this.byKey) tracer.visit([key, thread]);
  }
}
