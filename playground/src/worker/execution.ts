import type { DebugProtocol } from "@vscode/debugprotocol";
import { LuaError, LuaLimitError, LuaSyntaxError, type Lua, type LuaJob } from "moonwalk-lua";
import { jit } from "moonwalk-lua/jit";
import { debugAdapter, type DebugAdapter } from "moonwalk-lua/tools";
import type { Failure, FromWorker, Output } from "../messages.js";
import { OutputTail } from "../output-tail.js";
import { CHUNK_NAME, type Script } from "../script.js";
import { MEMORY_BYTES, openSandbox } from "./sandbox.js";

const SHARE_STEPS = 20_000;
const REPORT_MS = 50;
/** Measuring memory takes a pass over the heap, so it gets no more than this part of the time. */
const MEASURING_SHARE = 0.1;
const MAX_REPORT_CHARACTERS = 10_000;

/** One run of a script, as a job. Between its shares, the worker reports and takes the debugger's requests. */
export class Execution {
  readonly adapter: DebugAdapter;
  private readonly lua: Lua;
  private output = new OutputTail();
  private memoryBytes = 0;
  private measureAt = 0;

  constructor(
    private readonly script: Script,
    private readonly send: (message: FromWorker) => void,
  ) {
    const writer = (stream: Output["stream"]) => (text: string) => {
      this.output.add({ stream, text });
      // Inside a call, this is a cheap estimate.
      this.noteMemory();
    };
    this.lua = openSandbox(script.dialect, {
      jit,
      stdout: writer("stdout"),
      stderr: writer("stderr"),
    });
    this.adapter = debugAdapter(this.lua);
    this.adapter.onDidSendMessage((sent) => {
      const message = sent as DebugProtocol.Response | DebugProtocol.Event;
      const event = "event" in message ? message.event : undefined;
      if (event === "stopped") this.report(true);
      // The output has its own way to the page.
      if (event !== "output") send({ type: "debug", message });
    });
  }

  async start(): Promise<void> {
    let failure: Failure | undefined;
    try {
      const job = this.lua.compile(this.script.source, { name: CHUNK_NAME }).start();
      while (!job.done) await this.advance(job);
    } catch (error) {
      failure = failureOf(error);
      if (error instanceof LuaLimitError) this.memoryBytes = MEMORY_BYTES;
    }
    this.report(true);
    this.send({ type: "end", failure });
  }

  private async advance(job: LuaJob): Promise<void> {
    const reportAt = performance.now() + REPORT_MS;
    let hasMoved = false;
    while (performance.now() < reportAt) {
      const { steps } = this.lua.usage;
      // A job that is waiting for a timer, or for the debugger, takes no steps.
      if (job.advance(SHARE_STEPS) || this.lua.usage.steps === steps) break;
      hasMoved = true;
    }
    if (hasMoved || this.output.pieces.length > 0) this.report();
    await new Promise((resolve) => setTimeout(resolve));
  }

  private noteMemory(): void {
    this.memoryBytes = Math.max(this.memoryBytes, this.lua.usage.memoryBytes);
  }

  private report(mustMeasure = false): void {
    const { lua, output } = this;
    const start = performance.now();
    if (mustMeasure || start >= this.measureAt) {
      this.noteMemory();
      this.measureAt = start + (performance.now() - start) / MEASURING_SHARE;
    }
    this.output = new OutputTail();
    const { pieces, hasDropped } = output;
    this.send({
      type: "progress",
      output: pieces,
      hasDropped,
      steps: lua.usage.steps,
      memoryBytes: this.memoryBytes,
    });
  }
}

const shortened = (text: string) =>
  text.length > MAX_REPORT_CHARACTERS ? `${text.slice(0, MAX_REPORT_CHARACTERS)}…` : text;

function failureOf(error: unknown): Failure {
  if (!(error instanceof LuaError))
    return { report: "The browser could not go on with this script.", problem: undefined };
  const { chunk, span, hint } = error;
  const message = shortened(hint ? `${error.message}\nhint: ${hint}` : error.message);
  // `check` has found a syntax error too.
  const isNew = chunk === CHUNK_NAME && !(error instanceof LuaSyntaxError);
  return {
    report: shortened(error.report()),
    problem: span && isNew ? { span, severity: "error", message } : undefined,
  };
}
