/** One client's requests, from `initialize` to `disconnect`. */
import type { DebugProtocol } from "@vscode/debugprotocol";
import { decoding } from "../../embed/host.js";
import type { LuaScope } from "../../embed/scope.js";
import { watchersOf } from "../../interpreter/debugging/watchers.js";
import type { SourceFiles } from "../../interpreter/model/host.js";
import type { Site } from "../../interpreter/model/site.js";
import { instanceOf } from "../instance.js";
import { Breakpoints, type Breakpoint } from "./breakpoints.js";
import { Client, MAIN_THREAD } from "./client.js";
import { Debuggee, type Listener, type Stop } from "./debuggee.js";
import { Inspector, type Page } from "./inspector.js";
import { count, flag, record, records, Refusal, text, texts, type Arguments } from "./refusal.js";
import { anywhere, goalOf, type Goal, type Step } from "./stepping.js";
import { StopView } from "./stop-view.js";

/** What is to be debugged: an app's instance, or a script that the command runs. */
export interface Target {
  request: "attach" | "launch";
  files: SourceFiles | undefined;
  /** Takes that request. It calls `session.watch`, now or later. */
  begin(args: Arguments, session: DebugSession): void;
  /** The client has disconnected, or gone away. */
  end?(): void;
}

const CAPABILITIES: DebugProtocol.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsLogPoints: true,
  supportsSetVariable: true,
  supportsEvaluateForHovers: true,
  supportsExceptionInfoRequest: true,
  supportsDelayedStackTraceLoading: true,
  exceptionBreakpointFilters: [
    {
      filter: "all",
      label: "All errors",
      description: "Also those that pcall or coroutine.resume catches",
    },
    { filter: "uncaught", label: "Uncaught errors", default: true },
  ],
};

export class DebugSession implements Listener {
  /** Settles when the client has set its first breakpoints. */
  readonly configured: Promise<void>;
  private endConfiguration = () => {};
  private hasBegun = false;
  /** For a script that has not started yet. */
  private firstGoal: Goal | undefined = undefined;
  private readonly client: Client;
  private readonly breakpoints: Breakpoints;
  private readonly errors = { caught: false, uncaught: false };
  private debuggee: Debuggee | undefined = undefined;
  /** For expressions that are evaluated while no script is stopped. */
  private globalInspector: Inspector | undefined = undefined;
  private view: StopView | undefined = undefined;
  private readonly outputs = {
    stdout: decoding((output) => this.send("output", { category: "stdout", output })),
    stderr: decoding((output) => this.send("output", { category: "stderr", output })),
  };

  constructor(
    private readonly target: Target,
    readonly send: (event: string, body?: object) => void,
  ) {
    this.client = new Client(target.files);
    this.breakpoints = new Breakpoints(this.client.sources, (breakpoint) =>
      send("breakpoint", { reason: "changed", breakpoint: this.describe(breakpoint) }),
    );
    this.configured = new Promise((resolve) => (this.endConfiguration = resolve));
  }

  /** Each gives the body of its response. */
  readonly requests: Readonly<Record<string, (args: Arguments) => object | void>> = {
    initialize: (args) => this.initialize(args),
    launch: (args) => this.begin("launch", args),
    attach: (args) => this.begin("attach", args),
    configurationDone: () => this.endConfiguration(),
    disconnect: () => {},
    setBreakpoints: (args) => ({ breakpoints: this.setBreakpoints(args) }),
    setExceptionBreakpoints: (args) => this.setErrorFilters(texts(args, "filters")),
    continue: () => this.resume(),
    next: () => this.resume("next"),
    stepIn: () => this.resume("stepIn"),
    stepOut: () => this.resume("stepOut"),
    pause: () => this.pause("pause"),
    threads: () => ({ threads: this.view?.threads() ?? [{ id: MAIN_THREAD, name: "main" }] }),
    stackTrace: (args) => this.stopped.stackTrace(args),
    exceptionInfo: () => this.stopped.exceptionInfo(),
    source: (args) => ({
      content: this.client.sources.contentOf({ ...record(args, "source", {}), ...args }),
    }),
    scopes: (args) => ({ scopes: this.inspector.scopes(count(args, "frameId")) }),
    variables: (args) => ({
      variables: this.inspector.variables(count(args, "variablesReference"), pageIn(args)),
    }),
    evaluate: (args) =>
      this.inspector.evaluate(text(args, "expression"), count(args, "frameId", 0)),
    setVariable: (args) =>
      this.inspector.setVariable(
        count(args, "variablesReference"),
        text(args, "name"),
        text(args, "value"),
      ),
  };

