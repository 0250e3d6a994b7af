import { allocation, CONTINUATION_BYTES, THREAD_BYTES } from "../../runtime/allocation.js";
import { Fault } from "../../runtime/fault.js";
import { running, type Versioned } from "../../runtime/running.js";
import type { Table } from "../../runtime/table.js";
import { HeapObject, type Tracer, type Value } from "../../runtime/values.js";
import type { Hook } from "../debugging/hooks.js";
import type { Failure } from "../model/failure.js";
import type { Activation } from "../model/frame.js";
import type { Site } from "../model/site.js";
import { traceStack } from "../model/stack.js";
import type { Watch } from "../model/watch.js";
import type { Continuation } from "./suspension.js";

/** A coroutine, or the main thread of one call from the host. */
export class Thread extends HeapObject implements Versioned {
  owner = running.owner;
  /** A task `awaiting` a promise can be cancelled, but only the scheduler can resume it. */
  status: "suspended" | "awaiting" | "running" | "normal" | "dead" = "suspended";
  /** What is left to do that is not on the JavaScript stack, innermost first. */
  continuation: Continuation | undefined = undefined;
  /** The top of its stack while it is not running. */
  top: Activation | undefined = undefined;
  topSite: Site | undefined = undefined;
  resumer: Thread | undefined = undefined;
  /** The values of its open `<close>` variables, oldest first. */
  toClose: Value[] | undefined = undefined;
  /** The error that killed it, until it is closed. */
  failure: Failure | undefined = undefined;
  /** How many library functions that forbid yielding are waiting for a callback. */
  boundaries = 0;
  /** The total of `boundaries` and resumes in the threads that resumed this one. */
  nestingBelow = 0;
  /** How many message handlers are running. They may go a little past the limits. */
  handlers = 0;
  /** How many protected calls are under way. */
  guards = 0;
  hook: Hook | undefined = undefined;
  /** The tools whose copies of code its continuations are in. */
  watch: Watch | undefined = undefined;
  /** In Lua 5.1, the globals of the chunks that it loads, if they are not the realm's. */
  globals: Table | undefined = undefined;

  constructor(readonly isMain: boolean) {
    super();
    allocation.bytes += THREAD_BYTES;
  }

  get typeName(): string {
    return "thread";
  }

  /** A thread's progress cannot be undone, so no other realm may run it. */
  fork(): never {
    throw new Fault("a call with its own globals cannot resume or close a shared coroutine");
  }

  swapWith(): void {}

  /** What `coroutine.status` returns. */
  get shownStatus(): Exclude<Thread["status"], "awaiting"> {
    return this.status === "awaiting" ? "suspended" : this.status;
  }

  standAt(activation: Activation | undefined, site: Site | undefined): void {
    this.top = activation;
    this.topSite = site;
  }

  /** Ends it without closing anything. */
  kill(): void {
    this.status = "dead";
    this.continuation = this.toClose = this.resumer = undefined;
    this.boundaries = this.handlers = this.guards = 0;
    this.standAt(undefined, undefined);
  }

  /** Kills this thread and its resumers, up to but not including `last`. */
  killUpTo(last?: Thread): void {
    if (this === last) return;
    const { resumer } = this;
    this.kill();
    resumer?.killUpTo(last);
  }

  trace(tracer: Tracer): void {
    tracer.count(THREAD_BYTES);
    for (let next = this.continuation; next; next = next.next) {
      tracer.count(CONTINUATION_BYTES);
      tracer.visit(next.held);
    }
    traceStack(tracer, this.top, this.topSite);
    tracer.visit([this.resumer, this.toClose, this.failure?.value, this.hook?.callback]);
    tracer.visit(this.globals);
  }
}
