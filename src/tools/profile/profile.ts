/**
 * The profiler. It has no probes, so the JIT's code goes on running. It splits the time on the clock in three:
 * idle, in native functions, and in Lua code. Whenever a part has grown to `SAMPLE_MS`, it is given to the stack
 * that is running then. For Lua code that is the stack at one of the meter's samples.
 *
 * One call of a native function can take any time, so those are timed. But reading the clock takes as long as a
 * short one. So where calls have been short, only some are timed, and each stands for those that were skipped.
 */
import type { LuaScope } from "../../embed/scope.js";
import type { NativeCall } from "../../interpreter/calling/native-call.js";
import { addWatcher, type Watcher } from "../../interpreter/debugging/watchers.js";
import type { Machine } from "../../interpreter/machine.js";
import { isFrame, type Activation } from "../../interpreter/model/frame.js";
import type { Site } from "../../interpreter/model/site.js";
import { Price } from "../../runtime/prices.js";
import { instanceOf } from "../instance.js";
import { pageOf, stackFrom } from "../stacks.js";
import { CallTree, SAMPLE_MS, type CpuProfile, type ProfileNode } from "./call-tree.js";

/** What `profile` gives. */
export interface Profiler {
  /** Stops sampling, and gives the profile. */
  stop(): CpuProfile;
}

/** Only so many of the innermost calls are recorded. */
const MAX_DEPTH = 128;
/** The calls at one site are timed about once in this much of their time. */
const TIMING_SPACING_MS = 0.016;
const MAX_SKIPS = 128;
/** A native function that has paid for this much work was slow, whatever else is known of it. */
const HEAVY_WORK = 256 * Price.step;

/** The native calls at one site. */
class Timing {
  starts = 0;
  private timedCalls = 0;
  private totalMs = 0;
  /** How many calls are being skipped before the next that is timed, and how many of those are left. */
  skips = 0;
  left = 0;

  note(milliseconds: number): void {
    const mean = (this.totalMs += milliseconds) / ++this.timedCalls;
    this.left = this.skips = Math.floor(
      Math.min(this.timedCalls / 8, MAX_SKIPS, TIMING_SPACING_MS / mean),
    );
  }
}

class Sampler implements Watcher {
  private readonly tree = new CallTree();
  private readonly timings = new WeakMap<Site, Timing>();
  private readonly startMs: number;
  private lastMs: number;
  private isIdle = true;
  private lastNode: ProfileNode | undefined = undefined;
  /** The time that has not been given to a stack yet. */
  private idleMs = 0;
  private luaMs = 0;
  private nativeMs = 0;
  /** The native call that has started, if nothing has been seen since. */
  private open: NativeCall | undefined = undefined;
  /** Set if that call is being timed. */
  private timing: Timing | undefined = undefined;
  private stepsAtStart = 0;
  private workAtStart = 0;

  constructor(private readonly machine: Machine) {
    this.startMs = this.lastMs = machine.host.now();
  }

  /** The time since it was last called. */
  private lap(): number {
    const { lastMs } = this;
    return (this.lastMs = this.machine.host.now()) - lastMs;
  }

  onSelect(): void {
    const milliseconds = this.lap();
    // A native call is open here when a host function calls back.
    if (this.open !== undefined) this.addNative(this.open, milliseconds);
    else if (this.isIdle) this.idleMs += milliseconds;
    else this.luaMs += milliseconds;
    this.open = undefined;
    this.isIdle = this.machine.run === undefined;
    if (this.idleMs >= SAMPLE_MS) this.recordIdle();
  }

  onSample(activation: Activation, site: Site): void {
    this.open = undefined;
    if ((this.luaMs += this.lap()) < SAMPLE_MS) return;
    // A native function has not started yet, so the time is its caller's.
    if (isFrame(activation)) this.record(activation, site, this.luaMs);
    else this.record(activation.caller, activation.site, this.luaMs);
    this.luaMs = 0;
  }

  onNativeStart(call: NativeCall): void {
    const { meter } = this.machine;
    let timing = this.timings.get(call.site);
    if (timing === undefined) this.timings.set(call.site, (timing = new Timing()));
    this.open = call;
    this.workAtStart = meter.work;
    this.timing = timing.left-- > 0 ? undefined : timing;
    if (this.timing === undefined) return;
    this.stepsAtStart = meter.steps;
    this.luaMs += this.lap();
    // A call that runs Lua code is not timed to its end, and so notes nothing.
    timing.left = Math.min(timing.starts++ >> 3, MAX_SKIPS);
  }

  onNativeEnd(call: NativeCall): void {
    const { timing, machine } = this;
    if (this.open !== call) return;
    this.open = undefined;
    const isHeavy = machine.meter.work - this.workAtStart >= HEAVY_WORK;
    if (timing === undefined) return isHeavy ? this.addNative(call, this.lap()) : undefined;
    // Steps mean that it has called Lua code.
    if (!isHeavy && machine.meter.steps !== this.stepsAtStart) return;
    const milliseconds = this.lap();
    const skippedMs = Math.min(milliseconds * timing.skips, SAMPLE_MS + this.luaMs);
    timing.note(milliseconds);
    this.luaMs -= skippedMs;
    this.addNative(call, milliseconds + skippedMs);
  }

  private addNative(call: NativeCall, milliseconds: number): void {
    if ((this.nativeMs += milliseconds) < SAMPLE_MS) return;
    this.record(call, this.machine.nativeSite, this.nativeMs);
    this.nativeMs = 0;
  }

  private record(top: Activation | undefined, site: Site, milliseconds: number): void {
    const levels = top ? pageOf(stackFrom(this.machine.thread, top, site), 0, MAX_DEPTH + 1) : [];
    const stack: (Activation | string)[] = levels.map(({ activation }) => activation);
    if (stack.length > MAX_DEPTH) stack[MAX_DEPTH] = "(deeper calls)";
    this.lastNode = this.tree.nodeOf(stack.length > 0 ? stack : ["(program)"]);
    this.tree.add(this.lastNode, milliseconds);
  }

  private recordIdle(): void {
    this.tree.add(this.tree.nodeOf(["(idle)"]), this.idleMs, 1);
    this.idleMs = 0;
  }

  finish(): CpuProfile {
    const { tree } = this;
    this.onSelect();
    const rest = this.luaMs + this.nativeMs;
    if (rest > 0) tree.add(this.lastNode ?? tree.nodeOf(["(program)"]), rest);
    return tree.finish(this.startMs);
  }
}

/** Starts sampling where the scripts of an instance spend their time. */
export function profile(lua: LuaScope): Profiler {
  const [{ machine }] = instanceOf(lua, "profile");
  const sampler = new Sampler(machine);
  const removeWatcher = addWatcher(machine, sampler);
  let result: CpuProfile | undefined;
  return {
    stop() {
      removeWatcher();
      return (result ??= sampler.finish());
    },
  };
}
