/**
 * Stopping a machine's scripts, and letting them go on. To stop, a probe parks its run as a wait for a promise
 * does. While one run is stopped, any other that can wait is held at its next statement.
 */
import type { Bridge } from "../../embed/bridge.js";
import { LuaError } from "../../embed/errors.js";
import type { Prober } from "../../interpreter/builder/probes.js";
import type { Budget } from "../../interpreter/control/budget.js";
import { pauseThen, type Suspend } from "../../interpreter/control/suspension.js";
import { addWatcher, type Watcher } from "../../interpreter/debugging/watchers.js";
import type { Machine } from "../../interpreter/machine.js";
import type { Chunk, Prototype } from "../../interpreter/model/closure.js";
import { raiseFailure, type Failure } from "../../interpreter/model/failure.js";
import type { Activation, Frame } from "../../interpreter/model/frame.js";
import type { Site } from "../../interpreter/model/site.js";
import type { Run } from "../../interpreter/run.js";
import { isTruthy, type Value } from "../../runtime/values.js";
import { givenName, unpaid } from "../instance.js";
import { DebuggedChunk, type Breakpoint, type Breakpoints } from "./breakpoints.js";
import { isCaught } from "./catching.js";
import { Display } from "./display.js";
import type { Context, UserExpression } from "./expression.js";
import type { ClientSource } from "./sources.js";
import type { Goal, Position } from "./stepping.js";
import type { StopPoint, StopPoints } from "./stop-points.js";
import type { FramePlace } from "./variables.js";

type Cause =
  | { reason: Goal["reason"] }
  | { reason: "breakpoint"; breakpoints: Breakpoint[] }
  | { reason: "exception"; value: Value; isCaught: boolean };

export type Stop = Position & Cause;

export interface Listener {
  /** Called when the run has unwound, and the machine is idle. */
  onStop(stop: Stop): void;
  /** The host has ended the call that was stopped. */
  onAbandon(): void;
  onLog(text: string, site: Site): void;
  onOutput(stream: "stdout" | "stderr", bytes: string): void;
}

/** Which errors to stop at. */
export interface ErrorFilter {
  caught: boolean;
  uncaught: boolean;
}

/** A `WeakRef` keeps its chunk until the event loop turns, so a script must not make them without end. */
const MAX_REMEMBERED = 1000;

export const contextOf = ({ realm, budget }: Run): Context => ({
  realm,
  memoryBytes: budget.memoryBytes,
});

export class Debuggee implements Watcher {
  readonly machine: Machine;
  readonly display: Display;
  stop: Stop | undefined = undefined;
  goal: Goal | undefined = undefined;
  /** False while the user's own code runs, and after `detach`. */
  private isAlert = true;
  private isAttached = true;
  private hasExplainedSync = false;
  private resumed = Promise.resolve();
  private wake = () => {};
  /** For each call whose `timeMs` is standing still, the function that starts it again. */
  private readonly clocks = new Map<Budget, () => void>();
  private readonly scripts = new WeakMap<Chunk, DebuggedChunk>();
  private readonly byName = new Map<string, WeakRef<DebuggedChunk>>();
  private rememberedInRuns = 0;
  private readonly removeWatcher: () => void;

  constructor(
    readonly bridge: Bridge,
    private readonly breakpoints: Breakpoints,
    private readonly errors: ErrorFilter,
    private readonly listener: Listener,
  ) {
    this.machine = bridge.machine;
    this.display = new Display(this.machine);
    this.removeWatcher = addWatcher(this.machine, this);
  }

  detach(): void {
    this.isAlert = this.isAttached = false;
    this.removeWatcher();
    this.resume();
  }

  resume(goal?: Goal): void {
    this.stop = undefined;
    this.goal = goal;
    for (const startClock of this.clocks.values()) startClock();
    this.clocks.clear();
    this.wake();
  }

  /** Runs the user's own code, which meets no breakpoint. Throws a `LuaError`. */
  evaluate(expression: UserExpression, context: Context, place: FramePlace | undefined): Value[] {
    this.isAlert = false;
    try {
      return expression.evaluate(this.bridge, context, place);
    } finally {
      this.isAlert = this.isAttached;
    }
  }

  onOutput(stream: "stdout" | "stderr", bytes: string): void {
    this.listener.onOutput(stream, bytes);
  }

  onChunk(chunk: Chunk): void {
    if (this.isAlert) this.breakpoints.update(this.scriptOf(chunk));
  }

  private scriptOf(chunk: Chunk): DebuggedChunk {
    if (!this.scripts.has(chunk)) {
      this.breakpoints.sources.fileOf(chunk);
      const script = new DebuggedChunk(chunk);
      this.scripts.set(chunk, script);
      const mayRemember =
        this.machine.run === undefined || this.rememberedInRuns++ < MAX_REMEMBERED;
      if (givenName(chunk) !== undefined && mayRemember)
        this.byName.set(chunk.name, new WeakRef(script));
    }
    return this.scripts.get(chunk)!;
  }

