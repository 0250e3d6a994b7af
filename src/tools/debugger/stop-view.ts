/** What the client is told of one stop: why it came, and each thread with its stack. */
import type { DebugProtocol } from "@vscode/debugprotocol";
import type { Thread } from "../../interpreter/control/thread.js";
import type { Level } from "../../interpreter/model/stack.js";
import type { Run } from "../../interpreter/run.js";
import { nameOfActivation } from "../function-names.js";
import { stackFrom } from "../stacks.js";
import { MAIN_THREAD, type Client } from "./client.js";
import { contextOf, type Debuggee, type Stop } from "./debuggee.js";
import { looking } from "./expression.js";
import { Inspector } from "./inspector.js";
import { count, Refusal, type Arguments } from "./refusal.js";
import { threadsAt } from "./threads.js";

/** The most frames in one response. */
const MAX_FRAMES = 1000;

export class StopView {
  readonly inspector: Inspector;
  private runs: Map<Thread, Run> | undefined = undefined;

  constructor(
    private readonly debuggee: Debuggee,
    readonly stop: Stop,
    private readonly client: Client,
  ) {
    this.inspector = new Inspector(debuggee, client, contextOf(stop.run));
  }

  event(): DebugProtocol.StoppedEvent["body"] {
    const { stop } = this;
    return {
      reason: stop.reason,
      threadId: this.idOf(stop.thread),
      allThreadsStopped: true,
      hitBreakpointIds:
        stop.reason === "breakpoint" ? stop.breakpoints.map(({ id }) => id) : undefined,
      text: stop.reason === "exception" ? this.exceptionInfo().description : undefined,
    };
  }

  exceptionInfo(): DebugProtocol.ExceptionInfoResponse["body"] {
    const { stop, debuggee } = this;
    if (stop.reason !== "exception") throw new Refusal("the script has not stopped at an error");
    const description = this.looking(() => debuggee.display.plain(stop.value));
    return { exceptionId: "error", description, breakMode: stop.isCaught ? "always" : "unhandled" };
  }

  private looking<Result>(action: () => Result): Result {
    return looking(this.debuggee.bridge, this.stop.run.realm, action);
  }

  private idOf(thread: Thread): number {
    return thread === this.stop.run.main ? MAIN_THREAD : this.client.threadId(thread);
  }

  /** Each thread, with the call that it belongs to. */
  private get all(): Map<Thread, Run> {
    return (this.runs ??= this.looking(() => threadsAt(this.debuggee.machine, this.stop)));
  }

  /** The innermost is Lua code, even if that is waiting in a native function, or has failed in one. */
  private levelsOf(thread: Thread): Level[] {
    const levels = [...stackFrom(thread)];
    return levels.slice(
      Math.max(
        0,
        levels.findIndex(({ site }) => site.prototype !== undefined),
      ),
    );
  }

  threads(): DebugProtocol.Thread[] {
    const threads = Array.from(this.all.keys(), (thread) => {
      const id = this.idOf(thread);
      const name = id === MAIN_THREAD ? "main" : `${thread.isMain ? "call" : "coroutine"} ${id}`;
      return { id, name };
    });
    return threads.sort((a, b) => a.id - b.id);
  }

  stackTrace(args: Arguments): DebugProtocol.StackTraceResponse["body"] {
    const { stop, client } = this;
    const id = count(args, "threadId");
    const candidates =
      id === this.idOf(stop.thread) ? [[stop.thread, stop.run] as const] : [...this.all];
    const [thread, run] = candidates.find(([each]) => this.idOf(each) === id) ?? [];
    if (thread === undefined) throw new Refusal(`there is no thread ${id}`);
    const levels = this.levelsOf(thread);
    const start = count(args, "startFrame", 0);
    const end = start + Math.min(count(args, "levels", 0) || MAX_FRAMES, MAX_FRAMES);
    const stackFrames = levels.slice(start, end).map((level): DebugProtocol.StackFrame => ({
      id: this.inspector.frameId(level, contextOf(run!)),
      name: nameOfActivation(level.activation),
      ...client.placeOf(level.site),
      presentationHint: level.site.prototype ? "normal" : "subtle",
    }));
    return { stackFrames, totalFrames: levels.length };
  }
}