  private get stopped(): StopView {
    if (this.view === undefined) throw new Refusal("no script is stopped");
    return this.view;
  }

  private get inspector(): Inspector {
    const inspector = this.view?.inspector ?? this.globalInspector;
    if (inspector === undefined) throw new Refusal("no script has been started yet");
    return inspector;
  }

  private initialize(args: Arguments): DebugProtocol.Capabilities {
    this.client.initialize(args);
    return CAPABILITIES;
  }

  private begin(request: Target["request"], args: Arguments): void {
    const { target } = this;
    if (request !== target.request)
      throw new Refusal(`this adapter takes '${target.request}', not '${request}'`);
    if (this.hasBegun) throw new Refusal(`there has already been a '${request}'`);
    const stopsOnEntry = flag(args, "stopOnEntry", false);
    target.begin(args, this);
    this.hasBegun = true;
    if (stopsOnEntry) this.pause("entry");
  }

  /** So that frames have the path of a file as the client has written it. */
  notePath(path: string): void {
    this.client.sources.parse({ path });
  }

  watch(lua: LuaScope): void {
    const [bridge, realm] = instanceOf(lua, "the debugger");
    if (watchersOf(bridge.machine).some((watcher) => watcher instanceof Debuggee))
      throw new Refusal("another debugger is attached to this instance");
    const debuggee = (this.debuggee = new Debuggee(bridge, this.breakpoints, this.errors, this));
    debuggee.goal = this.firstGoal;
    const { memoryBytes = Infinity } = realm.calls.limits ?? bridge.limits;
    this.globalInspector = new Inspector(debuggee, this.client, { realm, memoryBytes });
  }

  end(): void {
    this.debuggee?.detach();
  }

  private setBreakpoints(args: Arguments): DebugProtocol.Breakpoint[] {
    const { client } = this;
    const source = client.sources.parse(record(args, "source"));
    // `lines` is the older form.
    const older = Array.isArray(args.lines) ? args.lines.map((line) => ({ line })) : [];
    const wanted = records(args, "breakpoints", older).map((each): [number, Arguments] => [
      count(each, "line") + 1 - client.firstLine,
      each,
    ]);
    const points =
      this.debuggee?.pointsOf(source) ??
      client.sources.pointsOf(source, this.debuggee?.machine.dialect.name);
    return this.breakpoints.set(source, wanted, points).map((each) => this.describe(each));
  }

  private describe(breakpoint: Breakpoint): DebugProtocol.Breakpoint {
    const description = breakpoint.describe();
    return { ...description, line: description.line - 1 + this.client.firstLine };
  }

  private setErrorFilters(filters: string[]): void {
    const unknown = filters.find((filter) => filter !== "all" && filter !== "uncaught");
    if (unknown !== undefined)
      throw new Refusal(`there is no filter '${unknown}'; use 'all' or 'uncaught'`);
    this.errors.caught = filters.includes("all");
    this.errors.uncaught = filters.length > 0;
  }

  private pause(reason: "entry" | "pause"): void {
    if (this.debuggee === undefined) this.firstGoal = anywhere(reason);
    else if (this.debuggee.stop === undefined) this.debuggee.goal = anywhere(reason);
  }

  private resume(step?: Step): object | undefined {
    const { stop } = this.stopped;
    this.view = undefined;
    this.debuggee!.resume(step && goalOf(step, stop));
    return step ? undefined : { allThreadsContinued: true };
  }

  onStop(stop: Stop): void {
    this.view = new StopView(this.debuggee!, stop, this.client);
    this.send("stopped", this.view.event());
  }

  onAbandon(): void {
    this.view = undefined;
    this.send("continued", { threadId: MAIN_THREAD, allThreadsContinued: true });
  }

  onLog(message: string, site: Site): void {
    this.send("output", {
      category: "console",
      output: `${message}\n`,
      ...this.client.placeOf(site),
    });
  }

  /** A launched script's output is taken from the process's streams instead. */
  onOutput(stream: "stdout" | "stderr", bytes: string): void {
    if (this.target.request === "attach") this.write(stream, bytes);
  }

  write(stream: "stdout" | "stderr", bytes: string): void {
    if (bytes !== "") this.outputs[stream](bytes);
  }
}

function pageIn(args: Arguments): Page {
  return {
    filter: text(args, "filter", ""),
    start: count(args, "start", 0),
    count: count(args, "count", 0),
  };
}