  /** Undefined unless it has been seen to be loaded or run. */
  pointsOf(source: ClientSource): StopPoints | undefined {
    const scripts = Array.from(this.byName.values(), (reference) => reference.deref());
    return scripts.findLast(
      (script) => script && this.breakpoints.sources.isSourceOf(source, script.chunk),
    )?.points;
  }

  proberFor({ chunk }: Prototype): Prober {
    const script = this.scriptOf(chunk);
    return (moment, syntax, siteAt) => {
      const point = script.points.at[moment].get(syntax);
      if (point === undefined) return undefined;
      const site = siteAt(point.offset);
      return (frame) => this.reach(script, point, frame, site);
    };
  }

  private reach(
    script: DebuggedChunk,
    point: StopPoint,
    frame: Frame,
    site: Site,
  ): Suspend | undefined {
    const { machine, breakpoints, goal } = this;
    if (!this.isAlert) return undefined;
    if (this.stop !== undefined && machine.run.parking.canWait)
      return this.wait(frame, site, () => this.reach(script, point, frame, site));
    if (script.version !== breakpoints.version) breakpoints.update(script);
    const onLine = point.isFirst ? script.breakpoints.get(point.line) : undefined;
    const hit = onLine?.filter((breakpoint) => this.isHit(breakpoint, { frame, site }));
    if (hit?.length) return this.stopAt(frame, site, { reason: "breakpoint", breakpoints: hit });
    return goal?.isReached(machine, frame, point)
      ? this.stopAt(frame, site, { reason: goal.reason })
      : undefined;
  }

  /** A condition that fails is reported, and counts as true. */
  private isHit(breakpoint: Breakpoint, place: FramePlace): boolean {
    const { condition, logMessage } = breakpoint;
    const outcome = condition ? this.attempt(condition, place) : [true];
    if (outcome instanceof LuaError)
      this.listener.onLog(`The breakpoint's condition failed: ${outcome.message}`, place.site);
    else if (!isTruthy(outcome[0]) || !breakpoint.countHit()) return false;
    if (logMessage === undefined) return true;
    const show = (values: Value[] | LuaError) =>
      values instanceof LuaError
        ? `<${values.message}>`
        : unpaid(() => this.display.plain(values[0]));
    const texts = logMessage.map((part) =>
      typeof part === "string" ? part : show(this.attempt(part, place)),
    );
    this.listener.onLog(texts.join(""), place.site);
    return false;
  }

  private attempt(expression: UserExpression, place: FramePlace): Value[] | LuaError {
    try {
      return this.evaluate(expression, contextOf(this.machine.run), place);
    } catch (error) {
      if (error instanceof LuaError) return error;
      throw error;
    }
  }

  onError(failure: Failure): Suspend | undefined {
    const { thread, unwinding, run } = this.machine;
    const { activation, site, value } = failure;
    // A debug hook's callback runs under a driver of its own.
    if (!this.isAlert || activation === undefined || thread.hook?.isIdle === false)
      return undefined;
    const cause = { reason: "exception", value, isCaught: isCaught(thread) } as const;
    if (!(cause.isCaught ? this.errors.caught : this.errors.uncaught)) return undefined;
    unwinding.clear();
    if (this.stop !== undefined && run.parking.canWait)
      return this.wait(activation, site, () => raiseFailure(failure));
    return this.stopAt(activation, site, cause, () => unwinding.fail(failure));
  }

  /** Undefined if the run cannot stop. */
  private stopAt(
    activation: Activation,
    site: Site,
    cause: Cause,
    then = () => undefined as Suspend | undefined,
  ) {
    const { run, thread } = this.machine;
    if (!run.parking.canWait) return this.explainSync(site);
    const stop = (this.stop = { run, thread, activation, site, ...cause });
    this.goal = undefined;
    this.resumed = new Promise((resolve) => (this.wake = resolve));
    queueMicrotask(() => this.stop === stop && this.listener.onStop(stop));
    return this.wait(activation, site, then, () => {
      if (this.stop !== stop) return;
      this.resume();
      this.listener.onAbandon();
    });
  }

  private explainSync(site: Site): undefined {
    if (this.hasExplainedSync) return;
    this.hasExplainedSync = true;
    this.listener.onLog(
      "A synchronous call cannot stop, so it runs on. Use evalAsync, runAsync, .async or a job.",
      site,
    );
  }

  private wait(
    activation: Activation,
    site: Site,
    then: () => Suspend | undefined,
    abandon?: () => void,
  ): Suspend {
    const { machine, clocks } = this;
    // A job's clock runs only while it is advanced.
    for (const { budget, options } of machine.pendingRuns)
      if (!options.isJob && !clocks.has(budget)) clocks.set(budget, budget.stopClock());
    machine.run.parking.park(activation, site, this.resumed, "wait", abandon);
    return pauseThen(machine, then);
  }
}
